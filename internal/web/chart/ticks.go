package chart

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// roundStep returns the least of …, 0.5, 1, 2, 5, 10, … that divides a span into at most n parts.
func roundStep(span float64, n int) float64 {
	power := math.Pow(10, math.Floor(math.Log10(span/float64(n))))
	for _, factor := range []float64{1, 2, 5} {
		if span <= factor*power*float64(n)*(1+1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

func (r ruler) step(n int) float64 {
	step := roundStep(r.high-r.low, max(n, 1))
	if r.Unit == Whole || r.Unit == Years {
		return max(step, 1)
	}
	return step
}

// ticks returns about n ticks, or fewer.
func (r ruler) ticks(l *locale.Locale, n int) (ticks []Tick) {
	switch {
	case r.Ticks != nil || r.Names != nil:
		for i, name := range r.Names {
			ticks = append(ticks, Tick{float64(i), name})
		}
		for _, tick := range r.Ticks {
			if r.holds(tick.At) {
				ticks = append(ticks, tick)
			}
		}
		return everyNth(ticks, (len(ticks)+n-1)/n)
	case r.Unit == Dates:
		return dateTicks(l, calendar.Date(math.Ceil(r.low)), calendar.Date(math.Floor(r.high)), n)
	}
	for _, value := range r.roundValues(n) {
		ticks = append(ticks, Tick{value, r.Unit.compact(l, value)})
	}
	return ticks
}

func (u Unit) compact(l *locale.Locale, value float64) string {
	switch u {
	case Shares:
		return l.AsPercent(l.Compact(100 * value))
	case Years:
		return strconv.Itoa(int(value))
	}
	return l.Compact(value)
}

func (r ruler) roundValues(n int) (values []float64) {
	if r.Log && r.high/r.low > 4 {
		for _, factors := range [][]float64{{1, 2, 5}, {1, 3}, {1}} {
			values = nil
			for power := math.Floor(math.Log10(r.low)); power <= math.Log10(r.high); power++ {
				for _, factor := range factors {
					if value := factor * math.Pow(10, power); value >= r.low && value <= r.high {
						values = append(values, value)
					}
				}
			}
			if len(values) <= n+1 {
				break
			}
		}
		return everyNth(values, (len(values)+n)/(n+1))
	}
	step := r.step(n)
	for i := math.Ceil(r.low/step - 1e-9); r.holds(i*step) && len(values) <= n+1; i++ {
		values = append(values, i*step)
	}
	return values
}

func everyNth[T any](all []T, n int) (kept []T) {
	for i := 0; i < len(all); i += max(n, 1) {
		kept = append(kept, all[i])
	}
	return kept
}

// dateTicks count back from the last date, which readers look for, unless months are the better unit.
func dateTicks(l *locale.Locale, from, to calendar.Date, n int) (ticks []Tick) {
	days := int(to - from)
	for _, step := range []int{1, 2, 7, 14, 21, 28} {
		if days/step < n && days <= 130 {
			for date := from + calendar.Date(days%step); date <= to; date += calendar.Date(step) {
				ticks = append(ticks, Tick{float64(date), l.DayMonth(date)})
			}
			return ticks
		}
	}
	months := 12 * int(max(roundStep(float64(days+1)/365, n), 1))
	for _, step := range []int{6, 3, 2, 1} {
		if days/(30*step) < n {
			months = step
		}
	}
	for i := from.Start(time.UTC).Year() * 12 / months * months; ; i += months {
		year, month := i/12, time.Month(i%12+1)
		date, label := calendar.New(year, month, 1), l.ShortMonth(month)
		if date > to {
			return ticks
		}
		if months >= 12 {
			label = strconv.Itoa(year)
		} else if month == time.January || len(ticks) == 0 {
			label += " " + strconv.Itoa(year)
		}
		if date >= from {
			ticks = append(ticks, Tick{float64(date), label})
		}
	}
}

// fittingTicks returns the most ticks whose labels do not touch when they stand side by side.
func (r ruler) fittingTicks(l *locale.Locale) (ticks []Tick) {
	for n := cmp.Or(len(r.Names)+len(r.Ticks), max(int((r.to-r.from)/64), 3)); n >= 1; n-- {
		ticks = r.ticks(l, n)
		// A label at an end may be moved inwards.
		ends := func(i int) float64 {
			if i == len(ticks)-1 && r.Names == nil {
				return max(r.at(ticks[i].At)+axisFont.measure(ticks[i].Label)/2-r.to-4, 0)
			}
			return 0
		}
		fits := true
		for i := 1; i < len(ticks); i++ {
			fits = fits && r.at(ticks[i].At)-r.at(ticks[i-1].At) >= (axisFont.measure(ticks[i].Label)+axisFont.measure(ticks[i-1].Label))/2+8+ends(i)
		}
		if fits {
			break
		}
	}
	return ticks
}

// tickLabels writes the labels of a horizontal axis at a height, moving those at the ends to stay between two edges.
func (c *canvas) tickLabels(r ruler, ticks []Tick, y, left, right float64) {
	for _, tick := range ticks {
		label := axisFont.shorten(tick.Label, right-left)
		half := axisFont.measure(label) / 2
		c.text(min(max(r.at(tick.At), left+half), right-half), y, label, axisFont.anchored("middle"))
	}
}
