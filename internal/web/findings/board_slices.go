package findings

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// mostLines is how many models' lines can be told apart, besides the ensemble's and the baseline's.
const mostLines = 9

// charted returns the models that get a line, with the ensemble last, so that it is drawn on top.
func (v View) charted() (ids []string) {
	for _, s := range v.rivals() {
		if s.Model != v.Ensemble && len(ids) < mostLines {
			ids = append(ids, s.Model)
		}
	}
	if v.Ensemble != "" {
		ids = append(ids, v.Ensemble)
	}
	return ids
}

func cellOf(slice evaluation.Slice, model string) evaluation.Cell {
	if i := slices.IndexFunc(slice.Cells, func(c evaluation.Cell) bool { return c.Model == model }); i >= 0 {
		return slice.Cells[i]
	}
	nan := evaluation.Number(math.NaN())
	return evaluation.Cell{Mean: nan, ScaledSkill: nan, Coverage50: nan, Coverage95: nan}
}

// axisOf returns the horizontal axis of a column of tasks, and the place of each slice on it.
func (v View) axisOf(column string, all []evaluation.Slice) (axis chart.Axis, places []float64) {
	axis = chart.Axis{Title: v.T("slice." + column), Key: column, Unit: chart.Dates}
	for i, slice := range all {
		switch column {
		case submissions.HorizonColumn:
			horizon, _ := strconv.Atoi(slice.Value) // the board wrote it
			axis.Unit, axis.Title, places = chart.Whole, v.T("slice.steps."+v.Step.String()), append(places, float64(horizon))
		case evaluation.WeekdayColumn:
			day := time.Sunday
			for day < time.Saturday && day.String() != slice.Value {
				day++
			}
			axis.Unit, axis.Names, places = chart.Numbers, append(axis.Names, v.ShortWeekday(day)), append(places, float64(i))
		default:
			date, _ := calendar.Parse(slice.Value) // the board wrote it
			places = append(places, float64(date))
		}
	}
	return axis, places
}

func (v View) lines(column string, ids []string, y chart.Axis, of func(evaluation.Cell) evaluation.Number) chart.XY {
	all := v.By(column)
	x, places := v.axisOf(column, all)
	xy := chart.XY{X: x, Y: y}
	for _, id := range ids {
		series := v.Palette.series(v.Board, id)
		if series.X = places; len(places) <= 8 {
			series.Mark = chart.LineDots
		}
		for _, slice := range all {
			series.Y = append(series.Y, float64(of(cellOf(slice, id))))
		}
		if slices.ContainsFunc(series.Y, func(y float64) bool { return !math.IsNaN(y) }) {
			xy.Series = append(xy.Series, series)
		}
	}
	return xy
}

// along shows the models' mean scores by horizon, forecast date, target end date or weekday.
func (v View) along(column string) ui.Figure {
	y := chart.Axis{Title: v.T("slice.mean", "metric", v.metric())}
	xy := v.lines(column, v.charted(), y, func(c evaluation.Cell) evaluation.Number { return c.Mean })
	if len(xy.Series) == 0 {
		return ui.Figure{}
	}
	least, most := math.Inf(1), 0.0
	for _, series := range xy.Series {
		for _, y := range series.Y {
			if !math.IsNaN(y) {
				least, most = min(least, y), max(most, y)
			}
		}
	}
	if xy.Y.Log = least > 0 && most > 15*least; xy.Y.Log {
		xy.Y.Title = v.T("slice.log", "title", xy.Y.Title)
	}
	f := v.figure("by-"+strings.ReplaceAll(column, "_", "-"), v.T("slice.titles."+column, "metric", v.metric()), v.T("slice.notes."+column))
	if f.Chart = xy; len(v.charted()) < len(v.rivals()) {
		f.Note += " " + v.T("slice.best_only", "n", v.Integer(mostLines))
	}
	return f
}

// coverageByHorizon shows where intervals are too narrow.
func (v View) coverageByHorizon() ui.Figure {
	y := chart.Axis{Title: v.Measure(evaluation.Coverage95), Unit: chart.Shares, Range: [2]float64{0, 1}}
	xy := v.lines(submissions.HorizonColumn, v.charted(), y, func(c evaluation.Cell) evaluation.Number { return c.Coverage95 })
	if len(xy.Series) == 0 {
		return ui.Figure{}
	}
	xy.Rules = []chart.Rule{{At: 0.95}}
	f := v.figure("coverage-by-horizon", v.T("slice.coverage"), v.T("board.coverage_note"))
	f.Chart, f.Half = xy, true
	return f
}

// across shows the models' mean scores by a stratum column. Counts differ in size, so the colour compares within a row.
func (v View) across(column string) ui.Figure {
	all, ids := v.By(column), modelsOf(v.rivals())
	reference := cmp.Or(v.Ensemble, v.Baseline)
	if len(all) == 0 || len(ids) == 0 {
		return ui.Figure{}
	}
	rows := chart.Axis{Title: locale.Capitalise(v.column(column)), Key: column}
	t := chart.Table{Columns: []chart.Column{chart.TextColumn(rows.Title, column)}}
	for _, id := range ids {
		t.Columns = append(t.Columns, chart.NumberColumn(id, id))
	}
	for _, slice := range all {
		rows.Names = append(rows.Names, v.Label(slice.Value))
	}
	heat := newHeat(rows, chart.Axis{Names: ids}, v.ratioScale(v.T("slice.ratio", "reference", cmp.Or(reference, ids[0]))))
	for i, slice := range all {
		row, against := []chart.Cell{{Text: rows.Names[i], Values: []string{slice.Value}}}, cellOf(slice, cmp.Or(reference, ids[0]))
		for j, id := range ids {
			cell := cellOf(slice, id)
			if row = append(row, v.score(cell.Mean)); cell.N == 0 {
				continue
			}
			ratio := cell.ScaledSkill / against.ScaledSkill
			if !ratio.Known() {
				ratio = cell.Mean / against.Mean
			}
			heat.Values[i][j], heat.Text[i][j] = float64(ratio), row[j+1].Text
		}
		t.Rows = append(t.Rows, row)
	}
	f := v.figure("by-"+strings.ToLower(evaluation.NameOf(strings.ReplaceAll(column, "_", "-")+".")),
		v.T("slice.title", "metric", v.metric(), "column", v.column(column)), v.T("slice.note"))
	f.Chart, f.Table = heat, &t
	return f
}
