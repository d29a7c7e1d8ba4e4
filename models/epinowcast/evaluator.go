package epinowcast

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// An evaluator computes the model at one point. It holds all its work space, so it allocates nothing, and serves one goroutine.
type evaluator struct {
	*problem
	// values and slopes are by predictor and row of its design: the predictor, and the log density's derivative by it.
	values, slopes [predictors][]float64
	// hazardFactors and reportFactors are the exponentials of those predictors.
	hazardFactors, reportFactors []float64

	logDelays []float64
	cdfs      [][]float64
	odds      [][]odds // by distinct delay row

	states []state
	counts countModel
}

// A state is what the coefficients imply for one stratum.
type state struct {
	// expected is the final count by row, undatedShare the part of it without a reference date, and slope the log density's
	// derivative by the logarithm of expected.
	expected, undatedShare, slope []float64
	// By row and delay: the hazard, the probability of becoming due, and that of being published, which adds what waited.
	hazards, due, published [][]float64
	// By report date: the expected undated cases, and the log density's derivative by them.
	undated, undatedSlope []float64
	renewal
}

func (p *problem) newEvaluator() *evaluator {
	e := &evaluator{problem: p, cdfs: stats.Matrix(4, p.MaxDelay+1)}
	for of, d := range p.designs {
		e.values[of], e.slopes[of] = make([]float64, len(d.rows)), make([]float64, len(d.rows))
	}
	e.hazardFactors, e.reportFactors = slices.Clone(e.values[hazard]), slices.Clone(e.values[report])
	for d := range p.MaxDelay + 1 {
		e.logDelays = append(e.logDelays, math.Log(float64(d+1)))
	}
	for range p.delays {
		e.odds = append(e.odds, slices.Repeat([]odds{{value: 1}}, p.MaxDelay))
	}
	for range p.series {
		vectors := stats.Matrix(5, p.rows)
		e.states = append(e.states, state{
			expected: vectors[0], undatedShare: vectors[1], slope: vectors[2], undated: vectors[3], undatedSlope: vectors[4],
			hazards: stats.Matrix(p.rows, p.MaxDelay+1), due: stats.Matrix(p.rows, p.MaxDelay+1), published: stats.Matrix(p.rows, p.MaxDelay+1),
			renewal: p.newRenewal(),
		})
	}
	return e
}

func (e *evaluator) value(of predictor, stratum, row int) float64 {
	return e.values[of][e.designs[of].rowOf[e.grids[of].at(stratum, row)]]
}

func (e *evaluator) addSlope(of predictor, stratum, row int, slope float64) {
	e.slopes[of][e.designs[of].rowOf[e.grids[of].at(stratum, row)]] += slope
}

// forward computes the states: for the observed cells, or with whole set for all.
func (e *evaluator) forward(coefficients []float64, whole bool) {
	for of, d := range e.designs {
		for i, row := range d.rows {
			sum := 0.0
			for _, entry := range row {
				sum += entry.weight * coefficients[entry.coefficient]
			}
			e.values[of][i] = sum
		}
	}
	exponentiate(e.hazardFactors, e.values[hazard])
	exponentiate(e.reportFactors, e.values[report])
	e.counts = newCountModel(coefficients, e.dispersion)
	for i, delay := range e.delays {
		table := e.odds[i]
		if !whole {
			table = table[:min(delay.fitted, e.MaxDelay)]
		}
		if e.Distribution != NoDistribution {
			e.fillOdds(table, e.values[meanlog][delay.meanlog], e.values[logSdlog][delay.logSdlog])
		}
	}
	for s := range e.series {
		e.expect(s)
		for row := range e.rows {
			if whole {
				e.spread(s, row, e.MaxDelay+1)
			} else if row < e.observed {
				e.spread(s, row, len(e.series[s].counts[row]))
			}
		}
		if e.hasUndated {
			e.expectUndated(s)
		}
	}
}

func exponentiate(factors, values []float64) {
	for i, value := range values {
		factors[i] = math.Exp(value)
	}
}

func (e *evaluator) expect(s int) {
	state := &e.states[s]
	if e.isRenewal() {
		e.renew(s)
	}
	for row := range e.rows {
		if e.isRenewal() {
			state.expected[row] = state.cases[row] * math.Exp(e.value(observation, s, row))
		} else {
			state.expected[row] = math.Exp(e.levels[s] + e.value(expectation, s, row) + e.value(observation, s, row))
		}
		if e.hasUndated {
			state.undatedShare[row] = 1 / (1 + math.Exp(-e.value(missing, s, row)))
		}
	}
}

// rowTerms returns, by delay, a row's parametric odds and its rows in the designs of hazard and report.
func (e *evaluator) rowTerms(s, row int) (table []odds, hazardRows, reportRows []int) {
	return e.odds[e.delayOf[s*e.rows+row]], e.designs[hazard].rowOf[e.grids[hazard].at(s, row):], e.designs[report].rowOf[e.grids[report].at(s, row):]
}

// spread shares a row's cases out over its first n delays.
func (e *evaluator) spread(s, row, n int) {
	state, data := &e.states[s], &e.series[s]
	table, hazardRows, reportRows := e.rowTerms(s, row)
	hazards, due, published := state.hazards[row][:n], state.due[row][:n], state.published[row][:n]
	left, waiting := 1.0, 0.0
	for d := range hazards {
		h, stay := 1.0, 0.0
		if d < len(table) {
			o := table[d].value * e.hazardFactors[hazardRows[d]] * e.reportFactors[reportRows[d]]
			stay = 1 / (1 + o)
			h = o * stay
		}
		hazards[d], due[d] = h, left*h
		waiting, left, published[d] = waiting+left*h, left*stay, 0
		if data.publishes(row, d) {
			published[d], waiting = waiting, 0
		}
	}
}

func (e *evaluator) expectUndated(s int) {
	state := &e.states[s]
	clear(state.undated)
	for row, cells := range e.series[s].counts {
		for d := range cells {
			state.undated[row+d] += state.expected[row] * state.undatedShare[row] * state.published[row][d]
		}
	}
}
