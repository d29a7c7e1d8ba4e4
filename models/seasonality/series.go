package seasonality

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// ShortestSpan is the least number of days that a series must cover: two years of 52 weeks.
// In less, the season cannot be told from a trend or from one outbreak.
const ShortestSpan = 728

// largestValue keeps sums of squares finite and counts exact.
const largestValue = 1e15

// A WeekDate says which day of its week a weekly count is dated by.
type WeekDate string

// The days by which a week can be dated.
const (
	MiddleDay WeekDate = "middle"
	FirstDay  WeekDate = "first"
	LastDay   WeekDate = "last"
)

// WeekDates returns every [WeekDate], the default first.
func WeekDates() []WeekDate { return []WeekDate{MiddleDay, FirstDay, LastDay} }

// A Series has a count for each step from Start. NaN marks a missing value, here and in the drivers.
type Series struct {
	// Name says what is counted.
	Name  string
	Start calendar.Date
	Step  calendar.Step
	// WeekDate places a weekly count in the year. The zero value is MiddleDay, which takes the dates as they are.
	WeekDate WeekDate
	Counts   []float64
	Drivers  []Driver
}

// A Driver is a variable that may explain the season. It has a value for each count.
type Driver struct {
	Name       string
	Values     []float64
	CrossBasis CrossBasis
}

// Date returns the date of Counts[i].
func (s Series) Date(i int) calendar.Date { return s.Step.Add(s.Start, i) }

// middle returns the day in the middle of the step of Counts[i].
func (s Series) middle(i int) calendar.Date {
	switch reach := calendar.Date(s.Step / 2); s.WeekDate {
	case FirstDay:
		return s.Date(i) + reach
	case LastDay:
		return s.Date(i) - reach
	default:
		return s.Date(i)
	}
}

// Span returns the number of days from the first count to the last, both included.
func (s Series) Span() int {
	first, last := s.counted()
	return (last - first + 1) * int(s.Step)
}

// counted returns the positions of the first and last count that are not missing, or 0 and -1.
func (s Series) counted() (first, last int) {
	for last = len(s.Counts) - 1; last >= 0 && math.IsNaN(s.Counts[last]); {
		last--
	}
	for first < last && math.IsNaN(s.Counts[first]) {
		first++
	}
	return first, last
}

func present(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

func (s Series) check() error {
	name := cmp.Or(s.Name, "the count")
	if s.Step != calendar.Daily && s.Step != calendar.Weekly {
		return fmt.Errorf("the series has a step of %d days; it must be daily or weekly", int(s.Step))
	}
	if s.WeekDate != "" && !slices.Contains(WeekDates(), s.WeekDate) {
		return fmt.Errorf("a week cannot be dated by %s; give first, middle or last", words.Quote(string(s.WeekDate)))
	}
	if i := slices.IndexFunc(s.Counts, func(count float64) bool { return count < 0 || count > largestValue }); i >= 0 {
		return fmt.Errorf("%s is %v on %s; a count must be from 0 to %v", name, s.Counts[i], s.Date(i), largestValue)
	}
	counts := present(s.Counts)
	if len(counts) == 0 {
		return fmt.Errorf("%s has no values", name)
	}
	if first, last := s.counted(); s.Span() < ShortestSpan {
		return fmt.Errorf("the series is too short: it covers %s, from %s to %s; telling a season from a trend takes two years (%d days)",
			words.Count(s.Span(), "day"), s.Date(first), s.Date(last), ShortestSpan)
	}
	if slices.Min(counts) == slices.Max(counts) {
		return fmt.Errorf("%s is always %v, so it has no season to measure", name, counts[0])
	}
	for _, driver := range s.Drivers {
		if len(driver.Values) != len(s.Counts) {
			return fmt.Errorf("the driver %s has %d values for %d counts; fill gaps with NaN", driver.Name, len(driver.Values), len(s.Counts))
		}
		if i := slices.IndexFunc(driver.Values, func(value float64) bool { return math.Abs(value) > largestValue }); i >= 0 {
			return fmt.Errorf("the driver %s is %v on %s; mark the value as missing", driver.Name, driver.Values[i], s.Date(i))
		}
	}
	return nil
}
