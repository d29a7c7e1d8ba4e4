package truth

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// A Total is the value of one reference date as a report gave it.
type Total struct {
	Reference, Reported calendar.Date
	Value               float64
}

// FromTotals returns the counts that some published totals make. A total stands until a later one replaces it; of two with the
// same dates, the later in its list counts. Unlike in a table of changes, a reference date without any total is unknown and not 0:
// [Counts.Observed] has no outcome for it. Values need not be whole, and are kept exactly.
//
// The origin is any reference date. There may be no totals at all. The lists are sorted in place.
func FromTotals(columns []string, step calendar.Step, origin calendar.Date, totals map[Stratum][]Total) (*Counts, error) {
	c := &Counts{columns: slices.Clone(columns), step: step, origin: origin, series: map[Stratum]*series{}, datedDelay: -1, gaps: true}
	for _, stratum := range slices.SortedFunc(maps.Keys(totals), Stratum.Compare) {
		if len(totals[stratum]) == 0 {
			continue
		}
		s, err := seriesOf(totals[stratum], step, origin)
		if err != nil {
			return nil, err
		}
		c.strata, c.series[stratum], c.date = append(c.strata, stratum), s, max(c.date, s.reports[len(s.reports)-1].date)
	}
	c.cutoff = c.date
	return c, nil
}

func seriesOf(totals []Total, step calendar.Step, origin calendar.Date) (*series, error) {
	slices.SortStableFunc(totals, func(a, b Total) int {
		return cmp.Or(cmp.Compare(a.Reference, b.Reference), cmp.Compare(a.Reported, b.Reported))
	})
	s, oldest := &series{first: totals[0].Reference}, map[calendar.Date]calendar.Date{}
	for i, t := range totals {
		switch {
		case step.Floor(t.Reference, origin) != t.Reference:
			return nil, weekdayMismatch(t.Reference, origin)
		case t.Reported < t.Reference:
			return nil, reportedEarly(t.Reference, t.Reported)
		case i+1 < len(totals) && totals[i+1].Reference == t.Reference && totals[i+1].Reported == t.Reported:
			continue
		}
		if _, seen := oldest[t.Reported]; !seen {
			oldest[t.Reported] = t.Reference
		}
		isFirst := len(s.start) <= step.Between(s.first, t.Reference)
		for len(s.start) <= step.Between(s.first, t.Reference) {
			s.start = append(s.start, int32(len(s.versions)))
		}
		if isFirst || s.versions[len(s.versions)-1].total != t.Value {
			s.versions = append(s.versions, version{t.Reported, t.Value})
		}
	}
	s.start = append(s.start, int32(len(s.versions)))
	for i, date := range slices.Sorted(maps.Keys(oldest)) {
		if s.reports = append(s.reports, report{date, oldest[date]}); i > 0 {
			s.reports[i].firstReference = min(oldest[date], s.reports[i-1].firstReference)
		}
	}
	return s, nil
}

// Totals yields each value that a stratum's reference dates have had by the as-of date, by reference date and then oldest first.
func (c *Counts) Totals(stratum Stratum) iter.Seq[Total] {
	return func(yield func(Total) bool) {
		s := c.series[stratum]
		for i := 0; s != nil && i+1 < len(s.start); i++ {
			versions := s.versions[s.start[i]:s.start[i+1]]
			for k, v := range versions {
				stands := k+1 == len(versions) || versions[k+1].reported != v.reported
				if stands && v.reported <= c.cutoff && !yield(Total{c.step.Add(s.first, i), v.reported, v.total}) {
					return
				}
			}
		}
	}
}

// Knows reports whether a stratum has a value for a reference date by the as-of date. In counts that were read as changes, each
// date up to then has one, if only 0.
func (c *Counts) Knows(stratum Stratum, reference calendar.Date) bool {
	return c.Has(stratum) && reference <= c.date && c.hasValue(c.series[stratum], reference, c.cutoff)
}

func (c *Counts) hasValue(s *series, reference, until calendar.Date) bool {
	if !c.gaps {
		return true
	}
	versions := s.versionsOf(reference, c.step)
	return len(versions) > 0 && versions[0].reported <= until && c.step.Floor(reference, c.origin) == reference
}

// Standing is [Counts.Sum], except in counts from [FromTotals] where the window's last date has no value yet: then the newest
// earlier window that has one stands in.
func (c *Counts) Standing(stratum Stratum, end calendar.Date, window int) float64 {
	for s := c.series[stratum]; s != nil && end > s.first && !c.hasValue(s, end, c.cutoff); {
		end = c.step.Add(end, -1)
	}
	return c.Sum(stratum, end, window)
}
