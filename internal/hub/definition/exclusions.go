package definition

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Exclusions are tasks that are left out of every model's scores. The zero value has none.
type Exclusions struct {
	// columns are the positions, among the hub's task columns, of those that the list has.
	columns []int
	rows    map[truth.Stratum]bool // a Stratum serves as a comparable list of values
}

// ReadExclusions reads a table with some of the hub's task columns, and perhaps a reason. A row excludes every task that
// has its values.
func ReadExclusions(name string, content []byte, spec submissions.Spec) (Exclusions, error) {
	taskColumns := spec.Columns()
	r, err := table.Open(name, content, taskColumns...)
	if err != nil {
		return Exclusions{}, err
	}
	e := Exclusions{rows: map[truth.Stratum]bool{}}
	var positions []int
	for position, column := range r.Columns() {
		if i := slices.Index(taskColumns, column); i >= 0 {
			e.columns, positions = append(e.columns, i), append(positions, position)
		} else if !slices.Contains([]string{"", "reason", "remark", "remarks", "comment", "comments", "note", "notes"}, column) {
			return Exclusions{}, r.Errorf("the column %s is not one of the hub's tasks; %s", words.Quote(column), words.Choose(column, taskColumns))
		}
	}
	if len(positions) == 0 {
		return Exclusions{}, r.Errorf("the header has none of the hub's task columns; give some of %s", words.List(taskColumns, 12))
	}
	known := StratumValues(spec)
	values := make([]string, len(positions))
	for r.Next() {
		for i, position := range positions {
			if values[i], err = readTaskValue(r, position, known); err != nil {
				return Exclusions{}, err
			}
		}
		e.rows[truth.NewStratum(values...)] = true
	}
	return e, r.Err()
}

// StratumValues returns the values of each stratum column, sorted.
func StratumValues(spec submissions.Spec) map[string][]string {
	known := map[string][]string{}
	for i, column := range spec.StratumColumns {
		values := map[string]bool{}
		for _, stratum := range spec.Strata {
			values[stratum.Values()[i]] = true
		}
		known[column] = slices.Sorted(maps.Keys(values))
	}
	return known
}

func readTaskValue(r *table.Reader, position int, known map[string][]string) (string, error) {
	column, text := r.Columns()[position], r.Field(position)
	switch column {
	case submissions.HorizonColumn:
		horizon, err := r.Finite(position)
		if err == nil && horizon != math.Trunc(horizon) {
			err = r.Errorf("the horizon %s is not a whole number; write one such as -3", words.Quote(text))
		}
		return strconv.Itoa(int(horizon)), err
	case submissions.ForecastDateColumn, submissions.TargetEndDateColumn:
		date, err := r.Date(position)
		if err != nil {
			return "", r.At(position, err)
		}
		return date.String(), nil
	}
	if !slices.Contains(known[column], text) {
		return "", r.Errorf("the %s %s is not one of the hub's; %s", column, words.Quote(text), words.Choose(text, known[column]))
	}
	return text, nil
}

// Len returns the number of rows in the list.
func (e Exclusions) Len() int { return len(e.rows) }

// Has reports whether a forecast is excluded.
func (e Exclusions) Has(forecast submissions.Forecast) bool {
	if len(e.rows) == 0 {
		return false
	}
	values := make([]string, 0, 8)
	for _, column := range e.columns {
		values = append(values, forecast.Task(column))
	}
	return e.rows[truth.NewStratum(values...)]
}
