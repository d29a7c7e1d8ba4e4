package api

import (
	"context"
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
		parts: func(q *query) (parts []part, err error) {
			files := s.Files(func(f hub.File) bool {
				return q.keeps("model", f.Model) && q.keeps("status", string(f.Status)) && q.inPeriod(f.Round) && q.keeps("date", f.Round.String())
			})
			for some := range slices.Chunk(files, defaultRows) {
				parts = append(parts, part{strconv.Itoa(len(parts)), fileRows(s, some)})
			}
			return parts, nil
		},
	}
}

func fileRows(s *hub.Snapshot, files []hub.File) func(context.Context, func([]string) bool) error {
	return func(_ context.Context, yield func([]string) bool) error {
		verdicts, err := s.Verdicts(files)
		for _, v := range verdicts {
			if !yield([]string{
				v.Model, spellDate(v.Round), v.Path, string(v.Status), strconv.FormatBool(v.Late), spellTime(v.Arrived), v.Commit, v.Blob,
				strconv.Itoa(v.Rows), spellFindings(v.Findings),
			}) {
				break
			}
		}
		return err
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
