package epinowcast

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/formula"
	"github.com/nowcasthub/nowcasthub/internal/latent"
	"github.com/nowcasthub/nowcasthub/models"
)

// A predictor is one of the model's linear predictors.
type predictor int

const (
	expectation predictor = iota // log expected count, or log Rt
	observation                  // log factor on the expected count
	meanlog
	logSdlog
	hazard
	report
	missing
	seedLevel  // log infections just before the renewal model starts
	seedGrowth // their growth rate until then
	predictors
)

var predictorNames = [predictors]string{
	"expectation", "observation", "meanlog", "log_sdlog", "hazard", "report", "missing", "seed_level", "seed_growth",
}

// A problem is one fit's data and design. It does not change once built, so chains share it.
type problem struct {
	*settings
	request   models.Request
	series    []series
	firstDate calendar.Date
	// observed is the number of rows up to the forecast date; rows includes those that are forecast.
	observed, rows int
	hasUndated     bool
	tally          tally
	// levels are the logarithms of each stratum's first count plus 1, which centre its expectation.
	levels []float64

	grids   [predictors]grid
	designs [predictors]design
	// delays are the distinct pairs of rows of the designs of meanlog and logSdlog, and delayOf has that of each row.
	delays  []delayRow
	delayOf []int

	layout       latent.Layout
	coefficients []coefficient
	scaleNames   []string
	shared       int   // the number of shared coefficients
	starts       []int // where each stratum's own begin
	dispersion   int   // the position of log(1/√φ), or -1
}

type delayRow struct {
	meanlog, logSdlog int
	// fitted is the number of delays that the likelihood needs.
	fitted int
}

func newProblem(s *settings, request models.Request, all []series) (*problem, error) {
	p := &problem{settings: s, request: request, series: all, observed: len(all[0].counts)}
	p.firstDate = request.Truth.Step().Add(request.Truth.LastReference(), 1-p.observed)
	p.rows = p.observed + max(slices.Max(request.Horizons), 0)
	for _, data := range all {
		p.levels = append(p.levels, math.Log(floats.Sum(data.counts[0])+1))
		p.hasUndated = p.hasUndated || slices.ContainsFunc(data.undated[min(s.MaxDelay, p.observed):], func(n float64) bool { return n > 0 })
	}
	lead := len(s.LatentDelay) - 1
	byRow, once := grid{0, p.rows, 1}, grid{0, 1, 1}
	p.grids = [predictors]grid{
		expectation: {-lead, p.rows + lead, 1}, observation: byRow, meanlog: byRow, logSdlog: byRow, missing: byRow,
		hazard: {0, p.rows, max(s.MaxDelay, 2)}, report: {0, p.rows + s.MaxDelay, 1}, seedLevel: once, seedGrowth: once,
	}
	terms, err := p.terms()
	if err != nil {
		return nil, err
	}
	if err := p.arrange(terms); err != nil {
		return nil, err
	}
	p.tally = p.tallyCounts()
	p.findDelays()
	return p, nil
}

// A term is an effect within a predictor, with its prior: that of its scale, if it is random.
type term struct {
	formula.Effect
	predictor predictor
	prior     Prior
	positive  bool
}

func (p *problem) terms() (terms []term, err error) {
	priors := p.Priors
	intercept := func(of predictor, prior Prior, byStratum bool) {
		terms = append(terms, term{p.intercept(p.grids[of], byStratum), of, prior, of == logSdlog})
	}
	effects := func(of predictor, key string, f formula.Formula, scale Prior) {
		found, fault := f.Effects(p.frame(p.grids[of]))
		if fault != nil && err == nil {
			err = fmt.Errorf("%s: %w", key, fault)
		}
		for _, effect := range found {
			if terms = append(terms, term{effect, of, priors.Effect, false}); effect.Random {
				terms[len(terms)-1].prior = scale
			}
		}
	}
	effects(expectation, "expectation", p.expectation, priors.ExpectationSD)
	if p.isRenewal() {
		intercept(seedLevel, priors.Expectation, true)
		intercept(seedGrowth, Prior{0, 0.1 * math.Sqrt(float64(p.request.Truth.Step()))}, true)
		if p.expectation.Intercept {
			intercept(expectation, priors.LogRt, true)
		}
	} else {
		intercept(expectation, priors.Expectation, true)
	}
	effects(observation, "observation", p.observation, priors.EffectSD)
	effects(report, "report", p.report, priors.EffectSD)
	effects(hazard, "hazard", p.hazard, priors.EffectSD)
	if p.hazard.Intercept {
		intercept(hazard, priors.Hazard, false)
	}
	if p.Distribution != NoDistribution {
		effects(meanlog, "reference", p.reference, priors.EffectSD)
		effects(logSdlog, "reference", p.reference, priors.EffectSD)
		intercept(meanlog, priors.Meanlog, false)
		intercept(logSdlog, priors.Sdlog, false)
	}
	if p.hasUndated {
		effects(missing, "missing", p.missing, priors.EffectSD)
		intercept(missing, priors.Missing, false)
	}
	return terms, err
}

func (p *problem) intercept(g grid, byStratum bool) formula.Effect {
	effect := formula.Effect{Name: "intercept"}
	for s, data := range p.series {
		if s == 0 || byStratum {
			effect.Columns = append(effect.Columns, formula.Column{})
		}
		column := &effect.Columns[len(effect.Columns)-1]
		if byStratum && len(p.series) > 1 {
			column.Label = stratumLabel(data.stratum)
		}
		for i := range g.dates * g.delays {
			column.Rows, column.Values = append(column.Rows, g.at(s, g.first)+i), append(column.Values, 1)
		}
	}
	return effect
}

// findDelays lets rows with the same parameters share one table of the delay distribution.
func (p *problem) findDelays() {
	known := map[[2]int]int{}
	for i := range len(p.series) * p.rows {
		key := [2]int{p.designs[meanlog].rowOf[i], p.designs[logSdlog].rowOf[i]}
		at, seen := known[key]
		if !seen {
			at, known[key] = len(p.delays), len(p.delays)
			p.delays = append(p.delays, delayRow{meanlog: key[0], logSdlog: key[1]})
		}
		if p.delayOf = append(p.delayOf, at); i%p.rows < p.observed {
			p.delays[at].fitted = max(p.delays[at].fitted, len(p.series[i/p.rows].counts[i%p.rows]))
		}
	}
}

// start is a point from which the search for the mode is short: each stratum at its mean count.
func (p *problem) start() []float64 {
	start := make([]float64, len(p.coefficients))
	for i, c := range p.coefficients {
		switch {
		case c.positive:
			start[i] = math.Log(max(c.prior.Mean, 0) + 0.5*c.prior.SD)
		case c.level >= 0:
			sum := 1.0
			for _, cells := range p.series[c.level].counts {
				sum += floats.Sum(cells)
			}
			start[i] = math.Log(sum/float64(p.observed)) - p.levels[c.level]
		case c.fixed:
			start[i] = c.prior.Mean
		}
	}
	return start
}
