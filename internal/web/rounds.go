package web

import (
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

func (v *visit) hasNowcast(date calendar.Date, model hub.Model) bool {
	_, found := v.Find(date, model.ID)
	return found
}

// roundsOf returns the dates for which a model has a nowcast.
func (v *visit) roundsOf(model hub.Model) (dates []calendar.Date) {
	for _, r := range v.Rounds {
		if v.hasNowcast(r.Date, model) {
			dates = append(dates, r.Date)
		}
	}
	return dates
}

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
		if r.Date > v.Status.Current && r.Date < v.Hub.Spec.Step.Add(v.today(), 1) && len(r.Verdicts) > 0 {
			return r.Date
		}
	}
	return v.Status.Current
}

// deadline is the one that a round closed with, or else that of the settings.
func (v *visit) deadline(date calendar.Date) time.Time {
	if closed := v.Round(date).Keys.Closed; closed != 0 {
		return time.Unix(closed, 0).In(v.Hub.Settings.TimeZone.Location)
	}
	deadline, _ := v.Hub.Settings.DeadlineOf(date)
	return deadline
}

// files returns the strays, and then the files of each round, newest first.
func (v *visit) files(keeps func(round.Verdict) bool) []round.Verdict {
	var files []round.Verdict
	add := func(verdicts []round.Verdict) {
		for _, verdict := range verdicts {
			if keeps(verdict) {
				files = append(files, verdict)
			}
		}
	}
	add(v.Strays)
	for _, r := range slices.Backward(v.Rounds) {
		add(r.Verdicts)
	}
	return files
}

// ensembleOf returns how a round's first ensemble was made, or nil.
func ensembleOf(r store.Round) *round.EnsembleBuild {
	if i := slices.IndexFunc(r.Outputs, func(o round.Output) bool { return o.Ensemble != nil && o.Blob != "" }); i >= 0 {
		return r.Outputs[i].Ensemble
	}
	return nil
}

func isMember(build *round.EnsembleBuild, model string) bool {
	return build != nil && slices.ContainsFunc(build.Rosters, func(r ensemble.Roster) bool { return !r.TooFew && slices.Contains(r.Members, model) })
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
