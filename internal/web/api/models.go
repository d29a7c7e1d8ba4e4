package api

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

var kindNames = []string{hub.Ensemble: "ensemble", hub.BuiltIn: "built_in", hub.Team: "team", hub.SubmittedEnsemble: "submitted_ensemble"}

func models(s *hub.Snapshot) endpoint {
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
	rounds, field := 0, model.Metadata.Fields.Get
	for _, r := range s.Rounds {
		if _, has := s.Find(r.Date, model.ID); has {
			rounds, first, last = rounds+1, cmp.Or(first, r.Date), r.Date
		}
	}
	return []string{
		model.ID, kindNames[model.Kind], field("model_name"), field("team_name"), field("methods"), field("license"), field("website_url"),
		strconv.Itoa(rounds), spellDate(first), spellDate(last),
	}
}

func files(s *hub.Snapshot) endpoint {
	return endpoint{
		name: "submissions", summary: "Every version of every team's file, newest round first: when it arrived, and whether it counts.",
		parameters: append(periodParameters("forecast date"), []parameter{
			{name: "date", kind: day, meaning: "Only the rounds with these forecast dates.", many: true}, modelParameter(s),
			{name: "status", kind: text, meaning: "Only these statuses.", many: true, choices: words.Names([]round.Status{round.Counted, round.Retrospective, round.Invalid, round.Replaced, round.Withdrawn})},
		}...),
		columns: []column{
			{"model", text, "The model's id."}, {"forecast_date", day, "The round."}, {"path", text, "Its path in the source."},
			{"status", text, "What became of it."}, {"late", boolean, "Whether it came after its deadline."}, {"arrived", moment, "When it arrived."},
			{"commit", text, "The commit that brought it."}, {"sha256", text, "The hash of its content."}, {"rows", integer, "Its number of values."},
			{"findings", text, "Its errors, warnings and notes, one to a line."},
		},
		parts: func(q *query) ([]part, error) {
			// One part, since a hub has few files beside its values, and none must be read.
			var rows [][]string
			add := func(verdicts []round.Verdict) {
				for _, v := range verdicts {
					if q.keeps("model", v.Model) && q.keeps("status", string(v.Status)) && q.inPeriod(v.Round) && q.keeps("date", v.Round.String()) {
						rows = append(rows, []string{
							v.Model, spellDate(v.Round), v.Path, string(v.Status), strconv.FormatBool(v.Late), spellTime(v.Arrived), v.Commit, v.Blob,
							strconv.Itoa(v.Rows), spellFindings(v.Findings),
						})
					}
				}
			}
			add(s.Strays)
			for _, r := range slices.Backward(s.Rounds) {
				add(r.Verdicts)
			}
			return []part{listed("files", rows...)}, nil
		},
	}
}

func spellFindings(findings submissions.Findings) string {
	var lines []string
	for _, f := range findings {
		place := ""
		if f.Line > 0 {
			place = ", line " + strconv.Itoa(f.Line)
		}
		lines = append(lines, string(f.Severity)+" "+string(f.Check)+place+": "+f.Message)
	}
	return strings.Join(lines, "\n")
}
