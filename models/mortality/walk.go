package mortality

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A walk is a random walk with drift: the mean and covariance of a vector's yearly steps.
type walk struct {
	drift []float64
	steps *mat.SymDense
}

// newWalk takes the vector in each of at least three years, which may have gaps.
func newWalk(years []int, at func(t int) []float64) walk {
	n, last := len(at(0)), len(years)-1
	w, step := walk{make([]float64, n), mat.NewSymDense(n, nil)}, make([]float64, n)
	floats.Scale(1/float64(years[last]-years[0]), floats.SubTo(w.drift, at(last), at(0)))
	for t := range last {
		gap := float64(years[t+1] - years[t])
		floats.AddScaled(floats.SubTo(step, at(t+1), at(t)), -gap, w.drift)
		w.steps.SymRankOne(w.steps, 1/(gap*float64(last-1)), mat.NewVecDense(n, step))
	}
	return w
}

// stepsOfVariance is a walk's variance in a later year, in units of one step's: h for the steps to come, and h²/span for
// the error of the drift.
func stepsOfVariance(years []int, year int) float64 {
	last := years[len(years)-1]
	h := float64(year - last)
	return h + h*h/float64(last-years[0])
}
