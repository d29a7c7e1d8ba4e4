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

// Only returns the view that has no strata but those for which keep is true.
func (c *Counts) Only(keep func(Stratum) bool) *Counts {
	view := *c
	view.series = maps.Clone(c.series)
	maps.DeleteFunc(view.series, func(stratum Stratum, _ *series) bool { return !keep(stratum) })
	view.strata = slices.DeleteFunc(c.Strata(), func(stratum Stratum) bool { return view.series[stratum] == nil })
	return &view
}

// WindowSums returns the counts whose value on each reference date, in each report, is the sum over the window that ends there.
func (c *Counts) WindowSums(window int) (*Counts, error) {
	return c.replay(true, func(in, _ []float64, i int) (sum float64) {
		for _, count := range in[max(i+1-window, 0) : i+1] {
			sum += count
		}
		return sum
	})
}

// SingleSteps is the inverse of [Counts.WindowSums].
func (c *Counts) SingleSteps(window int) (*Counts, error) {
	return c.replay(false, func(in, out []float64, i int) float64 {
		count := in[i]
		for _, earlier := range out[max(i+1-window, 0):i] {
			count -= earlier
		}
		return count
	})
}

// replay goes through each stratum's reports, and derives value i of the result from the values as they stand. A report reaches
// to its own date if upToReport is set, and else to the newest reference date that it or an earlier one has.
func (c *Counts) replay(upToReport bool, derive func(in, out []float64, i int) float64) (*Counts, error) {
	result := map[Stratum][]Total{}
	for _, stratum := range c.strata {
		s, totals := c.series[stratum], slices.Collect(c.Totals(stratum))
		slices.SortStableFunc(totals, func(a, b Total) int { return cmp.Compare(a.Reported, b.Reported) })
		in := make([]float64, max(c.step.Between(s.first, c.cutoff)+1, 0))
		out, known := make([]float64, len(in)), 0
		for _, report := range s.reportsUntil(c.cutoff) {
			from, to := known, known
			if upToReport && !c.gaps {
				to = c.step.Between(s.first, report.date) + 1
			}
			for ; len(totals) > 0 && totals[0].Reported <= report.date; totals = totals[1:] {
				i := c.step.Between(s.first, totals[0].Reference)
				in[i], from, to = totals[0].Value, min(from, i), max(to, i+1)
			}
			for i := max(min(from, to-1), 0); i < to; i++ {
				// The newest value is given even if unchanged, as the trace of this report.
				if value := derive(in, out, i); i >= known || i == to-1 || value != out[i] {
					out[i], result[stratum] = value, append(result[stratum], Total{c.step.Add(s.first, i), report.date, value})
				}
			}
			known = max(known, to)
		}
	}
	return FromTotals(c.columns, c.step, c.origin, result)
}

// Reports returns the dates of a stratum's reports up to the as-of date, ascending.
func (c *Counts) Reports(stratum Stratum) (dates []calendar.Date) {
	if s := c.series[stratum]; s != nil {
		for _, report := range s.reportsUntil(c.cutoff) {
			dates = append(dates, report.date)
		}
	}
	return dates
}
