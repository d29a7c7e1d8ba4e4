package seasonality

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Columns name the columns of a series, in any case.
type Columns struct {
	// Date may be empty. It is then "date", or else the only column that begins with a date.
	Date    string
	Count   string
	Drivers []string
	// Where picks one series from a table of several: a row must pass every filter.
	Where []Filter
}

// A Filter passes the rows that have one of the values in a column, or if it is Negated, those that have none of them.
type Filter struct {
	Column  string
	Values  []string
	Negated bool
}

// A row has the count, and then each driver.
type row struct {
	line   int
	date   calendar.Date
	values []float64
}

// Read reads a table with a row for each day or week, in any order. Dates that are left out, and values that are empty or NA,
// are gaps. An ISO week such as 2024-W05 is dated by its Thursday. The name is for messages.
func Read(name string, content []byte, columns Columns) (Series, error) {
	names := append([]string{columns.Count}, columns.Drivers...)
	variables := len(names)
	for _, filter := range columns.Where {
		names = append(names, filter.Column)
	}
	for i := range names {
		if names[i] = strings.ToLower(strings.TrimSpace(names[i])); i < variables && slices.Contains(names[:i], names[i]) {
			return Series{}, fmt.Errorf("the column %s is named twice among the count and the drivers; name it once", words.Quote(names[i]))
		}
	}
	dateName := strings.ToLower(strings.TrimSpace(cmp.Or(columns.Date, "date")))
	reader, err := table.Open(name, content, append([]string{dateName}, names...)...)
	if err != nil {
		return Series{}, err
	}
	reader.DateWeeksBy("thursday")
	at, err := reader.Require(names...)
	if err != nil {
		return Series{}, err
	}
	if columns.Date != "" {
		if _, err := reader.Require(dateName); err != nil {
			return Series{}, err
		}
	}
	rows, err := readRows(reader, reader.Index(dateName), at[:variables], func() bool { return passes(reader, columns.Where, at[variables:]) })
	if err != nil {
		return Series{}, err
	}
	if len(rows) == 0 && len(columns.Where) > 0 {
		return Series{}, &table.Error{File: name, Message: "no row passes the filters; check the spelling of their values"}
	}
	step, fault := sortRows(rows)
	if fault != nil {
		fault.File = name
		return Series{}, fault
	}
	var all []Driver
	for j, column := range at[:variables] {
		values := slices.Repeat([]float64{math.NaN()}, step.Between(rows[0].date, rows[len(rows)-1].date)+1)
		for _, r := range rows {
			values[step.Between(rows[0].date, r.date)] = r.values[j]
		}
		all = append(all, Driver{Name: strings.Clone(reader.Title(column)), Values: values})
	}
	return Series{Name: all[0].Name, Start: rows[0].date, Step: step, Counts: all[0].Values, Drivers: all[1:]}, nil
}

func passes(reader *table.Reader, filters []Filter, columns []int) bool {
	for i, filter := range filters {
		if slices.Contains(filter.Values, reader.Field(columns[i])) == filter.Negated {
			return false
		}
	}
	return true
}

func readRows(reader *table.Reader, dateColumn int, variables []int, wanted func() bool) (rows []row, err error) {
	for reader.Next() {
		if !wanted() {
			continue
		}
		if dateColumn < 0 {
			if dateColumn, err = findDates(reader, variables); err != nil {
				return nil, err
			}
		}
		r := row{line: reader.Line(), values: slices.Repeat([]float64{math.NaN()}, len(variables))}
		if r.date, err = reader.Date(dateColumn); err != nil {
			return nil, reader.At(dateColumn, err)
		}
		for j, column := range variables {
			if table.IsMissing(reader.Field(column)) {
				continue
			}
			if r.values[j], err = reader.Finite(column); err != nil {
				return nil, err
			}
		}
		if r.values[0] < 0 {
			return nil, reader.Errorf("%s is %s on %s, and a count cannot be negative; correct it, or write NA if it is not known",
				reader.Title(variables[0]), reader.Field(variables[0]), r.date)
		}
		rows = append(rows, r)
	}
	return rows, reader.Err()
}

func findDates(reader *table.Reader, variables []int) (int, error) {
	var found []int
	for column := range reader.Columns() {
		// A plain number may pass for a spreadsheet's date, but is more likely an id or a count.
		_, notNumber := strconv.ParseFloat(reader.Field(column), 64)
		if _, err := reader.Date(column); err == nil && notNumber != nil && !slices.Contains(variables, column) {
			found = append(found, column)
		}
	}
	if len(found) != 1 {
		return 0, reader.Errorf("no column is called date, and %d of %s hold a date such as 2024-01-31; name the column of the dates",
			len(found), words.List(reader.Columns(), 12))
	}
	return found[0], nil
}

// longestGap is 50 years, in days. A date beyond it is mistyped.
const longestGap = 50 * 365

// sortRows puts the rows in the order of their dates, and returns the step between them.
func sortRows(rows []row) (calendar.Step, *table.Error) {
	if len(rows) < 2 {
		return 0, &table.Error{Message: fmt.Sprintf("the series is too short: it has %s; give two years", words.Count(len(rows), "row"))}
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.date, b.date) })
	var distances []calendar.Date
	var byWeekday [7]int
	for i, r := range rows[1:] {
		switch before := rows[i]; {
		case r.date == before.date:
			return 0, &table.Error{Line: r.line, Message: fmt.Sprintf(
				"%s is a duplicate of the date on line %d; give each date once, or pick one series from the table", r.date, before.line)}
		case r.date-before.date > longestGap:
			return 0, &table.Error{Line: r.line, Message: fmt.Sprintf(
				"%s is over 50 years after the date before it, %s on line %d; correct one of them", r.date, before.date, before.line)}
		}
		distances = append(distances, r.date-rows[i].date)
		byWeekday[r.date.Weekday()]++
	}
	slices.Sort(distances)
	usual := distances[(len(distances)-1)/2]
	if usual < 7 {
		return calendar.Daily, nil
	}
	weekday := time.Weekday(slices.Index(byWeekday[:], slices.Max(byWeekday[:])))
	switch i := slices.IndexFunc(rows, func(r row) bool { return r.date.Weekday() != weekday }); {
	case i < 0:
		return calendar.Weekly, nil
	case usual == 7:
		return 0, &table.Error{Line: rows[i].line, Message: fmt.Sprintf(
			"%s is a %s, but most dates of this weekly series are %ss; date every week by the same weekday",
			rows[i].date, rows[i].date.Weekday(), weekday)}
	}
	return 0, &table.Error{Message: fmt.Sprintf("the dates are mostly %d days apart; give a daily or a weekly series", usual)}
}
