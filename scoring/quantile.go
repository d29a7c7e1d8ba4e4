// Package scoring scores forecasts against what was observed, and averages the scores by group.
//
// [Quantiles] and [Samples] score one forecast, and a [Summary] averages many. Where models skipped different forecasts, a [Tournament]
// compares them on those that they share, and a [Bootstrap] says how sure a comparison is.
//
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
// neither. Dispersion is the WIS that the forecast would get if y were its median; the rest is overprediction if y is
// below the median, and else underprediction. Without crossing, these are the three terms of the interval form.
func Quantiles(levels, values []float64, observed float64) Score {
	median, spansMedian := medianOf(levels, values)
	s := Score{WIS: pinball(levels, values, observed), Dispersion: pinball(levels, values, median), Bias: math.NaN()}
	if observed < median {
		s.Overprediction = s.WIS - s.Dispersion
	} else {
		s.Underprediction = s.WIS - s.Dispersion
	}
	if spansMedian {
		s.Bias = quantileBias(levels, values, median, observed)
	}
	s.AEMedian = math.NaN()
	if i := indexOfLevel(levels, 0.5); i >= 0 {
		s.AEMedian = math.Abs(values[i] - observed)
	}
	s.Coverage50, s.Coverage95 = Coverage(levels, values, observed, 0.5), Coverage(levels, values, observed, 0.95)
	return s
}

func pinball(levels, values []float64, observed float64) (loss float64) {
	for i, level := range levels {
		if observed < values[i] {
			level--
		}
		loss += level * (observed - values[i])
	}
	return 2 * loss / float64(len(levels))
}

// medianOf interpolates a missing median. If all levels are on one side of it, it returns the nearest quantile and false.
func medianOf(levels, values []float64) (float64, bool) {
	switch upper, found := slices.BinarySearch(levels, 0.5); {
	case found:
		return values[upper], true
	case len(levels) == 0:
		return math.NaN(), false
	case upper == 0 || upper == len(levels):
		return values[max(upper-1, 0)], false
	default:
		return values[upper] - (levels[upper]-0.5)/(levels[upper]-levels[upper-1])*(values[upper]-values[upper-1]), true
	}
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
// above it, the lowest whose quantile is at least the observation, or 1.
func quantileBias(levels, values []float64, median, observed float64) float64 {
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
