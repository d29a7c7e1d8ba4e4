package scoring

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// A SampleScore holds the scores of a forecast that is given as draws.
type SampleScore struct {
	// CRPS is the continuous ranked probability score, the sum of the three parts that follow it.
	CRPS, Dispersion, Overprediction, Underprediction float64
	// AEMedian is the absolute error of the median, and SEMean the squared error of the mean.
	AEMedian, SEMean float64
	// Bias is 1 - 2 P(X < y) - P(X = y).
	Bias float64
}

// Samples scores at least one draw.
//
// CRPS is E|X - y| - E|X - X'|/2 over all n² pairs of draws: the score of their empirical distribution, not the "fair"
// form with n(n-1) pairs. Dispersion is the CRPS that the forecast would get if y were its median, and the rest is
// over- or underprediction.
func Samples(draws []float64, observed float64) SampleScore {
	sorted := slices.Sorted(slices.Values(draws))
	n, median := float64(len(sorted)), stats.Quantile(sorted, 0.5)
	var mean, toObserved, toMedian, halfSpread, bias float64
	for i, x := range sorted {
		mean += x
		toObserved += math.Abs(x - observed)
		toMedian += math.Abs(x - median)
		halfSpread += (2*float64(i) + 1 - n) * (x - median) / n
		if x != observed {
			bias += math.Copysign(1, x-observed)
		}
	}
	s := SampleScore{
		CRPS: (toObserved - halfSpread) / n, Dispersion: (toMedian - halfSpread) / n,
		AEMedian: math.Abs(median - observed), SEMean: (mean/n - observed) * (mean/n - observed), Bias: bias / n,
	}
	if observed < median {
		s.Overprediction = s.CRPS - s.Dispersion
	} else {
		s.Underprediction = s.CRPS - s.Dispersion
	}
	return s
}
