package latent

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"

	"gonum.org/v1/gonum/floats"
)

// An Approximation is a Gaussian for the coefficients at typical scales, and a density for each scale.
type Approximation struct {
	layout   Layout
	newModel func() Model
	blocks   []placed
	centre   []float64
	scales   []float64
	// marginals and conditionals are by scale and by block.
	marginals    []marginal
	conditionals []conditional
	// Converged is false if the search for the mode stalled. The approximation then serves only as a map for NUTS.
	Converged bool
}

var errCurvature = errors.New("the posterior has no usable curvature near its mode")

// A search holds the work space of [Approximate].
type search struct {
	*Approximation
	model                 Model
	precision             *arrow
	gradient, step, trial []float64
}

// Approximate searches from a starting point. It alternates between the coefficients' mode, by Gauss-Newton steps, and
// moving each scale to the median of its density with the coefficients integrated out.
func Approximate(ctx context.Context, layout Layout, newModel func() Model, start []float64, seed uint64) (*Approximation, error) {
	blocks, n := layout.place()
	s := search{
		Approximation: &Approximation{layout: layout, newModel: newModel, blocks: blocks, centre: slices.Clone(start)},
		model:         newModel(), precision: newArrow(layout, blocks),
		gradient: make([]float64, n), step: make([]float64, n), trial: make([]float64, n),
	}
	for _, prior := range layout.Scales {
		s.scales = append(s.scales, max(prior.Mean, 0)+0.3*prior.SD)
	}
	const mostRounds, loose, tight = 12, 0.5, 0.005
	for range mostRounds {
		if err := s.climb(ctx, loose); err != nil {
			return nil, err
		}
		if s.moveScales() {
			break
		}
	}
	if err := s.climb(ctx, tight); err != nil {
		return nil, err
	}
	s.shiftToMean(rand.New(rand.NewPCG(seed, 0)))
	if !s.factor() {
		return nil, errCurvature
	}
	s.marginals = s.scaleMarginals()
	for _, b := range blocks {
		s.conditionals = append(s.conditionals, s.conditional(b))
	}
	return s.Approximation, nil
}

// logPosterior is at the present scales. It leaves the gradient in s.gradient.
func (s *search) logPosterior(coefficients []float64) float64 {
	value := s.model.LogDensity(coefficients, s.gradient)
	for _, b := range s.blocks {
		if b.Scale != NoScale {
			precision, own := 1/(s.scales[b.Scale]*s.scales[b.Scale]), b.of(coefficients)
			value -= precision * floats.Dot(own, own) / 2
			floats.AddScaled(b.of(s.gradient), -precision, own)
		}
	}
	return value
}

func (s *search) factor() bool {
	s.precision.clear()
	s.model.AddCurvature(s.centre, s.precision.parts)
	for _, b := range s.blocks {
		for _, row := range s.precision.rows(b) {
			if b.Scale != NoScale {
				row[len(row)-1] += 1 / (s.scales[b.Scale] * s.scales[b.Scale])
			}
		}
	}
	return s.precision.factor()
}

// climb steps until a step promises to gain less than the tolerance. It leaves the precision factored.
func (s *search) climb(ctx context.Context, tolerance float64) error {
	const mostSteps, longestStep, nearEnough = 100, 2, 1
	value := s.logPosterior(s.centre)
	for range mostSteps {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if !stats.IsFinite(value) || !s.factor() {
			return errCurvature
		}
		copy(s.step, s.gradient)
		s.precision.solve(s.step)
		slope := floats.Dot(s.step, s.gradient)
		s.Converged = slope/2 < nearEnough
		for length := min(1, longestStep/floats.Norm(s.step, math.Inf(1))); ; length /= 2 {
			if !(length > 1e-8) {
				return nil
			}
			floats.AddScaledTo(s.trial, s.centre, length, s.step)
			if next := s.logPosterior(s.trial); next >= value+0.1*length*slope {
				value, s.centre, s.trial = next, s.trial, s.centre
				break
			}
		}
		if slope/2 < tolerance {
			break
		}
	}
	return nil
}

// moveScales reports whether the scales have settled.
func (s *search) moveScales() bool {
	const longestMove = 1.5
	settled := true
	for i, m := range s.scaleMarginals() {
		move := m.quantile(0.5) - math.Log(s.scales[i])
		settled = settled && math.Abs(move) < max(0.3*m.spread(), 0.02)
		s.scales[i] *= math.Exp(min(max(move, -longestMove), longestMove))
	}
	return settled
}

// shiftToMean moves the centre from the mode towards the mean, by a Newton step on the gradient's mean over the Gaussian. That
// mean is the third derivatives' trace. Opposite pairs of points near the centre estimate it, and cancel the second derivatives.
func (s *search) shiftToMean(random *rand.Rand) {
	const pairs, near = 48, 0.3
	s.logPosterior(s.centre)
	mean, offset := floats.ScaleTo(make([]float64, len(s.centre)), 1-1/(near*near), s.gradient), s.step
	for range pairs {
		for i := range offset {
			offset[i] = random.NormFloat64()
		}
		s.precision.colour(offset)
		for _, distance := range []float64{-near, near} {
			s.logPosterior(floats.AddScaledTo(s.trial, s.centre, distance, offset))
			floats.AddScaled(mean, 1/(2*pairs*near*near), s.gradient)
		}
	}
	copy(s.step, mean)
	s.precision.solve(s.step)
	// A shift of more than half a standard deviation in each dimension is no longer a correction.
	if length, longest := math.Sqrt(floats.Dot(s.step, mean)), math.Sqrt(float64(len(mean)))/2; stats.IsFinite(length) && length > 0 {
		floats.AddScaled(s.centre, min(1, longest/length), s.step)
	}
}
