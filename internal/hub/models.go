package hub

import (
	"cmp"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Kind says where a model's nowcasts come from.
type Kind int

// The kinds of model.
const (
	Ensemble Kind = iota
	BuiltIn
	Team
	SubmittedEnsemble
)

// A Model is anything that has nowcasts or metadata.
type Model struct {
	ID       string
	Kind     Kind
	Metadata definition.Metadata
}

func (s *Snapshot) listModels() {
	settings := s.Hub.Settings
	byID := map[string]Model{}
	addSubmitted := func(id string) {
		model := Model{id, Team, s.Hub.Metadata[id]}
		if settings.Ensemble.IsSubmitted(id) {
			model.Kind = SubmittedEnsemble
		}
		byID[id] = model
	}
	for id := range s.Hub.Metadata {
		addSubmitted(id)
	}
	own := map[string]maker{builtin.Frozen: {builtIn: builtin.Frozen}}
	for _, r := range s.Rounds {
		for _, part := range r.parts {
			if part.isOwn {
				own[part.Model] = part.maker
			} else if _, listed := byID[part.Model]; !listed {
				addSubmitted(part.Model)
			}
		}
	}
	for id, maker := range own {
		model := Model{id, BuiltIn, definition.Metadata{Fields: maker.describe(id, settings.Simulated)}}
		if maker.method != "" {
			model.Kind = Ensemble
		}
		byID[id] = model
	}
	preferred := settings.OwnIDs()
	s.Models = slices.SortedFunc(maps.Values(byID), func(a, b Model) int {
		// As unsigned, the -1 of a model that the settings do not name sorts last.
		rank := func(m Model) uint { return uint(slices.Index(preferred, m.ID)) }
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(rank(a), rank(b)), cmp.Compare(a.ID, b.ID))
	})
}

// Model returns the model with an id.
func (s *Snapshot) Model(id string) (Model, bool) {
	if i := slices.IndexFunc(s.Models, func(m Model) bool { return m.ID == id }); i >= 0 {
		return s.Models[i], true
	}
	return Model{}, false
}

var ensembleMethods = map[ensemble.Method]string{
	ensemble.Mean:           "Takes the mean of the members' values, quantile by quantile.",
	ensemble.Median:         "Takes the median of the members' values, quantile by quantile.",
	ensemble.WeightedMean:   "Takes the mean of the members' values by fixed weights, quantile by quantile.",
	ensemble.WeightedMedian: "Takes the median of the members' values by fixed weights, quantile by quantile.",
	ensemble.LinearPool:     "Mixes the members' distributions, so that their disagreement widens its intervals.",
	ensemble.Trained:        "Weighs the members, and widens its intervals, by how recent rounds had turned out at the time.",
}

// A maker is the method of one of the hub's ensembles, or the name of a built-in model. An external program has neither.
type maker struct {
	method  ensemble.Method
	builtIn string
}

func makerOf(output round.Output) maker {
	if output.Ensemble != nil {
		return maker{method: output.Ensemble.Method}
	}
	return maker{builtIn: output.BuiltIn.Model}
}

// describe returns the metadata of one of the hub's own models.
func (m maker) describe(id string, simulated bool) submissions.Metadata {
	method := "A program that the hub's operator runs."
	if m.method != "" {
		method = ensembleMethods[m.method] + " Each round's manifest says who the members were, and why others were not."
	} else if kind, err := builtin.Find(m.builtIn); err == nil {
		method = kind.Method
	}
	metadata := submissions.Metadata{
		{Key: "team_name", Value: "This hub"}, {Key: "model_name", Value: id}, {Key: "methods", Value: method},
	}
	if simulated {
		metadata = append(metadata, submissions.MetadataField{Key: "data_inputs", Value: "Simulated counts"})
	}
	return metadata
}
