package truth

import (
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Holidays are the public holidays of each location. The zero value has none.
type Holidays struct {
	days map[holiday]bool
}

type holiday struct {
	date     calendar.Date
	location string // in lower case; empty for everywhere
}

// On reports whether a date is a holiday everywhere, or in a location that is among the stratum's values.
func (h Holidays) On(date calendar.Date, stratum Stratum) bool {
	return len(h.days) > 0 && (h.days[holiday{date, ""}] || slices.ContainsFunc(stratum.Values(), func(value string) bool {
		return h.days[holiday{date, strings.ToLower(value)}]
	}))
}

// ReadHolidays reads a table with a date column, and either a column of TRUE and FALSE for each location, or a
// location column, or neither: then each date is a holiday everywhere. The name is for messages.
func ReadHolidays(name string, content []byte) (Holidays, error) {
	r, err := table.Open(name, content, "date")
	if err != nil {
		return Holidays{}, err
	}
	at, err := r.Require("date")
	if err != nil {
		return Holidays{}, err
	}
	h := Holidays{days: map[holiday]bool{}}
	location := r.Index("location")
	var flags []int
	for row := 0; r.Next(); row++ {
		date, err := readDate(r, at[0])
		if err != nil {
			return Holidays{}, err
		}
		if row == 0 && location < 0 {
			flags = flagColumns(r)
		}
		if location >= 0 {
			h.days[holiday{date, strings.Clone(strings.ToLower(r.Field(location)))}] = true
		} else if len(flags) == 0 {
			h.days[holiday{date, ""}] = true
		}
		for _, column := range flags {
			set, valid := parseFlag(r.Field(column))
			if !valid {
				return Holidays{}, r.Errorf("%s: %s is not a flag; write TRUE or FALSE", r.Title(column), words.Quote(r.Field(column)))
			}
			h.days[holiday{date, strings.ToLower(r.Title(column))}] = set
		}
	}
	return h, r.Err()
}

// flagColumns returns the columns in which the current row has a flag; any others are names or remarks.
func flagColumns(r *table.Reader) (columns []int) {
	for column, name := range r.Columns() {
		if name != "" && !slices.Contains(derivedColumns, name) {
			if _, valid := parseFlag(r.Field(column)); valid {
				columns = append(columns, column)
			}
		}
	}
	return columns
}

func parseFlag(text string) (set, valid bool) {
	text = strings.ToLower(text)
	set = slices.Contains([]string{"true", "t", "1", "yes", "wahr"}, text)
	return set, set || slices.Contains([]string{"false", "f", "0", "no", "falsch"}, text)
}
