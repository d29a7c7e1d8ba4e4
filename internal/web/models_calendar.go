package web

import (
	"math"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// The classes of a calendar.
const (
	dayMember float64 = iota
	dayOnTime
	dayLate
	dayInvalid
	dayMissing
)

// The classes of the calendar of one of the hub's own models, which submits no file.
const (
	computedOnTime float64 = iota
	computedLate
	notComputed
)

// A calendarKind has the words and the classes of a calendar.
type calendarKind struct {
	title, note string
	scale       chart.Scale
	classOf     func(date calendar.Date, model string) float64
}

func (v *visit) calendarKindOf(models []hub.Model) calendarKind {
	if len(models) != 1 || isSubmitted(models[0]) {
		return calendarKind{v.T("calendar.title"), v.T("calendar.note"), v.submissionScale(), v.dayOf}
	}
	return calendarKind{v.T("calendar.own_title"), v.T("calendar.own_note"), chart.Scale{Classes: []chart.Class{
		{Label: v.T("calendar.own_on_time"), Colour: chart.Accent}, {Label: v.T("calendar.own_late"), Colour: chart.Pale},
		{Label: v.T("calendar.own_missing"), Colour: chart.Blank},
	}}, v.computedDayOf}
}

func (v *visit) computedDayOf(date calendar.Date, model string) float64 {
	switch part := v.Outline(date).Part(model); {
	case !part.HasNowcast:
		return notComputed
	case part.Late:
		return computedLate
	}
	return computedOnTime
}

func (v *visit) submissionScale() chart.Scale {
	return chart.Scale{Classes: []chart.Class{
		{Label: v.T("calendar.member"), Colour: chart.Accent}, {Label: v.T("calendar.on_time"), Colour: chart.Pale},
		{Label: v.T("calendar.late"), Colour: chart.Amber}, {Label: v.T("calendar.invalid"), Colour: chart.Red}, {Label: v.T("calendar.missing"), Colour: chart.Blank},
	}}
}

func (v *visit) dayOf(date calendar.Date, model string) float64 {
	switch part := v.Outline(date).Part(model); {
	case part.Member:
		return dayMember
	case part.Late:
		return dayLate
	case part.HasNowcast:
		return dayOnTime
	case part.HasInvalid:
		return dayInvalid
	}
	return dayMissing
}

// roundsCalendar has a row for each model, and a column for each recent round.
func (v *visit) roundsCalendar(models ...hub.Model) ui.Figure {
	dates, kind := v.recentRounds(42), v.calendarKindOf(models)
	c := chart.Heat{Rows: chart.Axis{Title: v.T("submissions.model"), Key: "model"}, Scale: kind.scale}
	for i, date := range dates {
		c.Columns.Names = append(c.Columns.Names, v.ShortDate(date))
		if (dates[len(dates)-1]-date)%7 == 0 {
			c.Columns.Ticks = append(c.Columns.Ticks, chart.Tick{At: float64(i), Label: v.DayMonth(date)})
		}
	}
	for _, model := range models {
		var days []float64
		for _, date := range dates {
			days = append(days, kind.classOf(date, model.ID))
		}
		c.Rows.Names, c.Values = append(c.Rows.Names, model.ID), append(c.Values, days)
	}
	return ui.Figure{ID: "calendar", Title: kind.title, Subtitle: v.N("calendar.recent", len(dates)), Note: kind.note, Chart: c}
}

// modelCalendar shows up to a year of a daily hub's rounds, with a column for each week.
func (v *visit) modelCalendar(model hub.Model) ui.Figure {
	f, dates := v.roundsCalendar(model), v.recentRounds(364)
	if v.Hub.Spec.Step != calendar.Daily || len(dates) < 8 {
		return f
	}
	last := dates[len(dates)-1]
	first, kind := max(dates[0], last-363), v.calendarKindOf([]hub.Model{model})
	c := chart.Heat{Rows: v.weekdayAxis(), Values: make([][]float64, 7), Scale: kind.scale, Square: true}
	t := chart.Table{Columns: []chart.Column{chart.TextColumn(v.T("submissions.round"), "round"), chart.TextColumn(v.T("submissions.status"), "status")}}
	for monday := first - calendar.Date((first.Weekday()+6)%7); monday <= last; monday += 7 {
		c.Columns.Ticks = append(c.Columns.Ticks, chart.Tick{At: float64(len(c.Columns.Names)), Label: v.DayMonth(monday)})
		c.Columns.Names = append(c.Columns.Names, v.T("calendar.week_of", "date", v.ShortDate(monday)))
		for day := range 7 {
			class := math.NaN()
			if date := monday + calendar.Date(day); date >= first && date <= last {
				class = kind.classOf(date, model.ID)
				t.Rows = append(t.Rows, []chart.Cell{chart.Date(v.Locale, date), chart.Text(c.Scale.Classes[int(class)].Label)})
			}
			c.Values[day] = append(c.Values[day], class)
		}
	}
	c.Rows.Title = ""
	f.Chart, f.Table, f.Subtitle = c, &t, model.ID+", "+v.Range(v.ShortDate(first), v.ShortDate(last))
	return f
}
