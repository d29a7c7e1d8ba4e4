package web

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// recentRounds returns the dates of the newest rounds, up to the current one.
func (v *visit) recentRounds(most int) (dates []calendar.Date) {
	for _, r := range v.Rounds {
		if r.Date <= v.Status.Current {
			dates = append(dates, r.Date)
		}
	}
	return dates[max(len(dates)-most, 0):]
}

func (v *visit) dateRange() (first, last calendar.Date) {
	first, last = v.Status.Current, v.Status.Current
	if len(v.Rounds) > 0 {
		first = min(first, v.Rounds[0].Date)
	}
	if v.hasCounts() {
		first, last = min(first, v.Hub.Truth.FirstReference()), max(last, v.Hub.Truth.Date())
	}
	return first, last
}

// neighbours returns the rounds before and after a date, or 0.
func (v *visit) neighbours(date calendar.Date) (previous, next calendar.Date) {
	_, last := v.dateRange()
	for _, r := range v.Rounds {
		if r.Date < date {
			previous = r.Date
		} else if r.Date > date && r.Date <= last && next == 0 {
			next = r.Date
		}
	}
	return previous, next
}

// openRound is the current round, or a newer one for which files have come before its counts.
func (v *visit) openRound() calendar.Date {
	for _, r := range slices.Backward(v.Rounds) {
		if r.Date > v.Status.Current && r.Date < v.Hub.Spec.Step.Add(v.today(), 1) && r.HasFiles() {
			return r.Date
		}
	}
	return v.Status.Current
}

// roundField lists the rounds, newest first, where a date cannot be typed.
func (v *visit) roundField(chosen calendar.Date) field {
	f := field{name: "date", label: v.T("front.date"), options: []option{{value: v.Status.Current.String(), label: v.Date(v.Status.Current)}}}
	for _, r := range slices.Backward(v.Rounds) {
		if r.Date == v.Status.Current {
			continue
		}
		if f.options = append(f.options, option{value: r.Date.String(), label: v.Date(r.Date)}); r.Date == chosen {
			f.chosen = len(f.options) - 1
		}
	}
	return f
}
