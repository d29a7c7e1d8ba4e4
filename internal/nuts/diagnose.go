package nuts

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// Diagnostics say how far the draws of one quantity can be trusted.
type Diagnostics struct {
	// RHat is the larger of the rank-normalised split R-hats of the draws and of their distances from the median.
	RHat float64
	// BulkESS is the effective sample size of the rank-normalised draws, and TailESS the smaller of those of the 5% and
	// 95% quantiles.
	BulkESS, TailESS float64
}

// Diagnose takes the draws of each chain, at least four in each. Draws that never change give NaN.
func Diagnose(chains [][]float64) Diagnostics {
	length := len(chains[0]) / 2
	var draws []float64 // the halves of the chains, one after the other
	for _, chain := range chains {
		draws = append(append(draws, chain[:length]...), chain[len(chain)-length:]...)
	}
	sorted := slices.Sorted(slices.Values(draws))
	transformed := func(f func(float64) float64) []float64 {
		values := make([]float64, len(draws))
		for i, draw := range draws {
			values[i] = f(draw)
		}
		return values
	}
	tail := func(level float64) float64 {
		quantile := stats.Quantile(sorted, level)
		return effectiveSize(transformed(func(x float64) float64 {
			if x <= quantile {
				return 1
			}
			return 0
		}), length)
	}
	median := stats.Quantile(sorted, 0.5)
	bulk, folded := normalScores(draws), normalScores(transformed(func(x float64) float64 { return math.Abs(x - median) }))
	return Diagnostics{max(rHat(bulk, length), rHat(folded, length)), effectiveSize(bulk, length), min(tail(0.05), tail(0.95))}
}

// normalScores replaces each value by the normal quantile at (rank - 3/8) / (n + 1/4); ties share their mean rank.
func normalScores(values []float64) []float64 {
	type ranked struct {
		value float64
		at    int
	}
	order := make([]ranked, len(values))
	for i, value := range values {
		order[i] = ranked{value, i}
	}
	slices.SortFunc(order, func(a, b ranked) int { return cmp.Compare(a.value, b.value) })
	scores := make([]float64, len(values))
	for from, to := 0, 1; from < len(order); from, to = to, to+1 {
		for to < len(order) && order[to].value == order[from].value {
			to++
		}
		score := distuv.UnitNormal.Quantile((float64(from+to+1)/2 - 0.375) / (float64(len(values)) + 0.25))
		for _, r := range order[from:to] {
			scores[r.at] = score
		}
	}
	return scores
}

// variances returns the mean variance within chains, and the estimate of the whole variance that adds that between them.
func variances(draws []float64, length int) (within, whole float64) {
	var means []float64
	for chain := range slices.Chunk(draws, length) {
		mean, variance := stat.MeanVariance(chain, nil)
		means, within = append(means, mean), within+variance
	}
	within /= float64(len(means))
	return within, within*float64(length-1)/float64(length) + stat.Variance(means, nil)
}

func rHat(draws []float64, length int) float64 {
	within, whole := variances(draws, length)
	return math.Sqrt(whole / within)
}

// effectiveSize sums autocorrelations in pairs while they are positive and do not rise (Geyer's initial monotone sequence).
func effectiveSize(draws []float64, length int) float64 {
	within, whole := variances(draws, length)
	centred, total := slices.Clone(draws), float64(len(draws))
	for chain := range slices.Chunk(centred, length) {
		floats.AddConst(-stats.Mean(chain), chain)
	}
	correlation := func(lag int) (covariance float64) {
		for chain := range slices.Chunk(centred, length) {
			covariance += dot(chain[lag:], chain[:length-lag]) / total
		}
		return 1 - (within-covariance)/whole
	}
	pair := 1 + correlation(1)
	time := 2*pair - 1
	for lag := 2; lag+1 < length; lag += 2 {
		if pair = min(pair, correlation(lag)+correlation(lag+1)); !(pair > 0) {
			break
		}
		time += 2 * pair
	}
	return total / max(time, 1/math.Log10(total))
}
