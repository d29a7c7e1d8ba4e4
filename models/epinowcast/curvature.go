package epinowcast

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"

	"gonum.org/v1/gonum/floats"

	"github.com/nowcasthub/nowcasthub/internal/latent"
)

// AddCurvature adds the Gauss-Newton matrix: Σ w g gᵀ over the counts, with g the gradient of a count's log mean.
func (e *evaluator) AddCurvature(coefficients []float64, parts []latent.Triangle) {
	e.forward(coefficients, false)
	for s, triangle := range parts {
		c := curver{evaluator: e, stratum: s, triangle: triangle}
		c.addStratum()
		for i := range triangle {
			if at := c.coefficientAt(i); e.coefficients[at].fixed && (s == 0 || i >= e.shared) {
				triangle[i][i] += e.coefficients[at].priorCurvature(coefficients[at])
			}
		}
	}
	if e.dispersion >= 0 {
		parts[0][e.dispersion][e.dispersion] += e.dispersionCurvature()
	}
}

// priorCurvature of a logarithm is kept from vanishing far down its tail.
func (c *coefficient) priorCurvature(x float64) float64 {
	if !c.positive {
		return 1 / (c.prior.SD * c.prior.SD)
	}
	natural := math.Exp(x)
	return max(natural*(2*natural-c.prior.Mean)/(c.prior.SD*c.prior.SD), 1)
}

// dispersionCurvature differences the derivative by log(1/√φ). In expectation φ is independent of the means, so the rest of
// its row stays zero.
func (e *evaluator) dispersionCurvature() float64 {
	const step = 0.02
	slopeAt := func(shift float64) float64 {
		counts := countModel{u: (e.counts.u-leastDispersion)*math.Exp(2*shift) + leastDispersion, product: 1}
		for s := range e.series {
			e.eachCount(s, func(_, _ int, y, mean float64) { counts.add(y, mean) })
		}
		_, slope := counts.total(e.tally)
		return slope
	}
	below, above := slopeAt(-step), slopeAt(step)
	return max((below-above)/(2*step), math.Abs(below+above)/2)
}

// undatedRow stands in for the row of cases without a reference date.
const undatedRow = -1

// eachCount visits the counts of a stratum's likelihood, with their means.
func (e *evaluator) eachCount(s int, visit func(row, date int, y, mean float64)) {
	data, state := &e.series[s], &e.states[s]
	for row, cells := range data.counts {
		for d, y := range cells {
			if data.publishes(row, d) {
				visit(row, row+d, y, state.expected[row]*(1-state.undatedShare[row])*state.published[row][d])
			}
		}
		if e.fitsUndated(data, row) {
			visit(undatedRow, row, data.undated[row], state.undated[row])
		}
	}
}

// The first directions in which a row's means can move; the coefficients of hazard and report follow.
const (
	alongLevel = iota
	alongMissing
	alongMeanlog
	alongLogSdlog
	rowDirections
)

// A curver sums one stratum's curvature. A row's cells move in only a few directions, so it sums their outer products in
// those, and maps the sum to the coefficients once for each row.
type curver struct {
	*evaluator
	stratum  int
	triangle latent.Triangle

	// directions has the coefficients that make each direction, and directionOf that of each coefficient of hazard and report.
	directions  [][]entry
	directionOf []int
	products    [][]float64
	// survival is the gradient of the log probability of not being due yet, and waiting that of what is due but unpublished.
	survival, waiting, dense []float64
	// undated has the gradient of each report date's undated cases.
	undated [][]float64
}

func (c *curver) place(coefficient int) int {
	if coefficient < c.shared {
		return coefficient
	}
	return coefficient - c.starts[c.stratum] + c.shared
}

func (c *curver) coefficientAt(place int) int {
	if place < c.shared {
		return place
	}
	return place + c.starts[c.stratum] - c.shared
}

func (c *curver) entries(of predictor, row int) []entry {
	return c.designs[of].at(c.grids[of].at(c.stratum, row))
}

func (c *curver) scatter(dense []float64, weight float64, entries []entry) {
	for _, e := range entries {
		dense[c.place(e.coefficient)] += weight * e.weight
	}
}

func (c *curver) findDirections() {
	c.directions, c.directionOf = make([][]entry, rowDirections), make([]int, len(c.triangle))
	for _, of := range []predictor{hazard, report} {
		g, seen := c.grids[of], make([]bool, len(c.designs[of].rows))
		for _, row := range c.designs[of].rowOf[g.at(c.stratum, 0):g.at(c.stratum, c.observed)] {
			for i := 0; !seen[row] && i < len(c.designs[of].rows[row]); i++ {
				if e := c.designs[of].rows[row][i]; c.directionOf[c.place(e.coefficient)] == 0 {
					c.directionOf[c.place(e.coefficient)], c.directions = len(c.directions), append(c.directions, []entry{{e.coefficient, 1}})
				}
			}
			seen[row] = true
		}
	}
	n := len(c.directions)
	c.products, c.survival, c.waiting, c.dense = stats.Matrix(n, n), make([]float64, n), make([]float64, n), make([]float64, len(c.triangle))
}

func (c *curver) addStratum() {
	c.findDirections()
	var jacobian [][]float64
	if c.isRenewal() {
		jacobian = c.renewalJacobian()
	}
	if c.hasUndated {
		c.undated = stats.Matrix(c.observed, len(c.triangle))
	}
	for row := range c.observed {
		level := slices.Clone(c.entries(observation, row))
		if !c.isRenewal() {
			level = append(level, c.entries(expectation, row)...)
		}
		for i := 0; c.isRenewal() && i < len(c.triangle); i++ {
			if jacobian[row][i] != 0 {
				level = append(level, entry{c.coefficientAt(i), jacobian[row][i]})
			}
		}
		c.directions[alongLevel], c.directions[alongMissing] = level, c.entries(missing, row)
		c.directions[alongMeanlog], c.directions[alongLogSdlog] = c.entries(meanlog, row), c.entries(logSdlog, row)
		c.sumRow(row)
		c.mapRow()
	}
	data, state := &c.series[c.stratum], &c.states[c.stratum]
	for date, gradient := range c.undated {
		if mean := state.undated[date] + leastMean; c.fitsUndated(data, date) {
			addOuter(c.triangle, c.counts.curvature(data.undated[date], mean)/(mean*mean), gradient)
		}
	}
}

func addOuter(lower [][]float64, weight float64, v []float64) {
	for i, x := range v {
		if x *= weight; x != 0 {
			row := lower[i][:i+1]
			for j, y := range v[:i+1] {
				row[j] += x * y
			}
		}
	}
}

// addLogit adds the gradient of the logit hazard at a cell.
func (c *curver) addLogit(v []float64, weight float64, row, d int) {
	table, hazardRows, reportRows := c.rowTerms(c.stratum, row)
	if d >= len(table) {
		return
	}
	v[alongMeanlog] += weight * table[d].byMeanlog
	v[alongLogSdlog] += weight * table[d].byLogSdlog
	for _, entries := range [2][]entry{c.designs[hazard].rows[hazardRows[d]], c.designs[report].rows[reportRows[d]]} {
		for _, e := range entries {
			v[c.directionOf[c.place(e.coefficient)]] += weight * e.weight
		}
	}
}

func (c *curver) sumRow(row int) {
	data, state := &c.series[c.stratum], &c.states[c.stratum]
	share := state.undatedShare[row]
	clear(c.survival)
	for d, y := range data.counts[row] {
		h, due, published := state.hazards[row][d], state.due[row][d], state.published[row][d]
		floats.AddScaled(c.waiting, due, c.survival)
		c.addLogit(c.waiting, due*(1-h), row, d)
		c.addLogit(c.survival, -h, row, d)
		if !data.publishes(row, d) {
			continue
		}
		if mean := state.expected[row] * published; mean > leastMean {
			floats.Scale(1/published, c.waiting)
			c.waiting[alongLevel], c.waiting[alongMissing] = 1, -share
			addOuter(c.products, c.counts.curvature(y, mean*(1-share)), c.waiting)
			c.waiting[alongMissing] = 1 - share
			for a := 0; c.fitsUndated(data, row+d) && a < len(c.waiting); a++ {
				c.scatter(c.undated[row+d], mean*share*c.waiting[a], c.directions[a])
			}
		}
		clear(c.waiting)
	}
}

func (c *curver) mapRow() {
	for a, direction := range c.directions {
		if len(direction) == 0 || c.products[a][a] == 0 {
			continue
		}
		clear(c.dense)
		for b, other := range c.directions {
			c.scatter(c.dense, c.products[max(a, b)][min(a, b)], other)
		}
		for _, e := range direction {
			row := c.triangle[c.place(e.coefficient)]
			floats.AddScaled(row, e.weight, c.dense[:len(row)])
		}
	}
	for _, row := range c.products {
		clear(row)
	}
}
