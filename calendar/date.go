// Package calendar has dates without a time of day, and the steps between the dates of a series.
package calendar

import (
	"fmt"
	"time"
)

// A Date counts days since 1970-01-01, so dates compare and subtract as integers.
type Date int32

const secondsPerDay = 24 * 60 * 60

// New returns a date. It normalises a month or day that is out of range, as [time.Date] does.
func New(year int, month time.Month, day int) Date {
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// Of returns the date of t in t's own time zone.
func Of(t time.Time) Date { return New(t.Date()) }

// Parse reads a date written YYYY-MM-DD.
func Parse(text string) (Date, error) {
	if len(text) == len(time.DateOnly) && text[4] == '-' && text[7] == '-' {
		year, month, day := digits(text[:4]), digits(text[5:7]), digits(text[8:])
		if year > 0 && month >= 1 && month <= 12 && day >= 1 {
			date := New(year, time.Month(month), day)
			if day <= 28 || date.Start(time.UTC).Day() == day {
				return date, nil
			}
		}
	}
	return 0, fmt.Errorf("%q is not a date; write it as YYYY-MM-DD", text)
}

// digits returns the number that text spells, or -1. Parse runs for every forecast, and time.Parse is slower.
func digits(text string) int {
	n := 0
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return -1
		}
		n = 10*n + int(c-'0')
	}
	return n
}

// Start returns the first instant of the date in a time zone.
func (d Date) Start(zone *time.Location) time.Time {
	midnight := time.Unix(int64(d)*secondsPerDay, 0).UTC()
	if zone == time.UTC {
		return midnight
	}
	start := time.Date(midnight.Year(), midnight.Month(), midnight.Day(), 0, 0, 0, 0, zone)
	changed, changes := start.ZoneBounds()
	switch before := changed.Add(-time.Second); {
	case Of(start) < d: // the clocks skip midnight
		return changes
	case !changed.IsZero() && Of(before) == d: // they show it twice
		_, offset := before.Zone()
		return midnight.Add(-time.Duration(offset) * time.Second).In(zone)
	}
	return start
}

// Weekday returns the day of the week.
func (d Date) Weekday() time.Weekday { return time.Weekday((int(d)%7 + 11) % 7) }

// Format writes the date in a layout of package time.
func (d Date) Format(layout string) string { return d.Start(time.UTC).Format(layout) }

// String returns YYYY-MM-DD.
func (d Date) String() string { return d.Format(time.DateOnly) }

// MarshalText writes YYYY-MM-DD.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads YYYY-MM-DD.
func (d *Date) UnmarshalText(text []byte) (err error) {
	*d, err = Parse(string(text))
	return err
}
