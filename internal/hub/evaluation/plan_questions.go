package evaluation

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

func (p *plan) askQuestions() error {
	for i, a := range p.analyses() {
		question, err := p.questionOf(a.Value)
		if err != nil {
			return err
		}
		planned := Analysis{Name: a.Value.Name, Rule: question.Rule, Gaps: question.Gaps, FirstHorizon: question.FirstHorizon, LastHorizon: question.LastHorizon}
		for j, s := range a.Value.Scales {
			if question.Scale = scoring.Scale(s.Value); question.Scale == round.PerPopulation && len(p.Hub.Population) == 0 {
				return s.Fault("the hub has no populations; add them as files.population, or choose natural or log")
			}
			if slices.Contains(planned.Scales, question.Scale) {
				continue
			}
			if question.Depth, planned.Scales = Tests, append(planned.Scales, question.Scale); i+j == 0 {
				question.Depth = Breakdowns
			}
			p.ask(a.Value.Name, question)
		}
		p.result.Analyses = append(p.result.Analyses, planned)
	}
	p.exploreRules()
	return nil
}

func (p *plan) questionOf(a analysis) (Question, error) {
	first, last := slices.Min(p.Hub.Spec.Horizons), slices.Max(p.Hub.Spec.Horizons)
	q := Question{
		Rule: a.Truth.Value, Metric: p.Metrics[0], FirstHorizon: first, LastHorizon: last, Gaps: a.Gaps,
		Baseline: p.Baseline.Value, Ensembles: p.ensembles, LeastCompleteness: p.MinimumCompleteness,
		Bootstrap: scoring.Bootstrap{Draws: p.Bootstrap.Draws, Block: p.Bootstrap.Block, Seed: p.Seed},
	}
	from, to := *cmp.Or(a.Horizons.Value.From, &first), *cmp.Or(a.Horizons.Value.To, &last)
	if q.FirstHorizon, q.LastHorizon = min(from, to), max(from, to); q.FirstHorizon < first || q.LastHorizon > last {
		return q, a.Horizons.Fault(fmt.Sprintf("the hub has no horizons from %d to %d; choose within {from: %d, to: %d}", from, to, first, last))
	}
	if date, isDated := q.Rule.Date(); isDated && date < p.lastTarget(q.LastHorizon) {
		return q, a.Truth.Fault(fmt.Sprintf("%s is before the last target ends; choose as-of:%s or later", q.Rule, p.lastTarget(q.LastHorizon)))
	}
	return q, nil
}

func (p *plan) lastTarget(horizon int) calendar.Date {
	return p.Hub.Spec.Task(p.Hub.Main[0], p.Period.Value.To, horizon).End
}

func (p *plan) ask(analysis string, question Question) {
	for _, g := range p.groups {
		question.Strata, question.Models = g.strata, g.models
		p.questions, p.result.Findings = append(p.questions, question), append(p.result.Findings, Finding{Analysis: analysis, Group: g.place.Value.Name})
	}
}

// exploreRules repeats the primary analysis under other truth rules, as far as the data reach. They belong to no analysis.
func (p *plan) exploreRules() {
	question, maturity := p.questions[0], p.Hub.Maturity
	question.Depth = Ranking
	asked := map[truth.Rule]bool{}
	for _, q := range p.questions {
		asked[q.Rule] = asked[q.Rule] || q.Scale == question.Scale && q.Gaps == question.Gaps &&
			q.FirstHorizon == question.FirstHorizon && q.LastHorizon == question.LastHorizon
	}
	for _, rule := range []truth.Rule{truth.MaturityRule(maturity / 2), truth.MaturityRule(maturity), truth.MaturityRule(2 * maturity), {}} {
		if question.Rule = rule; !asked[rule] && max(p.satisfiedOn(question), 1) <= p.Hub.Truth.Date() {
			p.ask("", question)
		}
		asked[rule] = true
	}
}

// satisfiedOn returns the date of the first report that gives all of a question's outcomes. It is 0 for a moving rule.
func (p *plan) satisfiedOn(q Question) calendar.Date {
	if steps, is := q.Rule.Maturity(); is {
		return p.Hub.Spec.Step.Add(p.lastTarget(q.LastHorizon), steps)
	}
	date, _ := q.Rule.Date()
	return date
}

// finalOn returns the date of the report with which the results are final, or 0 if they never are, under a moving rule.
func (p *plan) finalOn() calendar.Date {
	if isMoving(p.questions[0].Rule) {
		return 0
	}
	date := settledOn(p.Hub, p.Period.Value.To)
	for i, q := range p.questions {
		if p.result.Findings[i].Analysis != "" {
			date = max(date, p.satisfiedOn(q))
		}
	}
	return date
}
