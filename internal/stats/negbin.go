package stats

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// NegativeBinomial has the variance Mean + Mean²/Size. Size must be positive; a Mean of 0 gives only zeros.
type NegativeBinomial struct{ Mean, Size float64 }

// CDF returns P(X ≤ k) for a whole number k.
func (d NegativeBinomial) CDF(k float64) float64 {
	switch {
	case k < 0:
		return 0
	case d.Mean <= 0:
		return 1
	}
	return mathext.RegIncBeta(d.Size, k+1, d.Size/(d.Size+d.Mean))
}

// Quantile returns the least k with CDF(k) ≥ level. The quantile at 1 would be infinite; that at 1-1e-9 stands in.
func (d NegativeBinomial) Quantile(level float64) float64 {
	if d.Mean <= 0 || level <= 0 {
		return 0
	}
	level = min(level, 1-1e-9)
	// Start from the Wilson-Hilferty approximation of a gamma with the same two moments, then bracket and bisect.
	c := (1/d.Mean + 1/d.Size) / 9
	root := max(0, 1-c+distuv.UnitNormal.Quantile(level)*math.Sqrt(c))
	high := math.Floor(d.Mean * root * root * root)
	low := high - 1
	for stride := 1.0; d.CDF(high) < level; stride *= 2 {
		low, high = high, high+stride
	}
	for stride := 1.0; d.CDF(low) >= level; stride *= 2 {
		low, high = max(low-stride, -1), low
	}
	for {
		middle := math.Floor((low + high) / 2)
		switch {
		case middle <= low || middle >= high:
			return high
		case d.CDF(middle) >= level:
			high = middle
		default:
			low = middle
		}
	}
}

// Rand draws a count, as a Poisson with a gamma rate. An infinite Size gives a plain Poisson.
func (d NegativeBinomial) Rand(random *rand.Rand) float64 {
	return Poisson(random, d.Mean*NewUnitGamma(d.Size).Rand(random))
}

// FitSize returns the maximum-likelihood Size, between least and most, of counts with known positive means.
// Counts need not be whole.
func FitSize(counts, means []float64, least, most float64) float64 {
	loss := func(logSize float64) (loss float64) {
		size := math.Exp(logSize)
		for i, y := range counts {
			loss += (size + y) * math.Log1p(means[i]/size)
			if y > 0 {
				loss += LogGamma(size) - LogGamma(size+y) + y*logSize
			}
		}
		return loss
	}
	return math.Exp(minimise(loss, math.Log(least), math.Log(most), 0.02))
}

// LogGamma returns ln Γ(x) for positive x.
func LogGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}
