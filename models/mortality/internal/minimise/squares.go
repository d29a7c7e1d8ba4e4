// Package minimise has two minimisers for a few parameters within bounds, which gonum's lack.
package minimise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// A Box has the bounds of each parameter, which may be infinite or equal.
type Box struct{ Lower, Upper []float64 }

// A Minimum is where a search ended.
type Minimum struct {
	At        []float64
	Value     float64
	Converged bool
}

// Clamp returns the point of the box that is nearest to x.
func (b Box) Clamp(x []float64) []float64 { return b.move(x, 0, x) }

// move returns the point of the box that is nearest to x + length·direction.
func (b Box) move(x []float64, length float64, direction []float64) []float64 {
	moved := make([]float64, len(x))
	for i := range x {
		moved[i] = min(max(x[i]+length*direction[i], b.Lower[i]), b.Upper[i])
	}
	return moved
}

// newton solves curvature · step = -gradient for the parameters that the gradient does not press against a bound.
func (b Box) newton(x, gradient, curvature []float64) (step []float64, ok bool) {
	n := len(x)
	system, step := slices.Clone(curvature), make([]float64, n)
	for i, g := range gradient {
		if step[i] = -g; x[i] <= b.Lower[i] && g >= 0 || x[i] >= b.Upper[i] && g <= 0 {
			for j := range n {
				system[i*n+j], system[j*n+i] = 0, 0
			}
			system[i*n+i], step[i] = 1, 0
		}
	}
	factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: system})
	if ok {
		lapack64.Potrs(factor, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: step})
	}
	return step, ok
}

// Squares minimises the sum of the squares of n residuals, by Levenberg and Marquardt's method with numerical
// derivatives. It ends when a step gains less than the tolerance. Parameters without effect stay where they are.
func Squares(residuals func(dst, x []float64), n int, start []float64, box Box, tolerance float64) Minimum {
	k := len(start)
	x, r, trial := box.Clamp(start), make([]float64, n), make([]float64, n)
	residuals(r, x)
	value, damping := floats.Dot(r, r), 1e-4
	jacobian, gradient, curvature, scale := make([]float64, k*n), make([]float64, k), make([]float64, k*k), make([]float64, k)
	for range 2000 {
		for i, at := range x {
			column, h := jacobian[i*n:][:n], 1e-7*max(1, math.Abs(at))
			x[i] += h
			residuals(column, x)
			x[i] = at
			floats.Sub(column, r)
			floats.Scale(1/h, column)
			gradient[i] = floats.Dot(column, r)
			for j := range i + 1 {
				curvature[j*k+i] = floats.Dot(column, jacobian[j*n:][:n])
			}
			scale[i] = max(scale[i], curvature[i*k+i])
		}
		before, floor := value, 1e-8*slices.Max(scale)
		for ; value == before && damping < 1e10; damping *= 4 {
			damped := slices.Clone(curvature)
			for i := range k {
				damped[i*k+i] += damping * max(scale[i], floor)
			}
			if step, ok := box.newton(x, gradient, damped); ok {
				next := box.move(x, 1, step)
				residuals(trial, next)
				if sum := floats.Dot(trial, trial); sum < value {
					x, value, r, trial, damping = next, sum, trial, r, max(damping/20, 1e-13)
				}
			}
		}
		if !(before-value > tolerance) {
			return Minimum{x, value, value < math.Inf(1)}
		}
	}
	return Minimum{x, value, false}
}
