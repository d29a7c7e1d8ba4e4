package scoring

import (
	"math"
)

// ApproximateCRPS is the CRPS of the distribution whose quantile function joins the given quantiles by straight lines,
// and is flat beyond them: ∫ 2 (1{y < q(τ)} - τ)(q(τ) - y) dτ from 0 to 1. Unlike WIS it does not depend much on the
// choice of levels, but it knows nothing of the tails. It is NaN without quantiles.
func ApproximateCRPS(levels, values []float64, observed float64) (crps float64) {
	if len(levels) == 0 {
		return math.NaN()
	}
	from, start := 0.0, values[0]-observed
	for i, to := range levels {
		end := values[i] - observed
		if start*end < 0 {
			crossing := from + (to-from)*start/(start-end)
			crps, from, start = crps+segmentLoss(from, crossing, start, 0), crossing, 0
		}
		crps, from, start = crps+segmentLoss(from, to, start, end), to, end
	}
	return crps + segmentLoss(from, 1, start, start)
}

// segmentLoss integrates twice the pinball loss over levels at which the error runs straight and keeps its sign.
func segmentLoss(from, to, start, end float64) float64 {
	above := 0.0
	if start+end > 0 {
		above = 1
	}
	return (to - from) * ((above-from)*(2*start+end) + (above-to)*(start+2*end)) / 3
}
