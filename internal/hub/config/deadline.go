package config

import (
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // so that the hub's zone does not depend on the machine

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Zone is a time zone with a name such as Europe/Berlin.
type Zone struct{ *time.Location }

// UnmarshalText loads a zone by name.
func (z *Zone) UnmarshalText(text []byte) (err error) {
	if z.Location, err = time.LoadLocation(string(text)); err != nil || len(text) == 0 || string(text) == "Local" {
		return fmt.Errorf("%s is not a time zone; write one such as Europe/Berlin or UTC", words.Quote(string(text)))
	}
	return nil
}

// MarshalText writes the zone's name.
func (z Zone) MarshalText() ([]byte, error) { return []byte(z.String()), nil }

// Deadline says when each round's files are due.
type Deadline struct {
	Time      clockTime `yaml:"time"`
	DaysAfter int       `yaml:"days_after" min:"-366" max:"366"`
	// Rounds have a deadline of their own.
	Rounds map[calendar.Date]moment `yaml:"rounds"`
	// Closes, if set, gives the day from which DaysAfter counts, in place of the round's date. It has no key: a hubverse config sets it.
	Closes func(round calendar.Date) calendar.Date `json:"-"`
}

type clockTime struct{ Hour, Minute, Second int }

func (c *clockTime) UnmarshalText(text []byte) error {
	for _, layout := range []string{"15:04", "15:04:05"} {
		if t, err := time.Parse(layout, string(text)); err == nil {
			c.Hour, c.Minute, c.Second = t.Clock()
			return nil
		}
	}
	return fmt.Errorf("%s is not a time of day; write it as 15:00 or 23:59:59", words.Quote(string(text)))
}

// A moment is a time on the wall clock. A date alone means its last second.
type moment struct {
	Date calendar.Date
	Time clockTime
}

func (m *moment) UnmarshalText(text []byte) (err error) {
	date, clock, hasClock := strings.Cut(strings.Replace(string(text), "T", " ", 1), " ")
	m.Time = clockTime{23, 59, 59}
	if m.Date, err = calendar.Parse(date); err == nil && hasClock {
		err = m.Time.UnmarshalText([]byte(clock))
	}
	return err
}

func (m moment) in(zone Zone) time.Time {
	year, month, day := m.Date.Start(time.UTC).Date()
	return time.Date(year, month, day, m.Time.Hour, m.Time.Minute, m.Time.Second, 0, zone.Location)
}

// DeadlineOf returns the last second in which a round's files are on time, and whether that round has its own deadline.
func (s Settings) DeadlineOf(round calendar.Date) (deadline time.Time, own bool) {
	due, own := s.Deadline.Rounds[round]
	if !own && s.Deadline.Closes != nil {
		round = s.Deadline.Closes(round)
	}
	if !own {
		due = moment{round + calendar.Date(s.Deadline.DaysAfter), s.Deadline.Time}
	}
	return due.in(s.TimeZone), own
}

// ParseTime reads a time with an offset (RFC 3339), or one on the hub's wall clock.
func (s Settings) ParseTime(text string) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.ParseInLocation(layout, strings.Replace(text, " ", "T", 1), s.TimeZone.Location); err == nil {
			return t, nil
		}
	}
	return time.Time{}, fmt.Errorf("%s is not a time; write it as 2022-02-01T15:00:00Z, or as 2022-02-01T15:00 in the hub's zone", words.Quote(text))
}
