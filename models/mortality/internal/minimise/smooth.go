package minimise

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Function returns its value at x, and a way to get its derivatives there: the gradient, and a rough guess of the
// second derivative in each parameter.
type Function func(x []float64) (value float64, derivatives func() (gradient, second []float64))

// Smooth minimises a negative log likelihood by projected BFGS. It has converged when a step promises to gain less than
// 1e-8, or two running less than 1e-5; or when no step gains and one promises less than 1e-3, which is rounding.
func Smooth(ctx context.Context, f Function, start []float64, box Box, mostSteps int) Minimum {
	x := box.Clamp(start)
	value, derivatives := f(x)
	if !(value < math.Inf(1)) {
		return Minimum{x, math.Inf(1), false}
	}
	gradient, second := derivatives()
	curvature, fresh, small := diagonal(second), true, false
	for steps := 0; steps < mostSteps && ctx.Err() == nil; steps++ {
		direction, ok := box.newton(x, gradient, curvature)
		promise := -floats.Dot(gradient, direction) / 2
		if ok && (promise < 1e-5 && small || promise < 1e-8) {
			return Minimum{x, value, true}
		}
		small = promise < 1e-5
		var next []float64
		if ok {
			next, value, derivatives = descend(f, box, x, value, gradient, direction)
		}
		if next == nil {
			if settled := ok && promise < 1e-3; settled || fresh {
				return Minimum{x, value, settled}
			}
			curvature, fresh = diagonal(second), true
			continue
		}
		before := gradient
		gradient, second = derivatives()
		update(curvature, floats.SubTo(x, next, x), floats.SubTo(before, gradient, before))
		x, fresh = next, false
	}
	return Minimum{x, value, false}
}

// descend shortens a step until it gains enough. The point is nil if none does.
func descend(f Function, box Box, x []float64, value float64, gradient, direction []float64) (
	next []float64, lower float64, derivatives func() (gradient, second []float64),
) {
	length := min(1, 1.5/floats.Norm(direction, math.Inf(1)))
	for range 10 {
		next = box.move(x, length, direction)
		lower, derivatives = f(next)
		if lower < value+1e-4*min(floats.Dot(gradient, next)-floats.Dot(gradient, x), 0) {
			return next, lower, derivatives
		}
		length /= 3
	}
	return nil, value, nil
}

func diagonal(second []float64) []float64 {
	n := len(second)
	matrix := make([]float64, n*n)
	for i, value := range second {
		matrix[i*n+i] = max(math.Abs(value), 0.01)
	}
	return matrix
}

// update is BFGS for a step s that changed the gradient by y, with Powell's damping to stay positive definite.
func update(curvature, s, y []float64) {
	n := len(s)
	bs := make([]float64, n)
	for i := range bs {
		bs[i] = floats.Dot(curvature[i*n:][:n], s)
	}
	sbs := floats.Dot(s, bs)
	if sy := floats.Dot(s, y); sy < 0.2*sbs {
		share := 0.8 * sbs / (sbs - sy)
		floats.Scale(share, y)
		floats.AddScaled(y, 1-share, bs)
	}
	sy := floats.Dot(s, y)
	for i := range n {
		for j := range n {
			curvature[i*n+j] += y[i]*y[j]/sy - bs[i]*bs[j]/sbs
		}
	}
}
