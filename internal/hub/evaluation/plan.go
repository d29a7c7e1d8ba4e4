package evaluation

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models"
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
