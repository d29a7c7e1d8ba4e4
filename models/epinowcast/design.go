package epinowcast

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/formula"
	"github.com/nowcasthub/nowcasthub/internal/latent"
)

// A design is a sparse design matrix with its repeated rows stored once.
type design struct {
	rows  [][]entry
	rowOf []int // by position in the grid
}

type entry struct {
	coefficient int
	weight      float64
}

func (d *design) at(index int) []entry { return d.rows[d.rowOf[index]] }

func newDesign(full [][]entry) design {
	d, known := design{rowOf: make([]int, len(full))}, map[string]int{}
	var key []byte
	for i, row := range full {
		key = key[:0]
		for _, e := range row {
			key = binary.LittleEndian.AppendUint64(binary.AppendUvarint(key, uint64(e.coefficient)), math.Float64bits(e.weight))
		}
		at, seen := known[string(key)]
		if !seen {
			at, known[string(key)] = len(d.rows), len(d.rows)
			d.rows = append(d.rows, row)
		}
		d.rowOf[i] = at
	}
	return d
}

type coefficient struct {
	name string
	// A fixed coefficient has a prior of its own. If it is positive, the coefficient is the logarithm of what the prior is of.
	fixed, positive bool
	prior           Prior
	// level is the stratum whose expected count it sets, or -1. A step is one of a random walk.
	level  int
	isStep bool
}

// mostCoefficients keeps a fit to seconds: the cost grows with the cube of the number that one stratum depends on.
const mostCoefficients = 1500

// everyStratum is the part of the shared coefficients.
const everyStratum = -1

// arrange gives each column its place among the coefficients, and builds the designs.
func (p *problem) arrange(terms []term) error {
	a := arranger{problem: p, scaleOf: make([]int, len(terms))}
	for of, g := range p.grids {
		a.full[of] = make([][]entry, len(p.series)*g.dates*g.delays)
	}
	for i, t := range terms {
		if a.scaleOf[i] = latent.NoScale; t.Random {
			a.scaleOf[i] = len(p.layout.Scales)
			p.layout.Scales = append(p.layout.Scales, latent.Normal(t.prior))
			p.scaleNames = append(p.scaleNames, predictorNames[t.predictor]+"_"+t.Name+"_sd")
		}
	}
	p.layout.Shared, p.dispersion = a.addPart(terms, everyStratum), -1
	if !p.Poisson {
		p.dispersion, p.layout.Shared = len(p.coefficients), append(p.layout.Shared, latent.Block{Size: 1, Scale: latent.NoScale})
		p.coefficients = append(p.coefficients, coefficient{name: "inverse_sqrt_phi", fixed: true, positive: true, prior: p.Priors.Dispersion, level: -1})
	}
	p.shared = len(p.coefficients)
	for s := range p.series {
		p.starts = append(p.starts, len(p.coefficients))
		p.layout.Parts = append(p.layout.Parts, a.addPart(terms, s))
		if n := p.shared + len(p.coefficients) - p.starts[s]; n > mostCoefficients {
			return fmt.Errorf("the formulas give a stratum %d coefficients, and the limit is %d; use fewer terms, or a shorter history", n, mostCoefficients)
		}
	}
	for of := range p.designs {
		p.designs[of] = newDesign(a.full[of])
	}
	return nil
}

type arranger struct {
	*problem
	scaleOf []int // by term
	full    [predictors][][]entry
}

// partOf returns the stratum that alone depends on a column. A random effect with about one column for each stratum
// stays shared, since it is confounded with a shared intercept.
func (a *arranger) partOf(t term, column formula.Column) int {
	g := a.grids[t.predictor]
	first, last := g.stratumOf(column.Rows[0]), g.stratumOf(column.Rows[len(column.Rows)-1])
	if first != last || len(a.series) > 1 && t.Random && !t.Walk && len(t.Columns) <= len(a.series) {
		return everyStratum
	}
	return first
}

// addPart adds a block for each random term, and then one for all fixed ones.
func (a *arranger) addPart(terms []term, part int) (blocks []latent.Block) {
	for _, random := range []bool{true, false} {
		for i, t := range terms {
			before := len(a.coefficients)
			for _, column := range t.Columns {
				if t.Random == random && a.partOf(t, column) == part {
					a.addColumn(t, column, part)
				}
			}
			size, last := len(a.coefficients)-before, len(blocks)-1
			if !random && last >= 0 && blocks[last].Scale == latent.NoScale {
				blocks[last].Size += size
			} else if size > 0 {
				blocks = append(blocks, latent.Block{Size: size, Scale: a.scaleOf[i]})
			}
		}
	}
	return slices.Clip(blocks)
}

func (a *arranger) addColumn(t term, column formula.Column, part int) {
	c := coefficient{name: predictorNames[t.predictor] + "_" + t.Name, fixed: !t.Random, positive: t.positive, prior: t.prior, level: -1, isStep: t.Walk}
	if t.positive {
		c.name = "sdlog_intercept"
	}
	if column.Label != "" {
		c.name += "[" + column.Label + "]"
	}
	if t.Name == "intercept" && (t.predictor == seedLevel || t.predictor == expectation && !a.isRenewal()) {
		c.level = part
	}
	for i, row := range column.Rows {
		a.full[t.predictor][row] = append(a.full[t.predictor][row], entry{len(a.coefficients), column.Values[i]})
	}
	a.coefficients = append(a.coefficients, c)
}
