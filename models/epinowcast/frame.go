package epinowcast

import (
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/formula"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A grid is the rows of a formula's data: by stratum, then by date, then by delay.
type grid struct {
	// first is the row number of the first date, which is negative if that is before the history.
	first, dates, delays int
}

func (g grid) at(stratum, row int) int { return (stratum*g.dates + row - g.first) * g.delays }

func (g grid) stratumOf(index int) int { return index / (g.dates * g.delays) }

var weekdayNames = []string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}

// weekdayOf counts from Monday. Offices are closed on a public holiday, so it counts as a Sunday.
func (p *problem) weekdayOf(stratum truth.Stratum, date calendar.Date) int {
	if p.request.Truth.Step() == calendar.Daily && p.request.Holidays.On(date, stratum) {
		return 6
	}
	return (int(date.Weekday()) + 6) % 7
}

func (p *problem) date(row int) calendar.Date { return p.request.Truth.Step().Add(p.firstDate, row) }

func (p *problem) frame(g grid) formula.Frame {
	frame := formula.Frame{Rows: len(p.series) * g.dates * g.delays, Variables: map[string]func() formula.Variable{}}
	define := func(name string, levels []string, value func(stratum int, date calendar.Date, delay int) int) {
		frame.Variables[name] = func() formula.Variable {
			v := formula.Variable{Values: make([]float64, frame.Rows), Levels: levels}
			for i := range v.Values {
				v.Values[i] = float64(value(g.stratumOf(i), p.date(g.first+i/g.delays%g.dates), i%g.delays))
			}
			return v
		}
	}
	first, weekStart := p.date(g.first), p.request.Truth.LastReference()+1
	if p.WeekStart != nil {
		weekStart += calendar.Date(*p.WeekStart - weekStart.Weekday())
	}
	months := func(date calendar.Date) int {
		year, month, _ := date.Start(time.UTC).Date()
		return 12*year + int(month)
	}
	define("day", nil, func(_ int, date calendar.Date, _ int) int { return int(date - first) })
	define("week", nil, func(_ int, date calendar.Date, _ int) int {
		return calendar.Weekly.Between(weekStart, date) - calendar.Weekly.Between(weekStart, first)
	})
	define("month", nil, func(_ int, date calendar.Date, _ int) int { return months(date) - months(first) })
	define("day_of_week", weekdayNames, func(s int, date calendar.Date, _ int) int { return p.weekdayOf(p.series[s].stratum, date) })
	define("holiday", nil, func(s int, date calendar.Date, _ int) int {
		return indicator(p.request.Holidays.On(date, p.series[s].stratum))
	})
	define("weekend", nil, func(s int, date calendar.Date, _ int) int {
		return indicator(p.weekdayOf(p.series[s].stratum, date) >= 5)
	})
	if g.delays > 1 {
		define("delay", nil, func(_ int, _ calendar.Date, delay int) int { return delay })
		define("delay_week", nil, func(_ int, _ calendar.Date, delay int) int { return delay * int(p.request.Truth.Step()) / 7 })
		define("delay_head", nil, func(_ int, _ calendar.Date, delay int) int { return indicator(4*delay < p.MaxDelay) })
		define("delay_tail", nil, func(_ int, _ calendar.Date, delay int) int { return indicator(4*delay > 3*p.MaxDelay) })
		frame.Variables["delay_cat"] = func() formula.Variable { return frame.Variables["delay"]().Factor() }
	}
	byStratum := func(name string, label func(truth.Stratum) string) {
		var levels []string
		for _, data := range p.series {
			levels = append(levels, label(data.stratum))
		}
		own := slices.Clone(levels)
		slices.Sort(levels)
		levels = slices.Compact(levels)
		define(name, levels, func(s int, _ calendar.Date, _ int) int {
			level, _ := slices.BinarySearch(levels, own[s])
			return level
		})
	}
	byStratum(".group", stratumLabel)
	for column, name := range p.request.Truth.Columns() {
		byStratum(name, func(s truth.Stratum) string { return s.Values()[column] })
	}
	return frame
}

func stratumLabel(s truth.Stratum) string { return strings.ReplaceAll(s.String(), ", ", "/") }

func indicator(is bool) int {
	if is {
		return 1
	}
	return 0
}
