package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A date outside these years is a slip of the keyboard, and would make a series of absurd length.
const firstYear, lastYear = 1900, 2199

var earliestDate, latestDate = calendar.New(firstYear, time.January, 1), calendar.New(lastYear, time.December, 31)

// Date reads a field as a date, which may be a timestamp at midnight. The error does not name the place.
func (r *Reader) Date(column int) (calendar.Date, error) { return r.date(column, false) }

// Day is like Date, but also takes the day of a local time, as the events of a line list have them.
func (r *Reader) Day(column int) (calendar.Date, error) { return r.date(column, true) }

// DateWeeksBy sets the day that stands for an ISO week, unless the user has. Call it before reading dates.
func (r *Reader) DateWeeksBy(day WeekDay) { r.options.WeekDay = cmp.Or(r.options.WeekDay, day) }

func (r *Reader) date(column int, anyTime bool) (calendar.Date, error) {
	field := r.Field(column)
	if r.dates.known != nil {
		if date, known := r.dates.known[spelling{column, field}]; known {
			return date, nil
		}
	}
	date, err := calendar.Parse(field)
	if err != nil {
		if date, err = r.localDate(column, field, anyTime); err != nil {
			return 0, err
		}
	}
	if date < earliestDate || date > latestDate {
		return 0, fmt.Errorf("%s is not between the years %d and %d; correct the year", words.Quote(field), firstYear, lastYear)
	}
	return date, nil
}

// ParseDate reads a date that stands alone, as in a file of settings, in any spelling that has one meaning.
func ParseDate(field string) (calendar.Date, error) {
	text, clock := cutClock(field)
	date, valid := spelledDate(text, "")
	if dates := slices.Compact(slices.Sorted(maps.Values(readings(text)))); len(dates) > 1 {
		return 0, fmt.Errorf("%s may be %s or %s; write it as YYYY-MM-DD", words.Quote(field), dates[0], dates[1])
	} else if len(dates) == 1 {
		date, valid = dates[0], true
	}
	if !valid || clock.pastMidnight || date < earliestDate || date > latestDate {
		return 0, fmt.Errorf("%s is not a date; write it as YYYY-MM-DD", words.Quote(field))
	}
	return date, nil
}

// A dateSurvey has what the file shows of the order of day, month and year.
type dateSurvey struct {
	// orders has, for each column with such dates, the orders under which all of them exist.
	orders map[int][]DateOrder
	// known has dates that took long to read, since they repeat.
	known map[spelling]calendar.Date
}

type spelling struct {
	column int
	field  string
}

// mostRemembered bounds the memory for spellings that do not repeat.
const mostRemembered = 1 << 16

func (r *Reader) localDate(column int, field string, anyTime bool) (date calendar.Date, err error) {
	text, clock := cutClock(field)
	valid := true
	if dates := readings(text); len(dates) > 0 {
		date, err = r.chooseReading(column, field, dates, isOrdered(text))
	} else {
		date, valid = spelledDate(text, r.options.WeekDay)
	}
	switch {
	case err != nil:
		return 0, err
	case !valid && len(text) == 5 && isDigits(text):
		return 0, fmt.Errorf("%s is not a date, but may be a spreadsheet's number for one; format the cells as dates", words.Quote(field))
	case !valid:
		return 0, fmt.Errorf("%s is not a date; write it as YYYY-MM-DD", words.Quote(field))
	case clock.pastMidnight && (clock.zoned || !anyTime):
		return 0, fmt.Errorf("%s is not at midnight, so its day may depend on the time zone; write it as YYYY-MM-DD", words.Quote(field))
	}
	if r.dates.known == nil {
		r.dates.known = map[spelling]calendar.Date{}
	}
	if !clock.pastMidnight && len(r.dates.known) < mostRemembered && date >= earliestDate && date <= latestDate {
		r.dates.known[spelling{column, field}] = date
	}
	return date, nil
}

// isOrdered reports whether the form of three numbers shows their order, as that of 2022/3/4 and 4.3.2022 does.
func isOrdered(text string) bool { return countDigits(text) == 4 || strings.Contains(text, ".") }

// chooseReading decides on a date such as 03/04/2022: by its column, the user's option, and the other columns.
func (r *Reader) chooseReading(column int, field string, dates map[DateOrder]calendar.Date, ordered bool) (calendar.Date, error) {
	orders := slices.Collect(maps.Keys(dates))
	if ordered {
		return dates[orders[0]], nil
	}
	if r.dates.orders == nil {
		r.dates.orders = r.surveyDates()
	}
	if orders = common(orders, r.dates.orders[column]); len(orders) == 0 {
		return 0, fmt.Errorf("%s has its day and month in another order than other dates of its column; write dates as YYYY-MM-DD", words.Quote(field))
	}
	if slices.Contains(orders, r.options.DateOrder) {
		return dates[r.options.DateOrder], nil
	}
	if inFile := common(orders, r.dates.orders[everyColumn]); len(inFile) > 0 {
		orders = inFile
	}
	if !slices.ContainsFunc(orders, func(order DateOrder) bool { return dates[order] != dates[orders[0]] }) {
		return dates[orders[0]], nil
	}
	var parts, flags []string
	for _, o := range []struct {
		order DateOrder
		part  string
	}{{DayFirst, "its day"}, {MonthFirst, "its month"}, {YearFirst, "its year"}} {
		if slices.Contains(orders, o.order) {
			parts, flags = append(parts, o.part), append(flags, string(o.order))
		}
	}
	return 0, fmt.Errorf("%s may have %s first, and nothing in the file shows which; write dates as YYYY-MM-DD, or give the order with %s",
		words.Quote(field), strings.Join(parts, " or "), Setting("date-order "+strings.Join(flags, "|"), "date_order"))
}

// everyColumn is the key of the orders that suit the whole file.
const everyColumn = -1

// surveyDates keeps the first order that a column shows, so that it is the later, contradicting dates that are refused.
func (r *Reader) surveyDates() map[int][]DateOrder {
	all := []DateOrder{DayFirst, MonthFirst, YearFirst}
	orders, seen := map[int][]DateOrder{everyColumn: all}, map[spelling]bool{}
	for ahead := r.body; ; {
		if more, _ := ahead.next(); !more {
			return orders
		}
		for column, field := range ahead.fields {
			if n := countDigits(field); n == 0 || n > 2 || n == len(field) || field[n] != '/' && field[n] != '-' || seen[spelling{column, field}] {
				continue
			}
			if len(seen) < mostRemembered {
				seen[spelling{column, field}] = true
			}
			text, _ := cutClock(field)
			possible := slices.Collect(maps.Keys(readings(text)))
			if len(possible) == 0 {
				continue
			}
			if orders[everyColumn] = common(orders[everyColumn], possible); orders[column] == nil {
				orders[column] = possible
			} else if both := common(orders[column], possible); len(both) > 0 {
				orders[column] = both
			}
		}
	}
}

func common(a, b []DateOrder) []DateOrder {
	return slices.DeleteFunc(slices.Clone(a), func(order DateOrder) bool { return !slices.Contains(b, order) })
}
