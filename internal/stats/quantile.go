// Package stats has the distributions and summaries that gonum lacks, or defines otherwise than R.
package stats

import "slices"

// Quantile returns a quantile of sorted values by linear interpolation, as R's default (type 7) does.
func Quantile(sorted []float64, level float64) float64 {
	position := level * float64(len(sorted)-1)
	i := int(position)
	if i >= len(sorted)-1 {
		return sorted[len(sorted)-1]
	}
	return min(sorted[i]+(position-float64(i))*(sorted[i+1]-sorted[i]), sorted[i+1])
}

// Mean returns the arithmetic mean.
func Mean(values []float64) (mean float64) {
	for _, value := range values {
		mean += value
	}
	return mean / float64(len(values))
}

// LowerMedian returns the middle value, or the lower of the middle two. There must be at least one.
func LowerMedian(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}
