package truth

import (
	"cmp"
	"encoding/json"
	"maps"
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
// location column, or neither: then each date is a holiday everywhere. In the last two forms, a row does not count if it has a
// column holiday (or is_holiday) that is empty or FALSE. The name is for messages.
func ReadHolidays(name string, content []byte) (Holidays, error) {
	r, err := table.Open(name, content, "date", "is_holiday")
	if err != nil {
		return Holidays{}, err
	}
	at, err := r.Require("date")
	if err != nil {
		return Holidays{}, err
	}
	h := Holidays{days: map[holiday]bool{}}
	location, marker := r.Index("location"), r.Index("is_holiday")
	if marker < 0 {
		marker = r.Index("holiday")
	}
	// isFlag has the columns that have had a value, by whether the first was a flag. Any others are names or remarks.
	isFlag := map[int]bool{}
	var dates []calendar.Date
	for r.Next() {
		date, err := readDate(r, at[0])
		if err != nil {
			return Holidays{}, err
		}
		if location < 0 {
			if err := h.readFlags(r, date, isFlag); err != nil {
				return Holidays{}, err
			}
		}
		switch {
		case marker >= 0 && !marksHoliday(r, marker):
		case location >= 0:
			h.days[holiday{date, strings.Clone(strings.ToLower(r.Field(location)))}] = true
		default:
			dates = append(dates, date)
		}
	}
	if len(h.days) == 0 {
		for _, date := range dates {
			h.days[holiday{date, ""}] = true
		}
	}
	return h, r.Err()
}

// marksHoliday takes a holiday's name for yes.
func marksHoliday(r *table.Reader, column int) bool {
	set, isFlag := r.Flag(column)
	return !table.IsMissing(r.Field(column)) && (set || !isFlag)
}

func (h Holidays) readFlags(r *table.Reader, date calendar.Date, isFlag map[int]bool) error {
	for column, name := range r.Columns() {
		if r.Field(column) == "" || name == "holiday" || name == "is_holiday" || slices.Contains(derivedColumns, name) {
			continue
		}
		set, valid := r.Flag(column)
		if _, seen := isFlag[column]; !seen {
			isFlag[column] = valid
		}
		if isFlag[column] && !valid {
			return r.Errorf("%s: %s is not a flag; write TRUE or FALSE", r.Title(column), words.Quote(r.Field(column)))
		}
		if isFlag[column] {
			h.days[holiday{date, strings.ToLower(r.Title(column))}] = set
		}
	}
	return nil
}

// MarshalJSON writes the dates of each location, and under "" those that hold everywhere.
func (h Holidays) MarshalJSON() ([]byte, error) {
	dates := map[string][]calendar.Date{}
	for _, day := range slices.SortedFunc(maps.Keys(h.days), func(a, b holiday) int { return cmp.Compare(a.date, b.date) }) {
		if h.days[day] {
			dates[day.location] = append(dates[day.location], day.date)
		}
	}
	return json.Marshal(dates)
}

// UnmarshalJSON reads what [Holidays.MarshalJSON] wrote.
func (h *Holidays) UnmarshalJSON(data []byte) error {
	var dates map[string][]calendar.Date
	err := json.Unmarshal(data, &dates)
	h.days = map[holiday]bool{}
	for location := range dates {
		for _, date := range dates[location] {
			h.days[holiday{date, location}] = true
		}
	}
	return err
}
