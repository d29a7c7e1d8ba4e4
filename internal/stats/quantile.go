// Package stats has the distributions and summaries that gonum lacks, or defines otherwise than R.
package stats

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
