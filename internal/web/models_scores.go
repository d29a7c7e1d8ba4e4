package web

import (
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/scoring"
)

// A standing is a model's mean scores on a board, from the sums that the cycle keeps. Ranks take the whole leaderboard.
type standing struct {
	round.Tally
	mean scoring.Score
	// relative is its WIS over frozen's on the same forecasts.
	relative float64
}

// standings returns a model's on each group of strata, under the hub's main truth rule.
func (v *visit) standings(model string) (standings []standing) {
	for _, group := range v.ScoredGroups() {
		sum := round.Tally{Board: round.Board{Rule: v.Hub.TruthRules()[0], Scale: scoring.Natural, Group: group}, Model: model}
		for _, r := range v.Rounds {
			for _, tally := range r.Tallies {
				if tally.Board == sum.Board && tally.Model == model {
					sum.Merge(tally)
				}
			}
		}
		if sum.N > 0 {
			standings = append(standings, standing{sum, sum.Mean(), sum.Sum.WIS / sum.BaselineWIS})
		}
	}
	return standings
}

func (v *visit) modelScores(standings []standing) ui.Figure {
	t := chart.Table{Columns: []chart.Column{
		chart.TextColumn(v.T("models.strata"), "group"),
		chart.NumberColumn(v.T("models.relative"), "wis_over_frozen"), chart.NumberColumn("WIS", "wis"),
		chart.NumberColumn(v.T("models.coverage_50"), "coverage_50"), chart.NumberColumn(v.T("models.coverage_95"), "coverage_95"),
		chart.NumberColumn(v.T("models.forecasts"), "n"),
	}}
	for _, s := range standings {
		m := s.mean
		t.Rows = append(t.Rows, []chart.Cell{
			{Text: v.groupLabel(s.Group), Values: []string{s.Group}, Link: v.link("/scores", "group", s.Group)},
			chart.Number(v.Percent(s.relative, 1), s.relative), chart.Number(v.Significant(m.WIS, 3), m.WIS),
			chart.Number(v.Percent(m.Coverage50, 0), m.Coverage50), chart.Number(v.Percent(m.Coverage95, 0), m.Coverage95), chart.Number(v.Integer(s.N), float64(s.N)),
		})
	}
	rule := standings[0].Rule
	return ui.Figure{ID: "scores", Title: v.T("models.scores_of", "model", standings[0].Model), Table: &t, Subtitle: v.T("models.scores_note", "label", v.ruleLabel(rule), "rule", rule.String())}
}
