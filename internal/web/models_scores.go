package web

import (
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/scoring"
)

// A standing is a model's line on the leaderboard of one group of strata.
type standing struct {
	evaluation.Standing
	group string
	// relative is its WIS over frozen's on the same forecasts, or NaN.
	relative float64
}

func (s standing) mean(measure evaluation.Measure) float64 { return float64(s.Means[measure]) }

// standings asks for the boards that the page of scores begins with, so that both pages share the work.
func (v *visit) standings(model string) (standings []standing, err error) {
	for _, group := range v.ScoredGroups() {
		board, err := v.Leaderboard(v.request.Context(), hub.BoardQuery{
			Group: group, Rule: v.Hub.TruthRules()[0], Scale: scoring.Natural, Metric: evaluation.WIS, Gaps: evaluation.LeaveGaps,
		})
		if err != nil {
			return nil, err
		}
		if s, isScored := board.Standing(model); isScored {
			standings = append(standings, standing{s, group, float64(board.Ratio(model, builtin.Frozen))})
		}
	}
	return standings, nil
}

func (v *visit) modelScores(standings []standing) ui.Figure {
	t := chart.Table{Columns: []chart.Column{
		chart.TextColumn(v.T("models.strata"), "group"),
		chart.NumberColumn(v.T("models.relative"), "wis_over_frozen"), chart.NumberColumn("WIS", "wis"),
		chart.NumberColumn(v.T("models.coverage_50"), "coverage_50"), chart.NumberColumn(v.T("models.coverage_95"), "coverage_95"),
		chart.NumberColumn(v.T("models.forecasts"), "n"),
	}}
	for _, s := range standings {
		wis, half, most := s.mean(evaluation.WIS), s.mean(evaluation.Coverage50), s.mean(evaluation.Coverage95)
		t.Rows = append(t.Rows, []chart.Cell{
			{Text: v.groupLabel(s.group), Values: []string{s.group}, Link: v.link("/scores", "group", s.group)},
			chart.Number(v.Percent(s.relative, 1), s.relative), chart.Number(v.Significant(wis, 3), wis),
			chart.Number(v.Percent(half, 0), half), chart.Number(v.Percent(most, 0), most), chart.Number(v.Integer(s.N), float64(s.N)),
		})
	}
	rule := v.Hub.TruthRules()[0]
	return ui.Figure{ID: "scores", Title: v.T("models.scores_of", "model", standings[0].Model), Table: &t, Subtitle: v.T("models.scores_note", "label", v.ruleLabel(rule), "rule", rule.String())}
}
