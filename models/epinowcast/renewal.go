package epinowcast

import (
	"math"

	"github.com/nowcasthub/nowcasthub/internal/stats"

	"gonum.org/v1/gonum/floats"
)

// renewal is the state of the renewal model: I(t) = R(t) Σ g(k) I(t-k), and cases(t) = Σ l(k) I(t-k). Infections start with
// one generation time of exponential growth, and then have the rows of the expectation's grid.
type renewal struct {
	infections, infectionSlopes []float64
	// reproduction is by position among the infections, and cases by row.
	reproduction, cases []float64
}

// position returns where a row is among the infections.
func (p *problem) position(row int) int {
	return len(p.GenerationTime) + row - p.grids[expectation].first
}

func (p *problem) newRenewal() renewal {
	if !p.isRenewal() {
		return renewal{}
	}
	vectors := stats.Matrix(3, p.position(p.rows))
	return renewal{vectors[0], vectors[1], vectors[2], make([]float64, p.rows)}
}

// convolve returns Σ weights(k) values(last - k).
func convolve(weights, values []float64, last int) (sum float64) {
	for k, weight := range weights {
		sum += weight * values[last-k]
	}
	return sum
}

func (e *evaluator) renew(s int) {
	r, seeds := &e.states[s].renewal, len(e.GenerationTime)
	for i := range seeds {
		r.infections[i] = math.Exp(e.levels[s] + e.value(seedLevel, s, 0) + float64(i+1-seeds)*e.value(seedGrowth, s, 0))
	}
	for row := e.grids[expectation].first; row < e.rows; row++ {
		i := e.position(row)
		r.reproduction[i] = math.Exp(e.value(expectation, s, row))
		if r.infections[i] = r.reproduction[i] * convolve(e.GenerationTime, r.infections, i-1); row >= 0 {
			r.cases[row] = convolve(e.LatentDelay, r.infections, i)
		}
	}
}

// renewBackward passes the derivatives by the log expected counts back through time, to log Rt and the seeds.
func (e *evaluator) renewBackward(s int) {
	state, seeds := &e.states[s], len(e.GenerationTime)
	slopes := state.infectionSlopes
	clear(slopes)
	for row := e.observed - 1; row >= e.grids[expectation].first; row-- {
		i := e.position(row)
		for k := 0; row >= 0 && k < len(e.LatentDelay); k++ {
			slopes[i-k] += state.slope[row] * e.LatentDelay[k] / state.cases[row]
		}
		e.addSlope(expectation, s, row, slopes[i]*state.infections[i])
		for k, weight := range e.GenerationTime {
			slopes[i-1-k] += slopes[i] * state.reproduction[i] * weight
		}
	}
	for i := range seeds {
		e.addSlope(seedLevel, s, 0, slopes[i]*state.infections[i])
		e.addSlope(seedGrowth, s, 0, slopes[i]*state.infections[i]*float64(i+1-seeds))
	}
}

// renewalJacobian returns, by row, the derivatives of the logarithm of the cases by the coefficients of a stratum's triangle.
func (c *curver) renewalJacobian() [][]float64 {
	state, seeds := &c.states[c.stratum], len(c.GenerationTime)
	ofInfections, ofCases := stats.Matrix(c.position(c.observed), len(c.triangle)), stats.Matrix(c.observed, len(c.triangle))
	for i := range seeds {
		c.scatter(ofInfections[i], state.infections[i], c.entries(seedLevel, 0))
		c.scatter(ofInfections[i], state.infections[i]*float64(i+1-seeds), c.entries(seedGrowth, 0))
	}
	for row := c.grids[expectation].first; row < c.observed; row++ {
		i := c.position(row)
		c.scatter(ofInfections[i], state.infections[i], c.entries(expectation, row))
		for k, weight := range c.GenerationTime {
			floats.AddScaled(ofInfections[i], state.reproduction[i]*weight, ofInfections[i-1-k])
		}
		for k := 0; row >= 0 && k < len(c.LatentDelay); k++ {
			floats.AddScaled(ofCases[row], c.LatentDelay[k]/state.cases[row], ofInfections[i-k])
		}
	}
	return ofCases
}
