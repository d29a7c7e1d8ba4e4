package web

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

const week = calendar.Date(calendar.Weekly)

// earlierValue returns what a trend compares the estimate of a date with, or NaN, and how many weeks older that is. It is the
// model's own estimate of a week before, or else the newest count, in steps of a week, that is nearly complete.
func (v *visit) earlierValue(n nowcast, end calendar.Date, mean bool) (value float64, weeks int) {
	if value = n.at(end - week).centre(mean); !math.IsNaN(value) || !n.exists() {
		return value, 1
	}
	// Where the hub asks for that estimate, a model that lacks it has no trend.
	isAsked := func(horizon int) bool { return v.Hub.Spec.Task(n.stratum, n.round, horizon).End <= end-week }
	if !v.hasForecasts() && slices.ContainsFunc(v.Hub.Spec.Horizons, isAsked) {
		return math.NaN(), 1
	}
	start := trendStart{n.round, end, v.targetOf(n.stratum)}
	if v.trendWeeks[start] == 0 {
		v.trendWeeks[start] = v.weeksToComplete(start)
	}
	weeks = v.trendWeeks[start]
	return v.reported(v.Hub.KnownOn(n.round), n.stratum, end-calendar.Date(weeks)*week), weeks
}

// A trendStart is what the strata of a target share in a round. They look back equally far, since one place's first
// report may be nearly empty though all its earlier ones were whole.
type trendStart struct {
	round, end calendar.Date
	target     string
}

func (v *visit) weeksToComplete(s trendStart) (weeks int) {
	for weeks = 1; ; weeks++ {
		date := s.end - calendar.Date(weeks)*week
		if v.Hub.Spec.Step.Add(date, v.Hub.Maturity) <= s.round || v.isNearlyComplete(s, date) {
			return weeks
		}
	}
}

// isNearlyComplete judges a date's count by those of the 12 weeks before it: at its age, they were within 5% of what they
// had become by the round. It is true of counts whose earlier versions are unknown.
func (v *visit) isNearlyComplete(s trendStart, date calendar.Date) bool {
	const weeks, tolerance = 12, 0.05
	known := v.Hub.KnownOn(s.round)
	var young, grown float64
	for back := week; back <= weeks*week; back += week {
		earlier := known.AsOf(min(known.Date(), known.Cutoff()) - back)
		for _, stratum := range v.Hub.Main {
			if v.targetOf(stratum) != s.target {
				continue
			}
			if first := v.reported(earlier, stratum, date-back); !math.IsNaN(first) {
				young, grown = young+first, grown+v.reported(known, stratum, date-back)
			}
		}
	}
	return math.Abs(grown-young) <= tolerance*math.Abs(grown)
}
