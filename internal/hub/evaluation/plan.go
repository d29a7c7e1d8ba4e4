package evaluation

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A plan is a protocol that has been held against a hub.
type plan struct {
	*protocol
	*Material
	version Version
	result  Result
	// questions has one for each of the result's findings.
	questions []Question
	groups    []plannedGroup
	// everyone is in some group. computed is the baseline, if it is a built-in model.
	everyone  []string
	computed  models.Nowcaster
	ensembles []string

	filters []filter
	lists   []definition.Exclusions
	// attachments are the exclusion lists, by the names of their copies.
	attachments []File
}

type plannedGroup struct {
	place  yamlfile.At[group]
	strata map[truth.Stratum]bool
	models []string
}

func (m *Material) plan(protocol *protocol, version Version) (*plan, error) {
	p := &plan{protocol: protocol, Material: m, version: version, result: Result{Period: protocol.Period.Value, Metrics: protocol.Metrics.shown(), Seed: protocol.Seed}}
	for _, step := range []func() error{p.chooseModels, p.chooseGroups, p.readExclusions, p.askQuestions} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *plan) chooseModels() (err error) {
	known := p.ModelIDs()
	p.Baseline.Value = cmp.Or(p.Baseline.Value, DefaultBaseline(p.Hub))
	if !slices.Contains(known, p.Baseline.Value) || p.Baseline.Value == builtin.Frozen {
		if p.computed, err = builtin.New(p.Baseline.Value, nil); err != nil {
			return unknown("model", slices.Concat(known, builtin.Names()), p.Baseline)
		}
		known = append(known, p.Baseline.Value)
	}
	named := slices.Clone(p.Models)
	for _, g := range p.Groups {
		named = append(named, g.Value.Models...)
	}
	if p.ensembles = Ensembles(p.Hub, known); p.Ensemble.Given() {
		named, p.ensembles = append(named, p.Ensemble), []string{p.Ensemble.Value}
	}
	for _, model := range named {
		if !slices.Contains(known, model.Value) && slices.Contains(p.Hub.Settings.OwnIDs(), model.Value) {
			return model.Fault(fmt.Sprintf("%s is one of the hub's own models, whose nowcasts are in its record; name that folder with --record", model.Value))
		}
	}
	return unknown("model", known, named...)
}

// DefaultBaseline is the hub's submitted baseline, or else frozen.
func DefaultBaseline(hub *definition.Hub) string { return cmp.Or(hub.Baseline(), builtin.Frozen) }

// Ensembles returns the ensembles among some models: the hub's own in order of preference, and then the submitted ones.
func Ensembles(hub *definition.Hub, ids []string) (ensembles []string) {
	own := hub.Settings.OwnIDs()
	for _, id := range own[:len(hub.Settings.Ensemble.Built())] {
		if slices.Contains(ids, id) {
			ensembles = append(ensembles, id)
		}
	}
	for _, id := range ids {
		if !slices.Contains(own, id) && hub.Settings.Ensemble.IsSubmitted(id) {
			ensembles = append(ensembles, id)
		}
	}
	return ensembles
}

// modelsOf adds the baseline and a named ensemble. Where no model is named, all take part that have a file in the period.
func (p *plan) modelsOf(g group) []string {
	ids := valuesOf(g.Models)
	if len(ids) == 0 {
		ids = valuesOf(p.Models)
	}
	if len(ids) == 0 {
		ids = p.activeIDs(p.Period.Value)
	}
	if ids = append(ids, p.Baseline.Value); p.Ensemble.Given() {
		ids = append(ids, p.Ensemble.Value)
	}
	return slices.Compact(slices.Sorted(slices.Values(ids)))
}

func (p *plan) chooseGroups() error {
	for _, g := range p.Groups {
		if slices.ContainsFunc(p.groups, func(other plannedGroup) bool { return other.place.Value.Name == g.Value.Name }) {
			return g.Fault(fmt.Sprintf("another group is also named %s; rename one", words.Quote(g.Value.Name)))
		}
		strata, err := p.strataOf(g)
		if err != nil {
			return err
		}
		p.groups = append(p.groups, plannedGroup{g, strata, p.modelsOf(g.Value)})
	}
	for _, name := range p.Hub.Groups() {
		if strata := StrataOf(p.Hub, name, p.Hub.Main); len(p.Groups) == 0 && len(strata) > 0 {
			p.groups = append(p.groups, plannedGroup{yamlfile.At[group]{Value: group{Name: name}}, strata, p.modelsOf(group{})})
		}
	}
	for _, g := range p.groups {
		p.everyone = append(p.everyone, g.models...)
		p.result.Groups = append(p.result.Groups, Group{Name: g.place.Value.Name, Strata: len(g.strata), OfHub: !g.place.Given()})
	}
	p.everyone = slices.Compact(slices.Sorted(slices.Values(p.everyone)))
	p.result.Models = p.everyone
	return nil
}

// StrataOf returns those of some strata that are in one of the hub's groups.
func StrataOf(hub *definition.Hub, group string, among []truth.Stratum) map[truth.Stratum]bool {
	strata := map[truth.Stratum]bool{}
	for _, stratum := range among {
		if hub.Group(stratum) == group {
			strata[stratum] = true
		}
	}
	return strata
}

func (p *plan) strataOf(g yamlfile.At[group]) (map[truth.Stratum]bool, error) {
	spec := p.Hub.Spec
	where, err := g.Value.Where.filter(spec, spec.StratumColumns)
	if err != nil {
		return nil, err
	}
	except, err := g.Value.Except.filter(spec, spec.StratumColumns)
	if err != nil {
		return nil, err
	}
	strata := map[truth.Stratum]bool{}
	for _, stratum := range spec.Strata {
		if (where.strata == nil || where.strata[stratum]) && !except.strata[stratum] {
			strata[stratum] = true
		}
	}
	if len(strata) == 0 {
		return nil, g.Fault(fmt.Sprintf("the group %s selects no stratum; widen where or narrow except, so that it has one such as %s",
			words.Quote(g.Value.Name), words.Quote(p.Hub.Main[0].String())))
	}
	return strata, nil
}

func (p *plan) readExclusions() error {
	for _, placed := range p.Exclusions {
		e := placed.Value
		if !e.File.Given() {
			f, err := e.Where.filter(p.Hub.Spec, p.Hub.Spec.Columns())
			if err != nil {
				return err
			}
			p.filters = append(p.filters, f)
			p.result.Exclusions = append(p.result.Exclusions, Exclusion{Reason: e.Reason, Where: e.Where.String()})
			continue
		}
		content, pinned, err := p.readList(e)
		if err != nil {
			return err
		}
		listed := Exclusion{Reason: e.Reason, File: e.File.Value, SHA256: Hash(content), Pinned: pinned}
		p.attachments = append(p.attachments, File{listed.Copy(), content})
		list, err := definition.ReadExclusions(listed.File, p.Hub.Settings.Tables.Apply(listed.File, content), p.Hub.Spec)
		if err != nil {
			return err
		}
		listed.Rows = list.Len()
		p.lists, p.result.Exclusions = append(p.lists, list), append(p.result.Exclusions, listed)
	}
	return nil
}

// readList prefers the list that was committed with the protocol.
func (p *plan) readList(e exclusion) (content []byte, pinned bool, err error) {
	fits := func(content []byte) bool {
		return !e.SHA256.Given() || strings.EqualFold(e.SHA256.Value, Hash(content))
	}
	if content = p.listAt(p.version, e.File.Value); content != nil && fits(content) {
		return content, true, nil
	}
	if content, err = p.ReadList(e.File.Value); err != nil {
		return nil, false, e.File.Fault(err.Error())
	}
	if !fits(content) {
		return nil, false, e.SHA256.Fault(fmt.Sprintf("%s has changed: its SHA-256 is %s; restore it, or amend the protocol", e.File.Value, Hash(content)))
	}
	return content, e.SHA256.Given(), nil
}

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

// Settled reports whether a round is over, by the truth's clock: so that a report depends on the source alone.
// A hub that has only an oracle has no such clock.
func Settled(hub *definition.Hub, date calendar.Date) bool {
	return settledOn(hub, date) <= hub.Truth.Date() || hub.Truth.Date() == 0
}

func settledOn(hub *definition.Hub, date calendar.Date) calendar.Date {
	deadline, _ := hub.Settings.DeadlineOf(date)
	return calendar.Of(deadline) + 1
}

func (p *plan) dates() []calendar.Date {
	dates := slices.Collect(maps.Keys(p.Rounds))
	for _, own := range p.Own {
		dates = append(dates, own.Round)
	}
	slices.Sort(dates)
	return slices.Compact(dates)
}
