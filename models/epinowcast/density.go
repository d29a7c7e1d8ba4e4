package epinowcast

import (
	"math"

	"github.com/nowcasthub/nowcasthub/internal/latent"
)

// LogDensity is the log likelihood plus the priors of the fixed coefficients. It makes the evaluator a [latent.Model].
func (e *evaluator) LogDensity(coefficients, gradient []float64) float64 {
	e.forward(coefficients, false)
	for of := range e.slopes {
		clear(e.slopes[of])
	}
	for s := range e.series {
		data, state := &e.series[s], &e.states[s]
		for date, count := range data.undated {
			if e.fitsUndated(data, date) {
				state.undatedSlope[date] = e.counts.add(count, state.undated[date])
			}
		}
		for row := range e.observed {
			e.backward(s, row)
			e.addSlope(observation, s, row, state.slope[row])
			if !e.isRenewal() {
				e.addSlope(expectation, s, row, state.slope[row])
			}
		}
		if e.isRenewal() {
			e.renewBackward(s)
		}
	}
	clear(gradient)
	for of, d := range e.designs {
		for i, row := range d.rows {
			for _, entry := range row {
				gradient[entry.coefficient] += entry.weight * e.slopes[of][i]
			}
		}
	}
	value, byDispersion := e.counts.total(e.tally)
	if e.dispersion >= 0 {
		gradient[e.dispersion] = byDispersion
	}
	for i := range e.coefficients {
		if c := &e.coefficients[i]; c.fixed {
			density, slope := c.logPrior(coefficients[i])
			value, gradient[i] = value+density, gradient[i]+slope
		}
	}
	return value
}

func (c *coefficient) logPrior(x float64) (value, slope float64) {
	if !c.positive {
		return latent.Normal(c.prior).LogDensity(x)
	}
	natural := math.Exp(x)
	value, slope = latent.Normal(c.prior).LogDensity(natural)
	return value + x, slope*natural + 1
}

// backward adds a row's counts to the likelihood, and passes their derivatives on to the predictors.
//
// Let a(d) be the derivative by the logarithm of the probability of becoming due at delay d. That by the logit hazard at d is
// then a(d) (1 - h(d)) - h(d) Σ a(later delays), so one pass from the last delay gives them all.
func (e *evaluator) backward(s, row int) {
	state, data, counts := &e.states[s], &e.series[s], e.series[s].counts[row]
	table, hazardRows, reportRows := e.rowTerms(s, row)
	hazards, due, published, undatedSlopes := state.hazards[row], state.due[row], state.published[row], state.undatedSlope[row:]
	hazardSlopes, reportSlopes := e.slopes[hazard], e.slopes[report]
	share := state.undatedShare[row]
	dated, undated := state.expected[row]*(1-share), state.expected[row]*share
	var byPublished, later, byUndated, byMeanlog, byLogSdlog float64
	for d := len(counts) - 1; d >= 0; d-- { //nolint:modernize // the hottest loop; an iterator is not inlined here
		if data.publishes(row, d) {
			byPublished = dated*e.counts.add(counts[d], dated*published[d]) + undated*undatedSlopes[d]
			byUndated += undated * undatedSlopes[d] * published[d]
		}
		own := byPublished * due[d]
		if later += own; d < len(table) {
			byLogit := own - hazards[d]*later
			byMeanlog, byLogSdlog = byMeanlog+byLogit*table[d].byMeanlog, byLogSdlog+byLogit*table[d].byLogSdlog
			hazardSlopes[hazardRows[d]] += byLogit
			reportSlopes[reportRows[d]] += byLogit
		}
	}
	state.slope[row] = later
	e.addSlope(meanlog, s, row, byMeanlog)
	e.addSlope(logSdlog, s, row, byLogSdlog)
	e.addSlope(missing, s, row, byUndated-share*later)
}
