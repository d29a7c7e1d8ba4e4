package mortality

import (
	"cmp"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/models/mortality/internal/field"
	"github.com/nowcasthub/nowcasthub/models/mortality/internal/minimise"
)

// A skeleton is searched as N0, ln(-Lambda), C, M, B, Kappa and Beta.
func withSkeleton(p SilerParameters, at []float64) SilerParameters {
	p.N0, p.Lambda, p.C, p.M, p.B, p.Kappa, p.Beta = at[0], -math.Exp(at[1]), at[2], at[3], at[4], at[5], at[6]
	return p
}

// skeletonStart is a rough human schedule.
func skeletonStart(kappa float64) []float64 { return []float64{5, -0.5, 3, 0.08, 2.5, kappa, 0} }

// The bounds are far from any human schedule. They stop terms that few age groups determine from running off.
var skeletonBox = minimise.Box{
	Lower: []float64{0, -4, -10, -1, -30, 0.1, -100},
	Upper: []float64{30, 4, 15, 1, 30, 30, 100},
}

// A skeletonProblem is the generalised least squares of the skeleton and the trend. These are the same in all regions, so
// the grid reduces to one weighted target for each mode of age, and one for the trend.
type skeletonProblem struct {
	x                         []float64
	age                       field.Axis
	weight, target, perTrend  []float64
	trendWeight, trendOptimum float64
}

func newSkeletonProblem(s *surface, f *field.Field, grid []float64) skeletonProblem {
	ones := func(axis field.Axis) []float64 { return axis.ToModes(slices.Repeat([]float64{1}, axis.Len())) }
	ages, years, scale := len(s.x), len(s.years), s.timeScale()
	z := make([]float64, years)
	for t, year := range s.years {
		z[t] = scale.time(year)
	}
	modes, inRegion, inAge, inTime, trend := f.ToModes(grid), ones(f.Region), ones(f.Age), ones(f.Time), f.Time.ToModes(z)
	k := skeletonProblem{x: s.x, age: f.Age, weight: make([]float64, ages), target: make([]float64, ages), perTrend: make([]float64, ages)}
	var trendSquares, trendData float64
	for a := range ages {
		// Weighted sums of products of this mode's level u, the trend v and the data y.
		var uu, uv, vv, uy, vy float64
		for r, share := range inRegion {
			for t, i := 0, (r*ages+a)*years; t < years; t, i = t+1, i+1 {
				p, u, v := f.Precisions[i], share*inTime[t], share*inAge[a]*trend[t]
				uu, uv, vv, uy, vy = uu+p*u*u, uv+p*u*v, vv+p*v*v, uy+p*u*modes[i], vy+p*v*modes[i]
			}
		}
		k.weight[a], k.target[a], k.perTrend[a] = math.Sqrt(uu), uy/uu, uv/uu
		trendSquares, trendData = trendSquares+vv-uv*uv/uu, trendData+vy-uy*uv/uu
	}
	k.trendWeight, k.trendOptimum = math.Sqrt(trendSquares), trendData/trendSquares
	return k
}

func (k skeletonProblem) solve(start []float64) minimise.Minimum {
	levels := make([]float64, len(k.x))
	return minimise.Squares(func(dst, at []float64) {
		p := withSkeleton(SilerParameters{}, at)
		for a, x := range k.x {
			levels[a] = p.skeleton(x)
		}
		for a, mode := range k.age.ToModes(levels) {
			dst[a] = k.weight[a] * (mode + p.Beta*k.perTrend[a] - k.target[a])
		}
		dst[len(k.x)] = k.trendWeight * (p.Beta - k.trendOptimum)
	}, len(k.x)+1, start, skeletonBox, 1e-8)
}

// optima returns the distinct optima from starts of Kappa all through youth, the best first.
func (k skeletonProblem) optima() (distinct []minimise.Minimum) {
	var all []minimise.Minimum
	for kappa := 2.5; kappa < 24; kappa += 2.5 {
		if found := k.solve(skeletonStart(kappa)); found.Value < math.Inf(1) {
			all = append(all, found)
		}
	}
	slices.SortStableFunc(all, func(a, b minimise.Minimum) int { return cmp.Compare(a.Value, b.Value) })
	for _, found := range all {
		if !slices.ContainsFunc(distinct, func(other minimise.Minimum) bool {
			return isSameOptimum(withSkeleton(SilerParameters{}, found.At), withSkeleton(SilerParameters{}, other.At), k.x)
		}) {
			distinct = append(distinct, found)
		}
	}
	return distinct
}

// isSameOptimum compares the curves, since parameters that the ages do not determine may differ.
func isSameOptimum(p, q SilerParameters, ages []float64) bool {
	return !slices.ContainsFunc(ages, func(x float64) bool { return math.Abs(p.skeleton(x)-q.skeleton(x)) > 0.02 })
}
