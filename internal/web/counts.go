package web

import (
	"math"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/truth"
)

// hasCounts is false for a hubverse hub without target data.
func (v *visit) hasCounts() bool {
	return len(v.Hub.Truth.Strata()) > 0
}

// reported returns the target that ends on a date, as some version of the counts has it, or NaN.
func (v *visit) reported(counts *truth.Counts, stratum truth.Stratum, end calendar.Date) float64 {
	spec := v.Hub.Spec
	if !counts.Knows(stratum, end) || end > counts.LastReference() || spec.Step.Add(end, 1-spec.Window) < counts.FirstReference() {
		return math.NaN()
	}
	return counts.Sum(stratum, end, spec.Window)
}

// firstReported returns the target as it stood before the next reference date, or on an earlier date.
func (v *visit) firstReported(by calendar.Date, stratum truth.Stratum, end calendar.Date) float64 {
	return v.reported(v.Hub.Truth.AsOf(min(by, v.Hub.Spec.Step.Add(end, 1)-1)), stratum, end)
}

// isPast reports whether counts have come since a round.
func (v *visit) isPast(date calendar.Date) bool {
	return v.Hub.Truth.Date() > v.Hub.KnownOn(date).Date()
}

// shownSteps is the usual number of reference dates in a chart.
var shownSteps = map[calendar.Step]int{calendar.Daily: 42, calendar.Weekly: 20}

// ends returns the reference dates of a chart: some steps back from a date as far as there are counts, and those of the estimates.
func (v *visit) ends(date calendar.Date, steps int, nowcasts ...nowcast) (ends []calendar.Date) {
	spec := v.Hub.Spec
	last := spec.Step.Floor(date, spec.Origin)
	first := min(max(spec.Step.Add(last, -steps), spec.Step.Add(v.Hub.Truth.FirstReference(), spec.Window-1)), last)
	for _, n := range nowcasts {
		if n.exists() {
			first, last = min(first, n.estimates[0].end), max(last, n.estimates[len(n.estimates)-1].end)
		}
	}
	for end := first; end <= last; end = spec.Step.Add(end, 1) {
		ends = append(ends, end)
	}
	return ends
}

func (v *visit) countSeries(m measure, counts *truth.Counts, stratum truth.Stratum, ends []calendar.Date) chart.Series {
	s := m.series(ends, func(end calendar.Date) float64 { return v.reported(counts, stratum, end) })
	s.Label, s.Key, s.Colour = v.T("series.reported_by", "date", v.DayMonth(counts.Date())), "reported", chart.Ink
	return s
}

func (v *visit) thresholdRules(m measure, stratum truth.Stratum) []chart.Rule {
	if threshold := v.Hub.Threshold(stratum); threshold > 0 {
		return []chart.Rule{{Label: v.T("series.threshold"), At: m.factor * threshold}}
	}
	return nil
}
