package latent

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nowcasthub/nowcasthub/internal/nuts"
	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// hopeless is how far, in log density, a draw must fall short of the typical one to have next to no posterior weight.
// It grows with the root of the number of parts, as the spread of the weights does.
const hopeless = 12

// Laplace draws from the approximation: each scale from its own density, and the coefficients from their Gaussian given
// the scales. It holds each draw against the exact density, and drops those that the data rule out, as happens in the tail
// of a Gaussian for the logarithm of a count of zero. So it may return fewer than n.
func (a *Approximation) Laplace(n int, seed uint64) []Draw {
	random, t := rand.New(rand.NewPCG(seed, 1)), a.newTransport()
	// Scales are stratified and the normals come in opposite pairs, which steadies the quantiles.
	strata := make([][]int, len(a.scales))
	for i := range strata {
		strata[i] = random.Perm(n)
	}
	draws, logWeights, x := make([]Draw, n), make([]float64, n), make([]float64, len(a.centre))
	for d := range draws {
		for i := range x {
			if x[i] = -x[i]; d%2 == 0 {
				x[i] = random.NormFloat64()
			}
		}
		for i, m := range a.marginals {
			t.Scales[i] = math.Exp(m.quantile((float64(strata[i][d]) + 0.5) / float64(n)))
		}
		t.moveCoefficients(x)
		draws[d], logWeights[d] = t.snapshot(), t.logJoint()+floats.Dot(x, x)/2
		for i, m := range a.marginals {
			logWeights[d] -= m.logEvidence(math.Log(t.Scales[i]))
		}
		if !isFinite(logWeights[d]) {
			logWeights[d] = -math.MaxFloat64
		}
	}
	least := stats.Quantile(slices.Sorted(slices.Values(logWeights)), 0.75) - hopeless*math.Sqrt(float64(len(a.layout.Parts)))
	kept := draws[:0]
	for d, draw := range draws {
		if logWeights[d] > least {
			kept = append(kept, draw)
		}
	}
	return kept
}

// A Run holds the draws of NUTS, by chain.
type Run struct {
	Chains                 [][]Draw
	Divergences, Gradients int
}

// Sample draws from the exact posterior.
func (a *Approximation) Sample(ctx context.Context, options nuts.Options) (*Run, error) {
	sampled, err := nuts.Sample(ctx, len(a.centre)+len(a.scales), func() nuts.Density { return a.newTransport().logDensity }, options)
	if err != nil {
		return nil, err
	}
	run, t := &Run{Divergences: sampled.Divergences, Gradients: sampled.Gradients}, a.newTransport()
	for _, points := range sampled.Draws {
		chain := make([]Draw, len(points))
		for i, x := range points {
			t.move(x)
			chain[i] = t.snapshot()
		}
		run.Chains = append(run.Chains, chain)
	}
	return run, nil
}

// Diagnose returns the worst diagnostics of any coefficient or scale.
func (r *Run) Diagnose() nuts.Diagnostics {
	worst := nuts.Diagnostics{BulkESS: math.Inf(1), TailESS: math.Inf(1)}
	first, series := r.Chains[0][0], make([][]float64, len(r.Chains))
	for i := range len(first.Coefficients) + len(first.Scales) {
		for c, chain := range r.Chains {
			series[c] = series[c][:0]
			for _, draw := range chain {
				if i < len(draw.Coefficients) {
					series[c] = append(series[c], draw.Coefficients[i])
				} else {
					series[c] = append(series[c], draw.Scales[i-len(draw.Coefficients)])
				}
			}
		}
		d := nuts.Diagnose(series)
		worst = nuts.Diagnostics{RHat: max(worst.RHat, d.RHat), BulkESS: min(worst.BulkESS, d.BulkESS), TailESS: min(worst.TailESS, d.TailESS)}
	}
	return worst
}
