package findings

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// immatureMark follows a score that can still change.
const immatureMark = "\u2009*"

// table has the standings, with those of the measures that any model has. The parts of WIS have a figure of their own.
func (v View) table(measures []evaluation.Measure) ui.Figure {
	if len(v.Standings) == 0 {
		return ui.Figure{}
	}
	measures = slices.DeleteFunc(slices.Clone(measures), func(m evaluation.Measure) bool {
		return m == evaluation.Dispersion || m == evaluation.Overprediction || m == evaluation.Underprediction ||
			!slices.ContainsFunc(v.Standings, func(s evaluation.Standing) bool { return s.Means[m].Known() })
	})
	t := chart.Table{Columns: []chart.Column{
		chart.TextColumn(v.T("board.model"), "model"), chart.NumberColumn(v.T("board.rank"), "rank"),
		chart.NumberColumn(v.T("board.skill"), "relative_skill", "scaled_relative_skill"),
	}}
	for _, m := range measures {
		t.Columns = append(t.Columns, chart.NumberColumn(v.Measure(m), m.String()))
	}
	t.Columns = append(t.Columns, chart.NumberColumn(v.T("board.mean_rank"), "mean_rank"),
		chart.NumberColumn(v.T("board.completeness"), "completeness", "n", "filled", "immature", "skipped"))
	for _, s := range v.Standings {
		skill := chart.Number(v.Significant(float64(skillOf(s)), 3), float64(s.RelativeSkill), float64(s.ScaledSkill))
		if skill.Class = "strong"; s.Immature > 0 {
			skill.Text += immatureMark
		}
		row := []chart.Cell{v.model(s.Model), v.rank(s), skill}
		for _, m := range measures {
			row = append(row, v.measured(m, s.Means[m]))
		}
		t.Rows = append(t.Rows, append(row, chart.Number(v.Fixed(float64(s.MeanRank), 2), float64(s.MeanRank)), chart.Number(
			v.completeness(s), float64(s.Completeness), float64(s.N), float64(s.Filled), float64(s.Immature), float64(s.Skipped))))
	}
	f := v.figure("scores", v.T("board.table"), v.tableNote())
	f.Table = &t
	return f
}

// completeness rounds down, so that 100% means all.
func (w Words) completeness(s evaluation.Standing) string {
	if s.Completeness < 0.01 {
		return "< " + w.Percent(0.01, 0)
	}
	return w.Percent(math.Floor(100*float64(s.Completeness))/100, 0)
}

func (w Words) rank(s evaluation.Standing) chart.Cell {
	if s.Rank == 0 {
		return chart.Number(locale.NoValue, math.NaN())
	}
	return w.count(s.Rank)
}

func (v View) tableNote() string {
	note := v.T("board.table_note", "metric", v.metric(), "tasks", v.Integer(v.Tasks), "rounds", v.Integer(v.Rounds))
	if v.Baseline != "" {
		note += " " + v.T("board.baseline_note", "baseline", v.Baseline)
	}
	if len(v.Ranked()) < len(v.Standings) {
		note += " " + v.T("board.unranked_note")
	}
	if len(v.Unscored) > 0 {
		note += " " + v.T("board.unscored_note", "models", v.List(v.Unscored, 20), "metric", v.metric())
	}
	if v.Immature > 0 {
		note += " " + v.T("board.immature_note", "share", v.ImmatureShare())
	}
	return note
}

func (v View) means(standings []evaluation.Standing, m evaluation.Measure, colour chart.Colour) chart.Series {
	return chart.Series{
		Label: v.Measure(m), Key: m.String(), Colour: colour,
		Y: numbersOf(standings, func(s evaluation.Standing) evaluation.Number { return s.Means[m] }),
	}
}

// ratios shows each model against the ensemble, with the interval that tells a difference from noise.
func (v View) ratios() ui.Figure {
	tested := slices.DeleteFunc(v.rivals(), func(s evaluation.Standing) bool { return s.Verdict() == evaluation.Untested })
	if len(tested) == 0 {
		return ui.Figure{}
	}
	ratio := v.T("board.ratio", "metric", v.metric())
	t := chart.Table{Columns: []chart.Column{
		chart.TextColumn(v.T("board.model"), "model"), chart.NumberColumn(ratio, "ratio"),
		chart.NumberColumn(v.T("band.95"), "lower", "upper"), chart.NumberColumn(v.T("board.block"), "block"), chart.TextColumn(v.T("board.verdict"), "verdict"),
	}}
	drawn := chart.Intervals{
		Heading: v.T("board.model"), Key: "model", Labels: modelsOf(tested), Axis: chart.Axis{Title: ratio, Key: "ratio", Log: true},
		Rules: []chart.Rule{{At: 1, Label: v.T("board.ensemble")}},
		Series: []chart.Series{{
			Label: ratio, Key: "ratio", Unlabelled: true, Y: numbersOf(tested, func(s evaluation.Standing) evaluation.Number { return s.Ratio }),
			Bands: []chart.Band{{
				Label: v.T("band.95"), Key: "ratio",
				Low:  numbersOf(tested, func(s evaluation.Standing) evaluation.Number { return s.Lower }),
				High: numbersOf(tested, func(s evaluation.Standing) evaluation.Number { return s.Upper }),
			}},
		}},
	}
	for _, s := range tested {
		t.Rows = append(t.Rows, []chart.Cell{
			v.model(s.Model), v.score(s.Ratio), chart.Number(v.Range(v.score(s.Lower).Text, v.score(s.Upper).Text), float64(s.Lower), float64(s.Upper)),
			v.count(s.Block), {Text: v.T("verdict." + verdictKeys[s.Verdict()]), Values: []string{string(s.Verdict())}},
		})
	}
	f := v.figure("ratios", v.T("board.ratios"), v.noise(20)+" "+v.T("board.ratios_note"))
	f.Chart, f.Table, f.Half = drawn, &t, true
	return f
}

// split shows what each model's WIS is made of.
func (v View) split() ui.Figure {
	rivals := slices.DeleteFunc(v.rivals(), func(s evaluation.Standing) bool { return !s.Means[evaluation.WIS].Known() })
	if len(rivals) == 0 {
		return ui.Figure{}
	}
	f := v.figure("split", v.T("board.split"), v.T("board.split_note"))
	f.Half, f.Chart = true, chart.Bars{
		Heading: v.T("board.model"), Key: "model", Labels: modelsOf(rivals), Axis: chart.Axis{Title: v.Measure(evaluation.WIS), Key: "wis"},
		Series: []chart.Series{
			v.means(rivals, evaluation.Overprediction, chart.Orange), v.means(rivals, evaluation.Dispersion, chart.Grey), v.means(rivals, evaluation.Underprediction, chart.Accent),
		},
	}
	return f
}

// coverage shows how often the central intervals held the outcome.
func (v View) coverage() ui.Figure {
	rivals := slices.DeleteFunc(v.rivals(), func(s evaluation.Standing) bool {
		return !s.Means[evaluation.Coverage50].Known() && !s.Means[evaluation.Coverage95].Known()
	})
	if len(rivals) == 0 {
		return ui.Figure{}
	}
	f := v.figure("coverage", v.T("board.coverage"), v.T("board.coverage_note"))
	f.Half, f.Chart = true, chart.Intervals{
		Heading: v.T("board.model"), Key: "model", Labels: modelsOf(rivals),
		Axis:   chart.Axis{Title: v.T("board.outcomes"), Unit: chart.Shares, Range: [2]float64{0, 1}},
		Series: []chart.Series{v.means(rivals, evaluation.Coverage50, chart.Orange), v.means(rivals, evaluation.Coverage95, chart.Accent)},
		Rules:  []chart.Rule{{At: 0.5}, {At: 0.95}},
	}
	return f
}

// calibration has a panel for each model, with the share of outcomes below each of its quantiles.
func (v View) calibration() ui.Figure {
	panels := chart.Multiples{Heading: v.T("board.model"), Key: "model", SharedY: true}
	for _, s := range v.rivals() {
		series := chart.Series{Label: v.T("board.below"), Key: "quantile_coverage", Mark: chart.LineDots, Unlabelled: true}
		for _, c := range s.Calibration {
			series.X, series.Y = append(series.X, c.Level), append(series.Y, float64(c.Quantile))
		}
		if len(series.X) > 0 {
			panels.Panels = append(panels.Panels, chart.Panel{Title: s.Model, XY: chart.XY{
				X:      chart.Axis{Title: v.T("board.level"), Key: "level", Unit: chart.Shares, Range: [2]float64{0, 1}},
				Y:      chart.Axis{Title: v.T("board.below"), Unit: chart.Shares, Range: [2]float64{0, 1}},
				Series: []chart.Series{series}, Rules: []chart.Rule{{Diagonal: true}},
			}})
		}
	}
	if len(panels.Panels) == 0 {
		return ui.Figure{}
	}
	f := v.figure("calibration", v.T("board.calibration"), v.T("board.calibration_note"))
	f.Chart = panels
	return f
}

func (v View) ratioScale(title string) chart.Scale {
	return chart.Scale{Title: title, Key: "ratio", Diverging: true, Centre: 1, Breaks: []float64{0.5, 0.67, 0.8, 0.95, 1.05, 1.25, 1.5, 2}}
}

// pairwise shows every pair of ranked models on the forecasts that both made.
func (v View) pairwise() ui.Figure {
	ids := modelsOf(v.Ranked())
	if len(ids) < 2 {
		return ui.Figure{}
	}
	heat := newHeat(chart.Axis{Title: v.T("board.model"), Key: "model", Names: ids}, chart.Axis{Names: ids}, v.ratioScale(v.T("board.pair_ratio")))
	t := chart.Table{Columns: []chart.Column{
		chart.TextColumn(v.T("board.model"), "model"), chart.TextColumn(v.T("board.against"), "against"), chart.NumberColumn(v.T("board.shared"), "n"),
		chart.NumberColumn(v.T("board.pair_ratio"), "ratio"), chart.NumberColumn("p", "p"), chart.NumberColumn(v.T("board.holm"), "adjusted_p"),
	}}
	for _, p := range v.Pairs {
		t.Rows = append(t.Rows, []chart.Cell{chart.Text(p.Model), chart.Text(p.Against), v.count(p.N), v.score(p.Ratio), v.pValue(p.P), v.pValue(p.AdjustedP)})
		if row, column := slices.Index(ids, p.Model), slices.Index(ids, p.Against); row >= 0 && column >= 0 {
			if heat.Values[row][column], heat.Text[row][column] = float64(p.Ratio), v.Fixed(float64(p.Ratio), 2); p.AdjustedP >= 0.05 {
				heat.Text[row][column] = "(" + heat.Text[row][column] + ")"
			}
		}
	}
	f := v.figure("pairwise", v.T("board.pairwise"), v.T("board.pairwise_note", "metric", v.metric()))
	f.Chart, f.Table = heat, &t
	return f
}

func (v View) pValue(p evaluation.Number) chart.Cell {
	if p < 0.001 {
		return chart.Number("< "+v.Fixed(0.001, 3), float64(p))
	}
	return chart.Number(v.Fixed(float64(p), 3), float64(p))
}

// newHeat returns a matrix without values.
func newHeat(rows, columns chart.Axis, scale chart.Scale) chart.Heat {
	heat := chart.Heat{Rows: rows, Columns: columns, Scale: scale, Matrix: true}
	for range rows.Names {
		heat.Values = append(heat.Values, slices.Repeat([]float64{math.NaN()}, len(columns.Names)))
		heat.Text = append(heat.Text, make([]string, len(columns.Names)))
	}
	return heat
}
