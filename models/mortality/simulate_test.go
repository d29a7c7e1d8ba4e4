package mortality

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

func abridged() []AgeGroup {
	ages := []AgeGroup{{0, 1}, {1, 5}}
	for start := 5.0; start < 85; start += 5 {
		ages = append(ages, AgeGroup{start, start + 5})
	}
	return append(ages, AgeGroup{85, math.Inf(1)})
}

func singleAges(from, to float64) (ages []AgeGroup) {
	for start := from; start <= to; start++ {
		ages = append(ages, AgeGroup{start, start + 1})
	}
	return ages
}

// A world is a grid to simulate on, from the year 2000. Its regions lie in a row, but the last is an island.
type world struct {
	regions, years int
	ages           []AgeGroup
}

func regionName(r int) string { return fmt.Sprintf("%02d", r) }

func (w world) neighbours() (pairs []Neighbours) {
	for r := 1; r < w.regions-1; r++ {
		pairs = append(pairs, Neighbours{regionName(r - 1), regionName(r)})
	}
	return pairs
}

func (w world) cells(rate func(r, a, t int) float64) (cells []Cell) {
	for r := range w.regions {
		for a, age := range w.ages {
			for t := range w.years {
				cells = append(cells, Cell{regionName(r), "Frauen", 2000 + t, age, rate(r, a, t)})
			}
		}
	}
	return cells
}

// regionCovariance is the inverse of I - ρW.
func (w world) regionCovariance(rho float64) *mat.SymDense {
	precision := mat.NewSymDense(w.regions, nil)
	for r := range w.regions {
		if precision.SetSym(r, r, 1); r > 0 && r < w.regions-1 {
			precision.SetSym(r-1, r, -rho)
		}
	}
	var factor mat.Cholesky
	factor.Factorize(precision)
	_ = factor.InverseTo(precision)
	return precision
}

var trueSiler = SilerParameters{
	N0: 5, Lambda: -0.7, C: 2.5, M: 0.08, B: 2.4, Kappa: 13, Beta: -0.02, TimeCentre: 2000, TimeSD: 1,
	SigmaObs: 0.06, Sigma: 0.03, RhoAge: 0.7, RhoTime: 0.9, RhoLoc: 0.3,
}

// siler draws the field by its recursions, which share nothing with the eigenvectors that the fit uses.
func (w world) siler(p SilerParameters, seed uint64) []Cell {
	random := rand.New(rand.NewPCG(seed, 1))
	var factor mat.Cholesky
	factor.Factorize(w.regionCovariance(p.RhoLoc))
	phi := mat.NewDense(w.regions, len(w.ages)*w.years, nil)
	phi.Apply(func(int, int, float64) float64 { return p.Sigma * random.NormFloat64() }, phi)
	phi.Mul(factor.RawU().T(), mat.DenseCopyOf(phi))
	autoregress := func(x []float64, n, stride int, rho float64) {
		x[0] /= math.Sqrt(1 - rho*rho)
		for i := 1; i < n; i++ {
			x[i*stride] += rho * x[(i-1)*stride]
		}
	}
	for r := range w.regions {
		for a := range w.ages {
			autoregress(phi.RawRowView(r)[a*w.years:], w.years, 1, p.RhoTime)
		}
		for t := range w.years {
			autoregress(phi.RawRowView(r)[t:], len(w.ages), w.years, p.RhoAge)
		}
	}
	return w.cells(func(r, a, t int) float64 {
		return math.Exp(p.skeleton(w.ages[a].Midpoint())+p.Beta*p.time(2000+t)+phi.At(r, a*w.years+t)+p.SigmaObs*random.NormFloat64()) / 1e5
	})
}

var trueCurve = SilerCurve{A1: 0.02, B1: 1.5, A2: 0.0002, A3: 0.00003, B3: 0.095}

// counted has Poisson deaths in a shrinking cohort, so that the highest ages are noisy, zero or absent.
func (w world) counted(births float64, seed uint64) []Cell {
	random := rand.New(rand.NewPCG(seed, 2))
	return w.cells(func(_, a, t int) float64 {
		x := w.ages[a].Midpoint()
		exposure := math.Round(births * min(w.ages[a].End-w.ages[a].Start, 5) * math.Exp(-trueCurve.A3/trueCurve.B3*math.Exp(trueCurve.B3*x)))
		return stats.Poisson(random, exposure*trueCurve.Rate(x)*math.Exp(-0.02*(1-x/120)*float64(t))) / exposure
	})
}

// thin removes a share of the cells at random.
func thin(cells []Cell, share float64) []Cell {
	random := rand.New(rand.NewPCG(3, 4))
	return slices.DeleteFunc(slices.Clone(cells), func(Cell) bool { return random.Float64() < share })
}

func fit(t testing.TB, cells []Cell, options Options) *Result {
	t.Helper()
	return must(Fit(t.Context(), must(NewData(cells))(t), options))(t)
}
