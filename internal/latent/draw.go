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
// the scales. It then holds each draw against the exact density, once. Draws that the data rule out are dropped, as happens in the
// tail of a Gaussian for the logarithm of a count of zero, so there may be fewer than n. The others are corrected for skew.
func (a *Approximation) Laplace(n int, seed uint64) []Draw {
	t := a.newTransport()
	proposals := t.propose(n, rand.New(rand.NewPCG(seed, 1)))
	logWeights := make([]float64, n)
	for i, p := range proposals {
		logWeights[i] = p.logWeight
	}
	slices.Sort(logWeights)
	least := stats.Quantile(logWeights, 0.75) - hopeless*math.Sqrt(float64(len(a.layout.Parts)))
	proposals = slices.DeleteFunc(proposals, func(p proposal) bool { return !(p.logWeight > least) })

	// Let the exact density be the standard normal's times exp(f). To first order, moving each draw by ∇f / k turns the one into the
	// other, where k is the degree of f. The mean of ∇f is the linear part; the rest is mostly quadratic and cubic.
	const higherDegrees = 0.45
	mean := make([]float64, len(a.centre))
	for _, p := range proposals {
		floats.AddScaled(mean, 1/float64(len(proposals)), p.slope)
	}
	draws := make([]Draw, len(proposals))
	for i, p := range proposals {
		floats.AddScaled(p.x, 1-higherDegrees, mean)
		floats.AddScaled(p.x, higherDegrees, p.slope)
		copy(t.Scales, p.scales)
		t.moveCoefficients(p.x)
		draws[i] = t.snapshot()
	}
	return draws
}

// A proposal is a draw of the approximation, with its importance weight and the gradient of that.
type proposal struct {
	x, scales, slope []float64
	logWeight        float64
}

// propose stratifies the scales and draws the normals in opposite pairs, which steadies the quantiles.
func (t *transport) propose(n int, random *rand.Rand) []proposal {
	const steepest = 6 // beyond it, first order does not hold
	strata := make([][]int, len(t.scales))
	for i := range strata {
		strata[i] = random.Perm(n)
	}
	proposals, x := make([]proposal, n), make([]float64, len(t.centre))
	for d := range proposals {
		for i := range x {
			if x[i] = -x[i]; d%2 == 0 {
				x[i] = random.NormFloat64()
			}
		}
		p := proposal{x: slices.Clone(x), slope: make([]float64, len(x)), logWeight: floats.Dot(x, x) / 2}
		for i, m := range t.marginals {
			logScale := m.quantile((float64(strata[i][d]) + 0.5) / float64(n))
			t.Scales[i], p.logWeight = math.Exp(logScale), p.logWeight-m.logEvidence(logScale)
		}
		t.moveCoefficients(x)
		p.scales, p.logWeight = slices.Clone(t.Scales), p.logWeight+t.logJoint()
		t.pullBack(x, p.slope)
		floats.Add(p.slope, x)
		length := floats.Norm(p.slope, 2)
		if floats.Scale(min(1, steepest*math.Sqrt(float64(len(t.layout.Parts)))/length), p.slope); !stats.IsFinite(p.logWeight + length) {
			p.logWeight = -math.MaxFloat64
		}
		proposals[d] = p
	}
	return proposals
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
