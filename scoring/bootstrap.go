package scoring

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Bootstrap gives an interval for the ratio of two models' mean scores, where the scores of neighbouring rounds are correlated.
type Bootstrap struct {
	// Draws is the number of resamples; 0 means 1,999.
	Draws int
	// Block is the number of neighbouring rounds that are drawn together; 0 chooses it from the data.
	Block int
	Seed  uint64
}

// An Interval is an estimate with its 95% confidence limits, which are NaN if there are too few rounds for any.
type Interval struct {
	Estimate, Lower, Upper float64
	// Block is the length of the blocks that were drawn.
	Block int
}

// fewestRounds is the least from which a spread can be told.
const fewestRounds = 8

// Ratio takes two models' summed scores on their shared forecasts, for each round in order.
//
// It is a studentised circular block bootstrap of θ = ln(Σa / Σb). The standard error s is that of the sums of
// a/Σa - b/Σb over all blocks. Each resample gives |θ* - θ| / s*, and the limits are exp(θ ± t s) for the 95% quantile t
// of those. Plain percentiles of θ* are too narrow at the lengths that studies have. No block can show a correlation that
// outlasts a short study, so the interval is also never narrower than that of an autoregression.
func (s Bootstrap) Ratio(a, b []float64) Interval {
	n := len(a)
	influence := make([]float64, n)
	estimate := logRatio(a, b, influence)
	interval := Interval{Estimate: math.Exp(estimate), Lower: math.NaN(), Upper: math.NaN()}
	if n < fewestRounds || math.IsNaN(estimate) || math.IsInf(estimate, 0) {
		return interval
	}
	if interval.Block = min(s.Block, n/2); interval.Block <= 0 {
		interval.Block = blockLength(influence)
	}
	spread, reach := standardError(influence, interval.Block), autoregressiveReach(influence)
	random := rand.New(rand.NewPCG(s.Seed, 0))
	pivots := make([]float64, cmp.Or(s.Draws, 1999))
	drawnA, drawnB := make([]float64, n), make([]float64, n)
	for draw := range pivots {
		for i, from := 0, 0; i < n; i, from = i+1, from+1 {
			if i%interval.Block == 0 {
				from = random.IntN(n)
			} else if from == n {
				from = 0
			}
			drawnA[i], drawnB[i] = a[from], b[from]
		}
		// A resample without any spread says nothing about t, and counts as 0.
		if pivot := math.Abs(logRatio(drawnA, drawnB, influence)-estimate) / standardError(influence, interval.Block); pivot < 1e6 {
			pivots[draw] = pivot
		}
	}
	slices.Sort(pivots)
	reach = max(reach, spread*pivots[min(int(0.95*float64(len(pivots))), len(pivots)-1)])
	interval.Lower, interval.Upper = math.Exp(estimate-reach), math.Exp(estimate+reach)
	return interval
}

// logRatio also sets each round's first-order part in the error.
func logRatio(a, b, influence []float64) float64 {
	var sumA, sumB float64
	for i := range a {
		sumA, sumB = sumA+a[i], sumB+b[i]
	}
	perA, perB := 1/sumA, 1/sumB
	for i := range a {
		influence[i] = a[i]*perA - b[i]*perB
	}
	return math.Log(sumA / sumB)
}

// standardError is that of the sum of a centred series, from its sums over all blocks on the circle.
func standardError(series []float64, block int) float64 {
	var window, squares float64
	for _, value := range series[len(series)-block:] {
		window += value
	}
	for i, value := range series {
		leaving := i - block
		if leaving < 0 {
			leaving += len(series)
		}
		window += value - series[leaving]
		squares += window * window
	}
	return math.Sqrt(squares / float64(block))
}

// autocorrelation is at lag 1, of a centred series.
func autocorrelation(series []float64) (rho, squares float64) {
	var products float64
	for i, value := range series {
		if squares += value * value; i > 0 {
			products += value * series[i-1]
		}
	}
	return products / max(squares, math.SmallestNonzeroFloat64), squares
}

// autoregressiveReach is half the 95% t interval of the sum of a centred AR(1) series. Its n rounds are worth
// n (1 - ρ) / (1 + ρ) independent ones, with Kendall's correction (1 + 3ρ) / n for the bias of ρ.
func autoregressiveReach(series []float64) float64 {
	rho, squares := autocorrelation(series)
	n := float64(len(series))
	rho = min(max(rho+(1+3*rho)/n, 0), 1)
	worth := max(n*(1-rho)/(1+rho), 2.5)
	return distuv.StudentsT{Sigma: 1, Nu: worth - 1}.Quantile(0.975) * math.Sqrt(squares*n/(worth-1))
}

// blockLength is twice Carlstein's (2ρ / (1 - ρ²))^⅔ n^⅓ for the lag-1 autocorrelation ρ: his length is best for a
// variance, and an interval gains more from less bias. It is at least √n, since scores also hold slow drifts that ρ
// misses, and at most n/4.
func blockLength(series []float64) int {
	n, length := float64(len(series)), 0.0
	if rho, _ := autocorrelation(series); rho > 0 {
		memory := 2 * rho / (1 - rho*rho)
		length = 2 * math.Cbrt(memory*memory*n)
	}
	return int(min(max(length, math.Sqrt(n)), n/4))
}
