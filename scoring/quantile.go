// Package scoring scores forecasts against what was observed, and averages the scores by group.
// All scores but bias and coverage are penalties: lower is better.
package scoring

import (
	"math"
	"slices"
)

// A Score holds the scores of one forecast, or their means. What does not apply is NaN.
type Score struct {
	// WIS is the weighted interval score, the sum of the three parts that follow it.
	WIS, Dispersion, Overprediction, Underprediction float64
	// AEMedian is the absolute error of the median.
	AEMedian float64
	// Bias runs from -1 (all quantiles too low) to 1 (all too high).
	Bias float64
	// Coverage50 and Coverage95 are 1 if the central interval holds the observation, ends included, and else 0.
	Coverage50, Coverage95 float64
}

// Quantiles scores quantiles at ascending levels. Values that cross are scored as they are.
//
// WIS is twice the mean pinball loss, (1{y < q} - τ)(q - y) for the quantile q at level τ and the observation y. For a
// median and central intervals this equals the interval form of Bracher, Ray, Gneiting and Reich (2021), and it needs
// neither. A pair of levels τ and 1-τ adds 2τ × its width to the dispersion, and twice the distance by which it
// misses y to the over- or underprediction. The whole loss of the median, or of a level without a partner, is over- or
// underprediction.
func Quantiles(levels, values []float64, observed float64) Score {
	var s Score
	for i, level := range levels {
		above, below := max(values[i]-observed, 0), max(observed-values[i], 0)
		switch partner := indexOfLevel(levels, 1-level); {
		case partner < 0 || partner == i:
			s.Overprediction += 2 * (1 - level) * above
			s.Underprediction += 2 * level * below
		case level < 0.5:
			s.Dispersion += 2 * level * (values[partner] - values[i])
			s.Overprediction += 2 * above
		default:
			s.Underprediction += 2 * below
		}
	}
	n := float64(len(levels))
	s.Dispersion, s.Overprediction, s.Underprediction = s.Dispersion/n, s.Overprediction/n, s.Underprediction/n
	s.WIS = s.Dispersion + s.Overprediction + s.Underprediction
	s.AEMedian = math.NaN()
	if i := indexOfLevel(levels, 0.5); i >= 0 {
		s.AEMedian = math.Abs(values[i] - observed)
	}
	s.Bias = quantileBias(levels, values, observed)
	s.Coverage50, s.Coverage95 = Coverage(levels, values, observed, 0.5), Coverage(levels, values, observed, 0.95)
	return s
}

// Coverage is 1 if the central interval of a probability, such as 0.9, holds the observation, ends included, and
// else 0. It is NaN if the levels lack an end of that interval.
func Coverage(levels, values []float64, observed, probability float64) float64 {
	lower, upper := indexOfLevel(levels, (1-probability)/2), indexOfLevel(levels, (1+probability)/2)
	switch {
	case lower < 0 || upper < 0:
		return math.NaN()
	case values[lower] <= observed && observed <= values[upper]:
		return 1
	}
	return 0
}

// indexOfLevel allows for 1 - 0.9 not being 0.1.
func indexOfLevel(levels []float64, level float64) int {
	for i, candidate := range levels {
		if math.Abs(candidate-level) < 1e-9 {
			return i
		}
	}
	return -1
}

// quantileBias is 1 - 2τ. Below the median, τ is the highest level whose quantile is at most the observation, or 0;
// above it, the lowest whose quantile is at least the observation, or 1. A missing median is interpolated.
func quantileBias(levels, values []float64, observed float64) float64 {
	upper, hasMedian := slices.BinarySearch(levels, 0.5)
	if upper == len(levels) || !hasMedian && upper == 0 {
		return math.NaN()
	}
	median := values[upper]
	if !hasMedian {
		median -= (levels[upper] - 0.5) / (levels[upper] - levels[upper-1]) * (values[upper] - values[upper-1])
	}
	switch {
	case observed < median:
		for i, value := range slices.Backward(values) {
			if value <= observed {
				return 1 - 2*levels[i]
			}
		}
		return 1
	case observed > median:
		for i, value := range values {
			if value >= observed {
				return 1 - 2*levels[i]
			}
		}
		return -1
	}
	return 0
}
