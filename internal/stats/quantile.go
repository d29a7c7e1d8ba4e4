// Package stats has the distributions and summaries that gonum lacks, or defines otherwise than R.
package stats

import "slices"

// UsualLevels returns the levels of the median and of the central 50%, 80% and 95% intervals.
func UsualLevels() []float64 { return []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975} }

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
