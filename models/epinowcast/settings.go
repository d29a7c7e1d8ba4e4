package epinowcast

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/formula"
	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models"
)

// settings are a Model with its defaults filled in and its formulas parsed.
type settings struct {
	Model
	expectation, observation, reference, hazard, report, missing formula.Formula
}

const (
	// The defaults of Draws, Chains and Warmup.
	laplaceDraws, nutsDraws, usualChains, usualWarmup = 1000, 3000, 4, 200
	// fewestInChain are the draws of each chain that its diagnostics need.
	fewestInChain = 25
)

func (s *settings) isRenewal() bool { return len(s.GenerationTime) > 0 }

// Check reports a fault of the settings that shows without any data.
func (m Model) Check() error {
	_, err := m.resolve(calendar.Daily)
	return err
}

func (m Model) resolve(step calendar.Step) (*settings, error) {
	if err := cmp.Or(m.checkNumbers(), m.fillPriors()); err != nil {
		return nil, err
	}
	m.Distribution = cmp.Or(m.Distribution, Lognormal)
	m.fillFormulas(step)
	m.GenerationTime, m.LatentDelay = normalise(m.GenerationTime), normalise(m.LatentDelay)
	if m.LatentDelay == nil {
		m.LatentDelay = []float64{1}
	}
	m.Chains, m.Warmup = cmp.Or(m.Chains, usualChains), cmp.Or(m.Warmup, usualWarmup)
	s := &settings{Model: m}
	for _, f := range []struct {
		name, text string
		parsed     *formula.Formula
	}{
		{"expectation", m.Expectation, &s.expectation}, {"observation", m.Observation, &s.observation}, {"reference", m.Reference, &s.reference},
		{"hazard", m.Hazard, &s.hazard}, {"report", m.Report, &s.report}, {"missing", m.Missing, &s.missing},
	} {
		var err error
		if *f.parsed, err = formula.Parse(f.text); err != nil {
			return nil, fmt.Errorf("%s: %w", f.name, err)
		}
	}
	if s.reference.IsEmpty() {
		s.Distribution = NoDistribution
	}
	switch {
	case s.Distribution == NoDistribution && s.hazard.IsEmpty():
		return nil, errors.New("without a distribution, the delay is not modelled at all; give hazard a formula such as ~ 1 + rw(delay)")
	case s.expectation.IsEmpty():
		return nil, errors.New("the expectation is empty; give it a formula such as ~ 1 + rw(day)")
	}
	return s, nil
}

func (m Model) checkNumbers() error {
	isPMF := func(weights []float64) bool {
		return len(weights) == 0 || slices.Min(weights) >= 0 && slices.Max(weights) > 0 && !math.IsInf(slices.Max(weights), 1)
	}
	// A Laplace fit that fails goes on to NUTS, so the chains count for both.
	draws, chains := cmp.Or(m.Draws, nutsDraws), cmp.Or(m.Chains, usualChains)
	switch {
	case min(m.MaxDelay, m.History, m.Draws, m.Chains, m.Warmup) < 0:
		return errors.New("max_delay, history, draws, chains and warmup must not be negative")
	case !slices.Contains([]Distribution{"", Lognormal, Gamma, LogLogistic, NoDistribution}, m.Distribution):
		return fmt.Errorf("%q is not a distribution; write lognormal, gamma, loglogistic or none", m.Distribution)
	case !isPMF(m.GenerationTime) || !isPMF(m.LatentDelay):
		return errors.New("the weights of the generation time and the latent delay must not be negative, or all zero")
	case len(m.LatentDelay) > 0 && len(m.GenerationTime) == 0:
		return errors.New("a latent delay belongs to the renewal model; give generation_time too")
	case len(slices.Compact(slices.Sorted(slices.Values(m.NoReports)))) >= 7:
		return errors.New("no_reports has every weekday; leave at least one for reports")
	case draws/chains < fewestInChain:
		return fmt.Errorf("%d draws are too few for %s; ask for at least %d", draws, words.Count(chains, "chain"), fewestInChain*chains)
	}
	return nil
}

func (m *Model) fillFormulas(step calendar.Step) {
	reference, byWeekday := "~ 1 + (1 | day_of_week) + rw(week)", "~ (1 | day_of_week)"
	if step == calendar.Weekly {
		reference, byWeekday = "~ 1", "~ 1"
	}
	if m.Joint {
		reference += " + (1 | .group)"
	}
	if len(m.GenerationTime) > 0 {
		m.Observation = cmp.Or(m.Observation, byWeekday)
	}
	if m.Distribution == NoDistribution {
		m.Hazard = cmp.Or(m.Hazard, "~ 1 + rw(delay)")
	}
	m.Expectation, m.Observation = cmp.Or(m.Expectation, "~ 1 + rw(day, by = .group)"), cmp.Or(m.Observation, "~ 1")
	m.Reference, m.Report = cmp.Or(m.Reference, reference), cmp.Or(m.Report, byWeekday)
	m.Hazard, m.Missing = cmp.Or(m.Hazard, "~ 0"), cmp.Or(m.Missing, "~ 1")
}

func (m *Model) fillPriors() error {
	p, standard, expectationSD := &m.Priors, Prior{0, 1}, Prior{0, 1}
	if len(m.GenerationTime) > 0 {
		expectationSD = Prior{0, 0.1}
	}
	for _, each := range []struct {
		given *Prior
		usual Prior
	}{
		{&p.Meanlog, Prior{1, 1}}, {&p.Sdlog, Prior{0.5, 1}}, {&p.LogRt, Prior{0, 0.5}}, {&p.Expectation, standard}, {&p.Hazard, standard},
		{&p.Missing, standard}, {&p.Effect, standard}, {&p.ExpectationSD, expectationSD}, {&p.EffectSD, standard}, {&p.Dispersion, standard},
	} {
		prior := cmp.Or(*each.given, each.usual)
		if prior.SD <= 0 || !stats.IsFinite(prior.Mean+prior.SD) {
			return fmt.Errorf("normal(%v, %v) is not a prior; give a finite mean and a positive sd", prior.Mean, prior.SD)
		}
		*each.given = prior
	}
	return nil
}

// recentReports marks which of the newest report dates had a report of any stratum, newest first.
func recentReports(request models.Request) (reported []bool) {
	silent := reporting.Silent(request.Truth, 70, request.MaxDelay())
	reported = make([]bool, len(silent))
	for _, stratum := range request.Truth.Strata() {
		t := request.Truth.Triangle(stratum, len(silent), 0)
		for date := range reported {
			reported[date] = reported[date] || t.Reported(date) && !silent[date]
		}
	}
	slices.Reverse(reported)
	return reported
}

// settle fills in the defaults that depend on the data. Daily counts that are reported about weekly cannot tell weekdays
// apart, so they get the formulas of weekly ones.
func (m Model) settle(request models.Request) (*settings, error) {
	reported, rhythm, wanted := recentReports(request), request.Truth.Step(), 30
	if rhythm == calendar.Weekly {
		wanted = 26
	}
	if 3*len(slices.DeleteFunc(slices.Clone(reported), func(is bool) bool { return !is })) < len(reported) {
		rhythm = calendar.Weekly
	}
	m.MaxDelay = cmp.Or(m.MaxDelay, max(request.MaxDelay(), 1))
	if m.History == 0 {
		// Past the longest delay, the history holds as many more reports as are wanted.
		for m.History = m.MaxDelay; len(reported) > 0 && wanted > 0; reported = reported[1:] {
			m.History, wanted = m.History+1, wanted-indicator(reported[0])
		}
	}
	return m.resolve(rhythm)
}

func normalise(weights []float64) (scaled []float64) {
	sum := 0.0
	for _, weight := range weights {
		sum += weight
	}
	for _, weight := range weights {
		scaled = append(scaled, weight/sum)
	}
	return scaled
}
