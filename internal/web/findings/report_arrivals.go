package findings

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// An attendance is the best that a model did in a round. The lower, the better.
type attendance int

const (
	onTime attendance = iota
	retrospective
	computedLate
	invalid
	absent
)

var (
	attendanceKeys    = []string{"who.on_time", "who.retrospective", "who.computed_late", "who.invalid", "who.absent"}
	attendanceColumns = []string{"on_time", "retrospective", "computed_late", "invalid", "absent"}
	attendanceOf      = map[string]attendance{
		string(round.Counted): onTime, evaluation.StatusComputed: onTime, string(round.Retrospective): retrospective,
		evaluation.StatusComputedLate: computedLate, string(round.Invalid): invalid,
	}
)

// attendances has a row for each model and a column for each round of the period.
func (r Report) attendances() (models []string, dates []calendar.Date, grid [][]attendance) {
	for _, a := range r.Arrivals {
		if r.Current.Period.Has(a.Round) {
			models, dates = append(models, a.Model), append(dates, a.Round)
		}
	}
	slices.Sort(models)
	models, dates = slices.Compact(models), slices.Compact(dates)
	for range models {
		grid = append(grid, slices.Repeat([]attendance{absent}, len(dates)))
	}
	for _, a := range r.Arrivals {
		column, inPeriod := slices.BinarySearch(dates, a.Round)
		if kind, counts := attendanceOf[a.Status]; counts && inPeriod {
			row := grid[slices.Index(models, a.Model)]
			row[column] = min(row[column], kind)
		}
	}
	return models, dates, grid
}

func (r Report) calendar() ui.Figure {
	models, dates, grid := r.attendances()
	if len(models) == 0 {
		return ui.Figure{}
	}
	heat := chart.Heat{Rows: chart.Axis{Title: r.T("board.model"), Key: "model", Names: models}, Scale: chart.Scale{Title: r.T("who.status"), Key: "status"}}
	for _, date := range dates {
		heat.Columns.Names = append(heat.Columns.Names, r.DayMonth(date))
	}
	// The legend has only what occurs.
	class := map[attendance]int{}
	for kind, colour := range []chart.Colour{chart.Accent, chart.Orange, chart.Pale, chart.Red, chart.Grey} {
		if slices.ContainsFunc(grid, func(row []attendance) bool { return slices.Contains(row, attendance(kind)) }) {
			class[attendance(kind)] = len(class)
			heat.Scale.Classes = append(heat.Scale.Classes, chart.Class{Label: r.T(attendanceKeys[kind]), Colour: colour})
		}
	}
	for _, row := range grid {
		values := make([]float64, len(row))
		for i, kind := range row {
			values[i] = float64(class[kind])
		}
		heat.Values = append(heat.Values, values)
	}
	return ui.Figure{ID: "calendar", Title: r.T("who.calendar"), Subtitle: r.Range(r.Date(dates[0]), r.Date(dates[len(dates)-1])), Chart: heat}
}

func (r Report) punctuality() ui.Figure {
	models, _, grid := r.attendances()
	if len(models) == 0 {
		return ui.Figure{}
	}
	t := chart.Table{Columns: []chart.Column{chart.TextColumn(r.T("board.model"), "model")}}
	for kind, key := range attendanceKeys {
		t.Columns = append(t.Columns, chart.NumberColumn(r.T(key), attendanceColumns[kind]))
	}
	t.Columns = append(t.Columns, chart.NumberColumn(r.T("who.usual_time"), "usual_time"))
	for i, model := range models {
		var counts [absent + 1]int
		for _, kind := range grid[i] {
			counts[kind]++
		}
		row := []chart.Cell{r.model(model)}
		for _, n := range counts {
			row = append(row, r.count(n))
		}
		t.Rows = append(t.Rows, append(row, chart.Text(r.usualTime(model))))
	}
	return ui.Figure{ID: "punctuality", Title: r.T("who.table"), Note: r.T("who.table_note", "zone", r.zone.String()), Table: &t}
}

// usualTime is the median time of day at which a team's files that count arrived.
func (r Report) usualTime(model string) string {
	var times []string
	for _, a := range r.Arrivals {
		if a.Model == model && a.Status == string(round.Counted) && !a.Arrived.IsZero() && r.Current.Period.Has(a.Round) {
			times = append(times, a.Arrived.In(r.zone).Format("15:04"))
		}
	}
	if slices.Sort(times); len(times) == 0 {
		return locale.NoValue
	}
	return times[(len(times)-1)/2]
}
