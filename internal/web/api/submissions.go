package api

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func submissionsEndpoint(s *hub.Snapshot) endpoint {
	return endpoint{
		name: "submissions", summary: "Every version of every team's file, newest round first: when it arrived, and whether it counts.",
		parameters: append(periodParameters("forecast date"), []parameter{
			dateParameter, modelParameter(s),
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
