// Package spline has the cubic spline bases of regression models. A basis is a list of columns, each with a value for every x.
package spline

import (
	"math"

	"gonum.org/v1/gonum/interp"
)

// Cyclic returns df periodic cubic B-splines with df+1 evenly spaced knots in a period, the first at x = 0. One more would
// make them sum to 1, and is left to the model's intercept. Column j peaks at knot j.
func Cyclic(x []float64, period float64, df int) [][]float64 {
	knots := float64(df + 1)
	columns := make([][]float64, df)
	for j := range columns {
		columns[j] = make([]float64, len(x))
		for i, at := range x {
			turns := at / period
			position := (turns-math.Floor(turns))*knots - float64(j)
			// A B-spline is four knots wide, so with few knots it overlaps itself.
			for turn := -2.0; turn <= 2; turn++ {
				columns[j][i] += bell(position + turn*knots)
			}
		}
	}
	return columns
}

// bell is the uniform cubic B-spline on [-2, 2].
func bell(u float64) float64 {
	switch u = math.Abs(u); {
	case u < 1:
		return 2.0/3 - u*u*(1-u/2)
	case u < 2:
		return (2 - u) * (2 - u) * (2 - u) / 6
	}
	return 0
}

// Natural returns a basis of the natural cubic splines on at least two increasing knots, whose first and last are the boundary.
// Column j is 1 at knot j and 0 at the others, so the columns sum to 1: drop one in a model with an intercept.
// Each x must be within the boundary, or NaN, which gives NaN.
func Natural(x, knots []float64) ([][]float64, error) {
	columns := make([][]float64, len(knots))
	// On the unit interval, the equations of the spline are well conditioned whatever the unit of x.
	scale := func(at float64) float64 { return (at - knots[0]) / (knots[len(knots)-1] - knots[0]) }
	scaled := make([]float64, len(knots))
	for j, knot := range knots {
		scaled[j] = scale(knot)
	}
	for j := range columns {
		unit := make([]float64, len(knots))
		unit[j] = 1
		var cubic interp.NaturalCubic
		if err := cubic.Fit(scaled, unit); err != nil {
			return nil, err
		}
		columns[j] = make([]float64, len(x))
		for i, at := range x {
			if columns[j][i] = at; !math.IsNaN(at) {
				columns[j][i] = cubic.Predict(scale(at))
			}
		}
	}
	return columns, nil
}
