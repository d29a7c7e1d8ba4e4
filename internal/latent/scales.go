package latent

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A marginal is the distribution of the logarithm of one scale, as cumulative masses on a grid.
type marginal struct {
	lowest     float64
	cumulative []float64
	// evidence is the logarithm of the marginal likelihood, up to a constant.
	evidence []float64
}

const gridPoints, gridStep = 250, 0.04

func (m marginal) quantile(level float64) float64 {
	i := min(sort.SearchFloat64s(m.cumulative, level), gridPoints-1)
	below := 0.0
	if i > 0 {
		below = m.cumulative[i-1]
	}
	return m.lowest + gridStep*(float64(i)-0.5+(level-below)/max(m.cumulative[i]-below, 1e-300))
}

func (m marginal) logEvidence(logScale float64) float64 {
	return m.evidence[min(max(int(math.Round((logScale-m.lowest)/gridStep)), 0), gridPoints-1)]
}

// spread is the standard deviation of a normal with the same central 68%.
func (m marginal) spread() float64 { return (m.quantile(0.84) - m.quantile(0.16)) / 2 }

// scaleMarginals integrates the coefficients out for each scale in turn, with the others where they are.
//
// Along an eigenvector of a block's covariance, let λ be the variance and u the centre. Changing the prior precision by Δ,
// to τ, multiplies the evidence by √(τ / (1 + Δλ)) · exp(-Δu² / (2(1 + Δλ))).
func (s *search) scaleMarginals() []marginal {
	marginals := make([]marginal, len(s.scales))
	precisions := make([][]float64, len(s.scales))
	for i, prior := range s.layout.Scales {
		highest := math.Log(max(prior.Mean, 0) + 5*prior.SD)
		m := marginal{highest - gridStep*(gridPoints-1), make([]float64, gridPoints), make([]float64, gridPoints)}
		for g := range m.cumulative {
			logScale := m.lowest + gridStep*float64(g)
			scale := math.Exp(logScale)
			density, _ := prior.LogDensity(scale)
			m.cumulative[g], precisions[i] = density+logScale, append(precisions[i], 1/(scale*scale))
		}
		marginals[i] = m
	}
	inverses := make([]Triangle, len(s.precision.parts))
	for _, b := range s.blocks {
		if b.Scale == NoScale {
			continue
		}
		if inverses[b.part] == nil {
			inverses[b.part] = invert(s.precision.parts[b.part])
		}
		rows := inverses[b.part][b.row:]
		variances, directions := eigen(b.Size, func(i, j int) float64 { return floats.Dot(rows[i][:len(rows[j])], rows[j]) })
		present := 1 / (s.scales[b.Scale] * s.scales[b.Scale])
		for k, variance := range variances {
			u := floats.Dot(directions[k], b.of(s.centre))
			addEvidence(marginals[b.Scale].evidence, precisions[b.Scale], present, variance, u)
		}
	}
	for _, m := range marginals {
		floats.Add(m.cumulative, m.evidence)
		total := floats.LogSumExp(m.cumulative)
		for g, logMass := range m.cumulative {
			m.cumulative[g] = math.Exp(logMass - total)
		}
		floats.CumSum(m.cumulative, m.cumulative)
	}
	return marginals
}

func addEvidence(evidence, precisions []float64, present, variance, u float64) {
	for g, precision := range precisions {
		factor := max(1-present*variance, 0) + precision*max(variance, 0)
		evidence[g] += (math.Log(precision/factor) - (precision-present)*u*u/factor) / 2
	}
}

// eigen decomposes the symmetric matrix whose entries, for j ≤ i, a function gives. The vectors are the rows.
func eigen(n int, at func(i, j int) float64) (values []float64, vectors [][]float64) {
	matrix := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			matrix.SetSym(i, j, at(i, j))
		}
	}
	var decomposition mat.EigenSym
	var columns mat.Dense
	if !decomposition.Factorize(matrix, true) {
		panic("latent: a finite symmetric matrix has no eigendecomposition")
	}
	decomposition.VectorsTo(&columns)
	for k := range n {
		vectors = append(vectors, mat.Col(nil, k, &columns))
	}
	return decomposition.Values(nil), vectors
}
