package mortality

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models/mortality/internal/field"
	"github.com/nowcasthub/nowcasthub/models/mortality/internal/minimise"
)

const mostSteps = 200

// The search moves ln SigmaObs, ln Sigma and -ln(1 - ρ) for each ρ, with RhoLoc as a share of 1 over the most neighbours.
const (
	atSigmaObs = iota
	atSigma
	atRhoAge
	atRhoTime
	atRhoLoc
)

// A search maximises the likelihood over the five parameters of the covariance. At each of their values the skeleton and
// the missing cells are moved to their own optimum, from where they last were.
type search struct {
	*surface
	gaps     field.Gaps
	box      minimise.Box
	skeleton []float64
	filled   []float64
}

func newSearch(s *surface) *search {
	h := &search{surface: s, gaps: field.NewGaps(s.y, len(s.x), len(s.years), 0), filled: slices.Clone(s.y)}
	h.box = minimise.Box{
		Lower: []float64{math.Log(1e-4), math.Log(1e-5), 0, 0, 0},
		Upper: []float64{2, 2, math.Log(1e4), math.Log(1e5), math.Log(1000)},
	}
	if s.graph.MostNeighbours == 0 {
		h.box.Upper[atRhoLoc] = 0
	}
	level := stats.Mean(slices.DeleteFunc(slices.Clone(s.y), math.IsNaN))
	for i, y := range h.filled {
		if math.IsNaN(y) {
			h.filled[i] = level
		}
	}
	return h
}

func (h *search) parameters(at []float64) SilerParameters {
	p := withSkeleton(h.timeScale(), h.skeleton)
	p.SigmaObs, p.Sigma = math.Exp(at[atSigmaObs]), math.Exp(at[atSigma])
	p.RhoAge, p.RhoTime = -math.Expm1(-at[atRhoAge]), -math.Expm1(-at[atRhoTime])
	p.RhoLoc = -math.Expm1(-at[atRhoLoc]) / float64(max(h.graph.MostNeighbours, 1))
	return p
}

func (s *surface) field(p SilerParameters, gaps field.Gaps) *field.Field {
	return field.New(s.graph.CAR(p.RhoLoc), s.ageAxis(p.RhoAge), field.AR1(s.years, p.RhoTime), p.Sigma, p.SigmaObs, gaps)
}

// run first fits the covariance around the best skeleton that a guess of it gives. The likelihood has several optima in
// Kappa, so it then seeks them all under that covariance, and runs the whole search from each of the best three.
func (h *search) run(ctx context.Context, steps int) (SilerParameters, []SilerStart, error) {
	type end struct {
		minimise.Minimum
		parameters SilerParameters
	}
	var ends []end
	at := []float64{math.Log(0.08), math.Log(0.03), 1.5, 3, 1}
	for _, most := range []int{1, 3} {
		h.skeleton = skeletonStart(10)
		f := h.field(h.parameters(h.box.Clamp(at)), h.gaps)
		if len(ends) == 0 {
			h.settle(f)
		}
		optima := newSkeletonProblem(h.surface, f, h.filled).optima()
		for _, optimum := range optima[:min(most, len(optima))] {
			h.skeleton = optimum.At
			if len(ends) > 0 && isSameOptimum(ends[0].parameters, withSkeleton(SilerParameters{}, h.skeleton), h.x) {
				continue
			}
			found := minimise.Smooth(ctx, h.likelihood, at, h.box, steps)
			h.likelihood(found.At) // the last trial may have moved the skeleton
			ends = append(ends, end{found, h.parameters(found.At)})
		}
		if ctx.Err() != nil || len(ends) == 0 {
			return SilerParameters{}, nil, cmp.Or(ctx.Err(), ErrNotConverged)
		}
		at = ends[0].At
	}
	slices.SortStableFunc(ends, func(a, b end) int { return cmp.Compare(a.Value, b.Value) })
	var starts []SilerStart
	for _, e := range ends {
		if e.Value < math.Inf(1) {
			starts = append(starts, SilerStart{e.parameters.Kappa, e.Value, e.Converged})
		}
	}
	for _, e := range ends {
		if e.Converged && e.Value < ends[0].Value+0.01 {
			return e.parameters, starts, nil
		}
	}
	return SilerParameters{}, nil, fmt.Errorf("%w; leave out the ages or years that have few rates, or use %s", ErrNotConverged, LeeCarter)
}

// settle alternates between the skeleton and the missing cells, and returns the residuals; nil if they do not settle.
func (h *search) settle(f *field.Field) []float64 {
	for range 500 {
		found := newSkeletonProblem(h.surface, f, h.filled).solve(h.skeleton)
		mean := h.mean(withSkeleton(h.timeScale(), found.At))
		residuals := floats.SubTo(make([]float64, len(mean)), h.filled, mean)
		fall := f.Fill(residuals)
		if math.IsNaN(fall + found.Value) {
			return nil
		}
		h.skeleton = found.At
		for i, y := range h.y {
			if math.IsNaN(y) {
				h.filled[i] = mean[i] + residuals[i]
			}
		}
		if fall < 1e-6 && found.Converged {
			return residuals
		}
	}
	return nil
}

// likelihood takes its derivatives with the residuals held fixed, which is exact because they are at an optimum.
func (h *search) likelihood(at []float64) (float64, func() (gradient, second []float64)) {
	f := h.field(h.parameters(at), h.gaps)
	residuals := h.settle(f)
	if residuals == nil {
		return math.Inf(1), nil
	}
	modes := f.ToModes(residuals)
	value := f.NegLogLikelihood(modes)
	moved := func(i int, by float64) float64 {
		near := slices.Clone(at)
		near[i] += by
		p, age, time := h.parameters(near), f.Age, f.Time
		switch i {
		case atRhoAge:
			age = h.ageAxis(p.RhoAge)
		case atRhoTime:
			time = field.AR1(h.years, p.RhoTime)
		}
		g := field.New(h.graph.CAR(p.RhoLoc), age, time, p.Sigma, p.SigmaObs, h.gaps)
		if i == atRhoAge || i == atRhoTime {
			return g.NegLogLikelihood(g.ToModes(residuals))
		}
		return g.NegLogLikelihood(modes)
	}
	return value, func() (gradient, second []float64) {
		const step = 2e-4
		gradient, second = make([]float64, len(at)), make([]float64, len(at))
		for i := range at {
			if h.box.Lower[i] < h.box.Upper[i] {
				up, down := moved(i, step), moved(i, -step)
				gradient[i], second[i] = (up-down)/(2*step), (up-2*value+down)/(step*step)
			}
		}
		return gradient, second
	}
}
