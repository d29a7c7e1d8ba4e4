// Package truth holds versioned surveillance counts: by stratum, reference date and report date, on a daily or
// weekly step. [Counts.AsOf] gives what was known on a date, and a [Rule] says which version a forecast is judged by.
package truth

import (
	"maps"
	"slices"
	"sort"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// Counts are the reports known as of one date. They are immutable, and safe for concurrent use.
type Counts struct {
	columns []string
	step    calendar.Step
	origin  calendar.Date // any reference date; it fixes the weekday of weekly data
	series  map[Stratum]*series
	strata  []Stratum     // those known by the cutoff, sorted
	date    calendar.Date // the as-of date
	cutoff  calendar.Date // later reports are hidden; never after date
	// datedDelay is the longest delay at which reports have their own date, or -1 if all have.
	datedDelay int
	// gaps is set where a reference date without a version is unknown, not 0.
	gaps bool
}

// A series is one stratum's reports. The versions of reference date i, counted in steps from first, are
// versions[start[i]:start[i+1]], oldest first.
type series struct {
	first    calendar.Date
	start    []int32
	versions []version
	reports  []report // oldest first
	// undated are the changes in the number of cases without a reference date.
	undated []change
}

type version struct {
	reported calendar.Date
	total    float64
}

// A report is a date on which a stratum was reported, even if nothing changed.
type report struct {
	date           calendar.Date
	firstReference calendar.Date // the oldest reference date in this or any earlier report
}

func (s *series) versionsOf(reference calendar.Date, step calendar.Step) []version {
	i := step.Between(s.first, reference)
	if i < 0 || i+1 >= len(s.start) {
		return nil
	}
	return s.versions[s.start[i]:s.start[i+1]]
}

func (s *series) reportsUntil(date calendar.Date) []report {
	return s.reports[:sort.Search(len(s.reports), func(i int) bool { return s.reports[i].date > date })]
}

// Columns returns the names of the stratum columns.
func (c *Counts) Columns() []string { return slices.Clone(c.columns) }

// Step returns the distance between reference dates.
func (c *Counts) Step() calendar.Step { return c.step }

// Strata returns the strata that have been reported, sorted.
func (c *Counts) Strata() []Stratum { return slices.Clone(c.strata) }

// Has reports whether a stratum has been reported.
func (c *Counts) Has(stratum Stratum) bool {
	s := c.series[stratum]
	return s != nil && s.reports[0].date <= c.cutoff
}

// Date returns the as-of date: that given to [Counts.AsOf], or else the last report date.
func (c *Counts) Date() calendar.Date { return c.date }

// Cutoff returns the last date whose reports the counts can show. It is before [Counts.Date] in a view of an earlier view, and
// past the last report. Any view of some counts equals their AsOf(view.Cutoff()).AsOf(view.Date()).
func (c *Counts) Cutoff() calendar.Date { return c.cutoff }

// LastReference returns the newest reference date on or before the as-of date, whether or not it has any cases.
func (c *Counts) LastReference() calendar.Date { return c.step.Floor(c.date, c.origin) }

// FirstReference returns the oldest reference date that has been reported. Without any, it is after the last.
func (c *Counts) FirstReference() calendar.Date {
	first := c.step.Add(c.LastReference(), 1)
	for _, stratum := range c.strata {
		reports := c.series[stratum].reportsUntil(c.cutoff)
		first = min(first, reports[len(reports)-1].firstReference)
	}
	return first
}

// LastReport returns the date of a stratum's newest report, if it has any.
func (c *Counts) LastReport(stratum Stratum) (calendar.Date, bool) {
	if !c.Has(stratum) {
		return 0, false
	}
	reports := c.series[stratum].reportsUntil(c.cutoff)
	return reports[len(reports)-1].date, true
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

// DatedDelay returns the longest delay, in steps, at which reports carry their own date. It returns false if
// there is no such limit. A wide triangle has one: its last column holds all later reports together.
func (c *Counts) DatedDelay() (int, bool) { return c.datedDelay, c.datedDelay >= 0 }

// AsOf returns what was known on a date. No method of the result, AsOf included, reveals a later report.
func (c *Counts) AsOf(date calendar.Date) *Counts {
	view := *c
	view.date, view.cutoff = date, min(date, c.cutoff)
	view.strata = slices.DeleteFunc(c.Strata(), func(s Stratum) bool { return !view.Has(s) })
	return &view
}

// Only returns the view that has no strata but those for which keep is true.
func (c *Counts) Only(keep func(Stratum) bool) *Counts {
	view := *c
	view.series = maps.Clone(c.series)
	maps.DeleteFunc(view.series, func(stratum Stratum, _ *series) bool { return !keep(stratum) })
	view.strata = slices.DeleteFunc(c.Strata(), func(stratum Stratum) bool { return view.series[stratum] == nil })
	return &view
}

// Sum returns the count over the window of reference dates that ends on end, as of the as-of date.
// The window is in steps.
func (c *Counts) Sum(stratum Stratum, end calendar.Date, window int) float64 {
	return c.sumUntil(c.series[stratum], end, window, c.cutoff)
}

func (c *Counts) sumUntil(s *series, end calendar.Date, window int, until calendar.Date) (sum float64) {
	if s == nil {
		return 0
	}
	last := c.step.Between(s.first, end)
	for i := max(last-window+1, 0); i <= min(last, len(s.start)-2); i++ {
		sum += totalUntil(s.versions[s.start[i]:s.start[i+1]], until)
	}
	return sum
}

func totalUntil(versions []version, until calendar.Date) float64 {
	if len(versions) == 0 || versions[0].reported > until {
		return 0
	}
	for len(versions) > 1 {
		if half := len(versions) / 2; versions[half].reported <= until {
			versions = versions[half:]
		} else {
			versions = versions[:half]
		}
	}
	return versions[0].total
}

// Undated returns the number of a stratum's cases that were reported without a reference date. No sum holds them.
func (c *Counts) Undated(stratum Stratum) (sum float64) {
	if c.Has(stratum) {
		for _, change := range c.series[stratum].undated {
			if change.reported <= c.cutoff {
				sum += change.amount
			}
		}
	}
	return sum
}

// Complete adds the strata that c lacks from an older version of the same data, and returns which they are.
// Data with other columns or another step add nothing.
func (c *Counts) Complete(older *Counts) (*Counts, []Stratum) {
	if !slices.Equal(c.columns, older.columns) || c.step != older.step || c.step.Floor(older.origin, c.origin) != older.origin {
		return c, nil
	}
	whole := *c
	whole.series = maps.Clone(c.series)
	var added []Stratum
	for _, stratum := range older.strata {
		if c.series[stratum] == nil {
			whole.series[stratum] = older.series[stratum]
			added = append(added, stratum)
		}
	}
	whole.strata = slices.SortedFunc(maps.Keys(whole.series), Stratum.Compare)
	return whole.AsOf(c.date), added
}
