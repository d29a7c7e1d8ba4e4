package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Options settle what a file leaves open. The zero value settles nothing.
type Options struct {
	DateOrder DateOrder `yaml:"date_order"`
	Decimal   Mark      `yaml:"decimal"`
	WeekDay   WeekDay   `yaml:"week_day"`
	Sheet     string    `yaml:"sheet"`
	Encoding  Encoding  `yaml:"encoding"`
	// Columns has, for a column's proper name, the title that files give it.
	Columns map[string]string `yaml:"columns"`
	// Strata, unless nil, are the only stratum columns of the truth.
	Strata []string `yaml:"strata"`
	// Titles, unless nil, is shown each table that goes through [Prepare]. It is no setting, and changes no result.
	Titles *Titles `json:"-"`
}

// With returns the options with those that are set in other in their place.
func (o Options) With(other Options) Options {
	if len(other.Columns) > 0 {
		columns := maps.Clone(other.Columns)
		for name, title := range o.Columns {
			replaced := false
			for otherName, otherTitle := range other.Columns {
				replaced = replaced || columnName(otherName) == columnName(name) || columnName(otherTitle) == columnName(title)
			}
			if !replaced {
				columns[name] = title
			}
		}
		o.Columns = columns
	}
	if other.Strata != nil {
		o.Strata = other.Strata
	}
	o.DateOrder, o.Decimal, o.WeekDay = cmp.Or(other.DateOrder, o.DateOrder), cmp.Or(other.Decimal, o.Decimal), cmp.Or(other.WeekDay, o.WeekDay)
	o.Sheet, o.Encoding, o.Titles = cmp.Or(other.Sheet, o.Sheet), cmp.Or(other.Encoding, o.Encoding), cmp.Or(other.Titles, o.Titles)
	return o
}

func (o Options) isZero() bool {
	return o.DateOrder == "" && o.Decimal == "" && o.WeekDay == "" && o.Sheet == "" && o.Encoding == "" && len(o.Columns) == 0 && o.Strata == nil
}

// Check checks that no two names are mapped to one title.
func (o Options) Check() error {
	names := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(o.Columns)) {
		title := columnName(o.Columns[name])
		if title == "" || columnName(name) == "" {
			return fmt.Errorf("%s=%s lacks a name or a title; write one such as count=cases", name, o.Columns[name])
		}
		if names[title] != "" {
			return fmt.Errorf("the column %s cannot be both %s and %s; keep one", words.Quote(o.Columns[name]), names[title], name)
		}
		names[title] = name
	}
	return nil
}

// A DateOrder says how to read 03/04/2022.
type DateOrder string

// The orders of day, month and year.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// Check checks that it is one of the orders.
func (o DateOrder) Check() error {
	return oneOf(o, "an order of dates", DayFirst, MonthFirst, YearFirst)
}

// A Mark is the character before a number's decimals.
type Mark string

// The decimal marks.
const (
	Point Mark = "point"
	Comma Mark = "comma"
)

// Check checks that it is one of the marks.
func (m Mark) Check() error { return oneOf(m, "a decimal mark", Point, Comma) }

// A WeekDay is the day that stands for an ISO week such as 2022-W07. By default that is its last, the Sunday.
type WeekDay string

var weekDays = []WeekDay{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}

// Check checks that it is a day's English name.
func (d WeekDay) Check() error { return oneOf(d, "a day of the week", weekDays...) }

// number counts from 1 for Monday.
func (d WeekDay) number() int {
	return slices.Index(weekDays, cmp.Or(d, "sunday")) + 1
}

// An Encoding is the name of the character set of files that are neither UTF-8 nor marked.
type Encoding string

// Check checks that the name is known.
func (e Encoding) Check() error {
	if e.find() == nil {
		return fmt.Errorf("%s is not an encoding; give one such as windows-1250, iso-8859-2, macintosh, cp850 or shift_jis", words.Quote(string(e)))
	}
	return nil
}

func (e Encoding) find() encoding.Encoding {
	if found, err := htmlindex.Get(string(e)); err == nil {
		return found
	}
	found, _ := ianaindex.IANA.Encoding(string(e))
	return found
}

// oneOf lists all choices where [words.OneOf] would guess: dmy is as near to mdy as to a slip of the finger.
func oneOf[T ~string](value T, what string, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("%s is not %s; the choices are %s", words.Quote(string(value)), what, words.List(words.Names(choices), len(choices)))
}

// Setting names, for a message, the flag and the config key of one of the [Options].
func Setting(flag, key string) string { return "--" + flag + " (in the config: tables." + key + ")" }
