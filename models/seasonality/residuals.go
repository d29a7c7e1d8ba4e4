package seasonality

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// spread puts the rows' values at their positions in the series, with NaN between them.
func (d *design) spread(values []float64) []float64 {
	spread := slices.Repeat([]float64{math.NaN()}, d.length)
	for r, i := range d.rows {
		spread[i] = values[r]
	}
	return spread
}

// autocorrelation pairs values by their distance in time, and passes over pairs with a gap, as R's acf does with na.pass.
func autocorrelation(values []float64) []float64 {
	mean := stats.Mean(present(values))
	covariance := func(lag int) float64 {
		sum, pairs := 0.0, 0
		for i := lag; i < len(values); i++ {
			if product := (values[i] - mean) * (values[i-lag] - mean); !math.IsNaN(product) {
				sum += product
				pairs++
			}
		}
		return sum / float64(pairs+lag)
	}
	correlations := make([]float64, 30)
	if variance := covariance(0); variance > 0 {
		for i := range correlations {
			correlations[i] = min(max(covariance(i+1)/variance, -1), 1)
		}
	}
	return correlations
}
