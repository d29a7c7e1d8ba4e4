package api

import (
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
)

var kindNames = []string{hub.Ensemble: "ensemble", hub.BuiltIn: "built_in", hub.Team: "team", hub.SubmittedEnsemble: "submitted_ensemble"}

func modelsEndpoint(s *hub.Snapshot) endpoint {
	return endpoint{
		name: "models", summary: "The models, with their metadata.",
		parameters: []parameter{modelParameter(s), {name: "kind", kind: text, meaning: "Only these kinds.", choices: kindNames, many: true}},
		columns: []column{
			{"model", text, "The model's id."}, {"kind", text, "Where its nowcasts come from."}, {"name", text, "Its name."}, {"team", text, "Its team."},
			{"methods", text, "Its method in short."}, {"license", text, "The licence of its nowcasts."}, {"website", text, "Its own page."},
			{"rounds", integer, "The number of rounds with a nowcast."}, {"first_round", day, "The first of them."}, {"last_round", day, "The last of them."},
		},
		parts: func(q *query) ([]part, error) {
			var rows [][]string
			for _, model := range s.Models {
				if q.keeps("model", model.ID) && q.keeps("kind", kindNames[model.Kind]) {
					rows = append(rows, modelRow(s, model))
				}
			}
			return []part{listed("models", rows...)}, nil
		},
	}
}

func modelRow(s *hub.Snapshot, model hub.Model) []string {
	var first, last calendar.Date
	rounds, field := s.RoundsOf(model.ID), model.Metadata.Fields.Get
	if len(rounds) > 0 {
		first, last = rounds[0], rounds[len(rounds)-1]
	}
	return []string{
		model.ID, kindNames[model.Kind], field("model_name"), field("team_name"), field("methods"), field("license"), field("website_url"),
		strconv.Itoa(len(rounds)), spellDate(first), spellDate(last),
	}
}
