package scoring

import (
	"cmp"
	"math"
	"slices"
)

// Holm returns p-values that are corrected for being tested together: the i-th smallest of m is multiplied by m - i + 1,
// and none falls below a smaller one's or exceeds 1. A NaN is no test, and stays NaN.
func Holm(p []float64) []float64 {
	var order []int
	for i, value := range p {
		if !math.IsNaN(value) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p[a], p[b]) })
	adjusted, floor := slices.Clone(p), 0.0
	for rank, i := range order {
		floor = max(floor, min(float64(len(order)-rank)*p[i], 1))
		adjusted[i] = floor
	}
	return adjusted
}
