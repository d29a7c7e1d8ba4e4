package chart

import (
	"math"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// A Unit says what the numbers on an axis are.
type Unit int

// The units.
const (
	Numbers Unit = iota
	Whole        // ticks only at whole numbers; values are rounded
	Shares       // 0.25 shows as 25%
	Dates        // float64(calendar.Date); ticks are days, weeks, months or years, as there is room
	Years        // 2022 has no separator
)

// An Axis of values takes in zero, unless it has Fit, Log or a Range. The horizontal axis of an [XY] spans just its data.
type Axis struct {
	// Title names the quantity and its unit. Key is its column in the CSV file.
	Title, Key string
	Unit       Unit
	// Log leaves out values that are not positive.
	Log bool
	Fit bool
	// Range, if set, fixes both ends. What lies outside is cut off.
	Range [2]float64
	// Names make it an axis of categories, at 0, 1, 2, …
	Names []string
	// Ticks replace those that the unit gives. Format replaces how it writes values in tables and on hover.
	Ticks  []Tick
	Format func(float64) string
}

// A Tick is a labelled place on an axis.
type Tick struct {
	At    float64
	Label string
}

func (a Axis) format(l *locale.Locale, value float64) string {
	switch {
	case !stats.IsFinite(value):
		return locale.NoValue
	case a.Format != nil:
		return a.Format(value)
	case value >= 0 && int(value) < len(a.Names):
		return a.Names[int(value)]
	case a.Unit == Whole:
		return l.Fixed(value, 0)
	case a.Unit == Shares:
		return l.AsPercent(l.Number(math.Round(1e8*value) / 1e6))
	case a.Unit == Dates:
		return l.ShortDate(calendar.Date(value))
	case a.Unit == Years:
		return strconv.Itoa(int(value))
	}
	return l.Number(value)
}

func (a Axis) cell(l *locale.Locale, value float64) Cell {
	switch {
	case a.Names != nil:
		return Text(a.format(l, value))
	case a.Unit == Dates && stats.IsFinite(value):
		return Cell{Text: a.format(l, value), Values: []string{calendar.Date(value).String()}}
	}
	return Number(a.format(l, value), value)
}

func (a Axis) shows(value float64) bool { return stats.IsFinite(value) && (!a.Log || value > 0) }

// An extent is the least and the greatest of some values.
type extent struct {
	low, high float64
	isSet     bool
}

func (e *extent) add(axis Axis, values ...float64) {
	for _, value := range values {
		if !axis.shows(value) {
			continue
		}
		if !e.isSet {
			*e = extent{value, value, true}
		}
		e.low, e.high = min(e.low, value), max(e.high, value)
	}
}

// A ruler places an axis's values between two coordinates.
type ruler struct {
	Axis
	low, high float64
	from, to  float64
}

// span returns a ruler that covers the data and no more.
func (a Axis) span(e extent) ruler {
	switch {
	case a.Range != [2]float64{}:
		e.low, e.high = a.Range[0], a.Range[1]
	case a.Names != nil:
		e.low, e.high = -0.5, float64(len(a.Names))-0.5
	case !e.isSet:
		e.low, e.high = 1, 1
	}
	if a.Log && e.low >= e.high {
		e.low, e.high = e.low/2, e.low*2
	} else if e.high-e.low <= 1e-12*math.Abs(e.low) {
		margin := max(1, 1e-6*math.Abs(e.low))
		e.low, e.high = e.low-margin, e.low+margin
	}
	return ruler{Axis: a, low: e.low, high: e.high}
}

// rounded returns a ruler for values, which ends near round numbers that about n ticks can mark.
func (a Axis) rounded(e extent, n int) ruler {
	if !a.Fit && !a.Log {
		if e.add(a, 0); e.low == e.high {
			e.high = 1
		}
	}
	r := a.span(e)
	switch {
	case a.Range != [2]float64{} || a.Names != nil:
	case a.Log:
		margin := math.Pow(r.high/r.low, 0.04)
		r.low, r.high = r.low/margin, r.high*margin
	default:
		// Quarter steps, so that a value just above a tick does not cost a whole empty one.
		step := r.step(n)
		r.low, r.high = math.Floor(r.low/step+1e-9)*step, math.Ceil(4*r.high/step-1e-9)*step/4
	}
	return r
}

func (r ruler) at(value float64) float64 {
	share := (value - r.low) / (r.high - r.low)
	if r.Log {
		share = math.Log(max(value, r.low/10)/r.low) / math.Log(r.high/r.low)
	}
	return r.from + share*(r.to-r.from)
}

// within is like at, but stops at the ends.
func (r ruler) within(value float64) float64 { return r.at(min(max(value, r.low), r.high)) }

func (r ruler) holds(value float64) bool {
	slack := 1e-9 * (r.high - r.low)
	return value >= r.low-slack && value <= r.high+slack
}
