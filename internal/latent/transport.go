package latent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A conditional is the Gaussian of one block given the earlier ones, along the eigenvectors of its precision. The prior adds
// 1/s² to every eigenvalue, so the Gaussian at any other scale follows without another factorisation.
type conditional struct {
	directions [][]float64
	// information is each eigenvalue less the prior's part.
	information []float64
	// The precision times the mean is pull - coupling · (the earlier coefficients' distance from the centre).
	pull     []float64
	coupling [][]float64
}

func (s *search) conditional(b placed) conditional {
	rows := s.precision.rows(b)
	precisions, directions := eigen(b.Size, func(i, j int) (sum float64) {
		for _, row := range rows[i:] {
			sum += row[b.row+i] * row[b.row+j]
		}
		return sum
	})
	c := conditional{directions: directions}
	for k, direction := range directions {
		coupling := make([]float64, b.row)
		for i, row := range rows {
			floats.AddScaled(coupling, floats.Dot(row[b.row:], direction[:i+1]), row[:b.row])
		}
		information := max(precisions[k], 1e-12)
		if b.Scale != NoScale {
			information = max(precisions[k]-1/(s.scales[b.Scale]*s.scales[b.Scale]), 0)
		}
		c.information, c.coupling = append(c.information, information), append(c.coupling, coupling)
		c.pull = append(c.pull, precisions[k]*floats.Dot(direction, b.of(s.centre)))
	}
	return c
}

// A transport maps a point of unit scale to a [Draw]. The point has an entry for each coefficient, and then for each scale.
type transport struct {
	*Approximation
	Draw
	model            Model
	medians, spreads []float64 // of the logarithms of the scales

	distance, means, sds, gradient, scaleGradient []float64
}

func (a *Approximation) newTransport() *transport {
	vector := func() []float64 { return make([]float64, len(a.centre)) }
	t := &transport{
		Approximation: a, model: a.newModel(), Draw: Draw{vector(), make([]float64, len(a.scales))},
		distance: vector(), means: vector(), sds: vector(), gradient: vector(), scaleGradient: make([]float64, len(a.scales)),
	}
	for _, m := range a.marginals {
		t.medians, t.spreads = append(t.medians, m.quantile(0.5)), append(t.spreads, m.spread())
	}
	return t
}

func (t *transport) priorPrecision(b placed) float64 {
	if b.Scale == NoScale {
		return 0
	}
	return 1 / (t.Scales[b.Scale] * t.Scales[b.Scale])
}

// move sets the draw.
func (t *transport) move(x []float64) {
	for i := range t.Scales {
		t.Scales[i] = math.Exp(t.medians[i] + t.spreads[i]*x[len(t.centre)+i])
	}
	t.moveCoefficients(x)
}

func (t *transport) moveCoefficients(x []float64) {
	for i, b := range t.blocks {
		c, own, prior := &t.conditionals[i], b.of(t.Coefficients), t.priorPrecision(b)
		clear(own)
		for k, direction := range c.directions {
			at, variance := b.start+k, 1/(c.information[k]+prior)
			t.means[at], t.sds[at] = variance*(c.pull[k]-b.dotEarlier(c.coupling[k], t.distance)), math.Sqrt(variance)
			floats.AddScaled(own, t.means[at]+t.sds[at]*x[at], direction)
		}
		floats.SubTo(b.of(t.distance), own, b.of(t.centre))
	}
}

// logDensity is the exact posterior of the point, with the Jacobian of the map.
func (t *transport) logDensity(x, gradient []float64) float64 {
	t.move(x)
	value := t.logJoint()
	for i, scale := range t.Scales {
		density, slope := t.layout.Scales[i].LogDensity(scale)
		value, t.scaleGradient[i] = value+density+math.Log(scale), t.scaleGradient[i]+slope*scale+1
	}
	t.pullBack(x, gradient)
	floats.MulTo(gradient[len(t.centre):], t.scaleGradient, t.spreads)
	return value
}

// pullBack turns the gradient that logJoint has left into that by the point's entries for the coefficients, and adds the map's
// part to that by the scales.
func (t *transport) pullBack(x, gradient []float64) {
	for i, b := range slices.Backward(t.blocks) {
		c, own, toPrecision := &t.conditionals[i], b.of(t.gradient), 0.0
		for k, direction := range c.directions {
			at, along := b.start+k, floats.Dot(direction, own)
			variance := t.sds[at] * t.sds[at]
			gradient[at] = along * t.sds[at]
			toPrecision -= variance * (along*(t.means[at]+t.sds[at]*x[at]/2) + 0.5)
			b.addEarlier(t.gradient, -along*variance, c.coupling[k])
		}
		if b.Scale != NoScale {
			t.scaleGradient[b.Scale] -= 2 * t.priorPrecision(b) * toPrecision
		}
	}
}

// logJoint is the density of the data and the coefficients given the scales, with the Jacobian of the coefficients' map. It
// leaves the gradients of the density alone in t.gradient and, by the logarithms of the scales, in t.scaleGradient.
func (t *transport) logJoint() float64 {
	value := t.model.LogDensity(t.Coefficients, t.gradient)
	clear(t.scaleGradient)
	for _, b := range t.blocks {
		if b.Scale == NoScale {
			continue // its part of the Jacobian is constant
		}
		own, prior := b.of(t.Coefficients), t.priorPrecision(b)
		squares := prior * floats.Dot(own, own)
		floats.AddScaled(b.of(t.gradient), -prior, own)
		t.scaleGradient[b.Scale] += squares - float64(b.Size)
		value -= squares / 2
		for _, sd := range b.of(t.sds) {
			value += math.Log(sd / t.Scales[b.Scale])
		}
	}
	return value
}

func (t *transport) snapshot() Draw {
	return Draw{slices.Clone(t.Coefficients), slices.Clone(t.Scales)}
}
