package truth

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// A Builder collects reports, in any order, into [Counts].
type Builder struct {
	columns []string
	strata  map[Stratum]*collected
	// current caches the last stratum, since reports mostly come grouped.
	current *collected
	undated map[Stratum][]change
	// sparse is set where an absent row means "no change", so that a report of any stratum is one of all.
	sparse     bool
	datedDelay int
	limits     Limits
}

type collected struct {
	stratum Stratum
	changes []change
	// oldest has, for each report date, the oldest reference date in it.
	oldest map[calendar.Date]calendar.Date
	// recent holds entries of oldest by their date modulo its size, which spares a triangle most look-ups.
	recent [256]report
}

type change struct {
	reference, reported calendar.Date
	amount              float64
}

// NewBuilder returns a builder for strata with these columns.
func NewBuilder(columns ...string) *Builder {
	return &Builder{columns: slices.Clone(columns), strata: map[Stratum]*collected{}, undated: map[Stratum][]change{}, datedDelay: -1}
}

// Add records that a report changed the count of a reference date by an amount, which may be negative.
// An amount of 0 records that the report was made.
func (b *Builder) Add(stratum Stratum, reference, reported calendar.Date, amount float64) {
	if b.current == nil || b.current.stratum != stratum {
		if b.strata[stratum] == nil {
			b.strata[stratum] = &collected{stratum: stratum, oldest: map[calendar.Date]calendar.Date{}}
		}
		b.current = b.strata[stratum]
	}
	c := b.current
	if known := &c.recent[uint8(reported)]; known.date != reported || reference < known.firstReference || reported == 0 {
		oldest, seen := c.oldest[reported]
		if !seen || reference < oldest {
			c.oldest[reported], oldest = reference, reference
		}
		*known = report{reported, oldest}
	}
	if amount != 0 {
		c.changes = append(c.changes, change{reference, reported, amount})
	}
}

// AddUndated records reported cases whose reference date is missing. They are kept if the stratum also has dated ones.
func (b *Builder) AddUndated(stratum Stratum, reported calendar.Date, amount float64) {
	b.undated[stratum] = append(b.undated[stratum], change{reported: reported, amount: amount})
}

// Counts returns what was added, as of the last report date. Reference dates must be whole steps apart, and none may
// be after its report date.
func (b *Builder) Counts(step calendar.Step) (*Counts, error) {
	if len(b.strata) == 0 {
		return nil, errors.New("there are no counts; add at least one row")
	}
	if err := b.checkLimits(); err != nil {
		return nil, err
	}
	counts := &Counts{
		columns: b.columns, step: step, series: map[Stratum]*series{}, datedDelay: b.datedDelay,
		strata: slices.SortedFunc(maps.Keys(b.strata), Stratum.Compare),
	}
	if b.sparse {
		b.shareReportDates()
	}
	for i, stratum := range counts.strata {
		s, err := b.strata[stratum].series(step)
		if err != nil {
			return nil, err
		}
		s.undated = b.undated[stratum]
		last := s.reports[len(s.reports)-1].date
		for _, change := range s.undated {
			last = max(last, change.reported)
		}
		if i == 0 {
			counts.origin, counts.date = s.first, last
		}
		if step.Floor(s.first, counts.origin) != s.first {
			return nil, weekdayMismatch(s.first, counts.origin)
		}
		counts.series[stratum], counts.date = s, max(counts.date, last)
	}
	counts.cutoff = counts.date
	return counts, nil
}

func (b *Builder) checkLimits() error {
	var dates span
	for _, c := range b.strata {
		for reported, oldest := range c.oldest {
			dates.add(reported)
			dates.add(oldest)
		}
	}
	return cmp.Or(b.limits.checkStrata(len(b.strata)), b.limits.checkSpan(dates), b.limits.checkSize(len(b.strata), dates))
}

func reportedEarly(reference, reported calendar.Date) error {
	return fmt.Errorf("%s is reported on %s, before it happened; correct one of the dates", reference, reported)
}

func weekdayMismatch(date, other calendar.Date) error {
	return fmt.Errorf("the reference date %s is a %s, but %s is a %s; date all weeks by the same weekday",
		date, date.Weekday(), other, other.Weekday())
}

// shareReportDates gives each stratum the report dates of all, from its own first on.
func (b *Builder) shareReportDates() {
	dates := map[calendar.Date]bool{}
	for _, c := range b.strata {
		for date := range c.oldest {
			dates[date] = true
		}
	}
	for _, c := range b.strata {
		first := slices.Min(slices.Collect(maps.Keys(c.oldest)))
		for date := range dates {
			if _, own := c.oldest[date]; !own && date > first {
				c.oldest[date] = c.oldest[first]
			}
		}
	}
}

func (c *collected) series(step calendar.Step) (*series, error) {
	s := &series{}
	for i, date := range slices.Sorted(maps.Keys(c.oldest)) {
		if i == 0 || c.oldest[date] < s.first {
			s.first = c.oldest[date]
		}
		s.reports = append(s.reports, report{date, s.first})
	}
	slices.SortFunc(c.changes, func(a, b change) int {
		if a.reference != b.reference {
			return int(a.reference - b.reference)
		}
		if a.reported != b.reported {
			return int(a.reported - b.reported)
		}
		return cmp.Compare(a.amount, b.amount)
	})
	s.versions = make([]version, 0, len(c.changes))
	total := 0.0
	for _, change := range c.changes {
		if change.reported < change.reference {
			return nil, reportedEarly(change.reference, change.reported)
		}
		if step.Floor(change.reference, s.first) != change.reference {
			return nil, weekdayMismatch(change.reference, s.first)
		}
		for len(s.start) <= step.Between(s.first, change.reference) {
			s.start, total = append(s.start, int32(len(s.versions))), 0
		}
		total += change.amount
		s.versions = append(s.versions, version{change.reported, total})
	}
	s.start = append(s.start, int32(len(s.versions)))
	return s, nil
}
