package api

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

func scoresEndpoint(s *hub.Snapshot) endpoint {
	var metrics []string
	for _, m := range evaluation.RankingMeasures() {
		metrics = append(metrics, m.String())
	}
	columns := []column{{"group", text, "The group of strata."}, {"truth", text, "The truth rule."}, {"scale", text, "The scale."}}
	for _, name := range evaluation.StandingColumns(evaluation.Measures()) {
		c := column{name, number, "As in a report's overall.csv."}
		if slices.Contains([]string{"model", "ensemble", "verdict"}, name) {
			c.kind = text
		}
		columns = append(columns, c)
	}
	return endpoint{
		name: "scores", summary: "The leaderboard: each model's mean scores, relative skill and rank in each group of strata.", columns: columns,
		parameters: append(periodParameters("forecast date"), []parameter{
			modelParameter(s),
			{name: "group", kind: text, meaning: "Only these groups of strata.", choices: s.ScoredGroups(), many: true},
			{name: "truth", kind: text, meaning: "The truth rule: latest, as-of:DATE, maturity:N or oracle. By default, the hub's first."},
			{name: "scale", kind: text, meaning: "natural by default.", choices: words.Names(evaluation.Scales())},
			{name: "metric", kind: text, meaning: "What ranks the models; wis by default.", choices: metrics},
			{name: "gaps", kind: text, meaning: "What becomes of a task that a model did not answer in time.", choices: words.Names(evaluation.Treatments())},
			horizonParameter(s, false),
		}...),
		parts: func(q *query) (parts []part, err error) {
			asked, err := boardQuery(s, q)
			for _, group := range s.ScoredGroups() {
				if q.keeps("group", group) {
					parts = append(parts, part{group, scoreRows(s, q, group, asked)})
				}
			}
			return parts, err
		},
	}
}

func boardQuery(s *hub.Snapshot, q *query) (asked hub.BoardQuery, err error) {
	asked = hub.BoardQuery{
		From: q.date("from"), To: q.date("to"), Scale: cmp.Or(scoring.Scale(q.text("scale")), scoring.Natural),
		Gaps: cmp.Or(evaluation.Gaps(q.text("gaps")), evaluation.LeaveGaps),
	}
	if horizon, err := strconv.Atoi(q.text("horizon")); err == nil {
		asked.Horizon = &horizon
	}
	if asked.Rule, err = truth.ParseRule(cmp.Or(q.text("truth"), s.Hub.TruthRules()[0].String())); err != nil {
		return asked, badRequest("truth: %v", err)
	}
	return asked, asked.Metric.UnmarshalText([]byte(cmp.Or(q.text("metric"), evaluation.WIS.String())))
}

// scoreRows compares all models, whichever of them are asked for: a model's skill does not depend on the query.
func scoreRows(s *hub.Snapshot, q *query, group string, asked hub.BoardQuery) func(context.Context, func([]string) bool) error {
	asked.Group = group
	return func(ctx context.Context, yield func([]string) bool) error {
		board, err := s.Leaderboard(ctx, asked)
		for _, standing := range board.Standings {
			cells := append([]string{group, asked.Rule.String(), string(asked.Scale)}, board.Cells(standing, evaluation.Measures())...)
			for i, cell := range cells[4:] {
				if cell == "NA" {
					cells[4+i] = ""
				}
			}
			if q.keeps("model", standing.Model) && !yield(cells) {
				break
			}
		}
		return err
	}
}
