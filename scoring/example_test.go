package scoring_test

import (
	"fmt"

	"github.com/nowcasthub/nowcasthub/scoring"
)

func Example() {
	levels, quantiles := []float64{0.25, 0.5, 0.75}, []float64{90, 100, 120}
	var summary scoring.Summary
	for _, observed := range []float64{100, 130} {
		score := scoring.Quantiles(levels, quantiles, observed)
		fmt.Printf("observed %v: WIS %.0f, of which %.0f for being too low\n", observed, score.WIS, score.Underprediction)
		summary.Add(score)
	}
	fmt.Printf("mean WIS %.1f, coverage %.1f\n", summary.Mean().WIS, summary.Mean().Coverage50)
	// Output:
	// observed 100: WIS 5, of which 0 for being too low
	// observed 130: WIS 22, of which 17 for being too low
	// mean WIS 13.3, coverage 0.5
}
