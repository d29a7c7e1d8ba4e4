package truth

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Read reads counts within the default [Limits]. The name is for messages. The header tells the forms apart; in each, the
// columns not named here are the stratum columns.
//
//   - The wide form has date, and value_0d, value_1d, … (or value_0w, …) for the change at each delay.
//   - The long form has reference_date, report_date, and either count for the change or confirm for the total so far.
//   - A line list has only the two dates, and a row for each case.
//   - Stacked snapshots have reference_date, as_of, and the total so far as count; see [Snapshots].
func Read(name string, content []byte) (*Counts, error) { return Limits{}.Read(name, content) }

// Read is like the function [Read], within these limits.
func (l Limits) Read(name string, content []byte) (*Counts, error) {
	r, err := table.Open(name, content, "date", "value_0d", "value_0w", "reference_date", "report_date", "as_of", "count", "confirm")
	if err != nil {
		return nil, err
	}
	read := readLong
	if slices.ContainsFunc(r.Columns(), delayColumnName.MatchString) {
		read = readWide
	} else if r.Index("reference_date") < 0 && r.Index("report_date") < 0 {
		return nil, r.Errorf("the columns %s are not those of truth data; give reference_date, report_date and count, "+
			"or date and value_0d, value_1d, …, or map them with %s", words.List(r.Columns(), 8), table.Setting("column reference_date=TITLE", "columns"))
	}
	b, step, err := read(r, l)
	if err != nil {
		return nil, err
	}
	b.limits = l
	counts, err := b.Counts(step)
	if err != nil {
		return nil, &table.Error{File: name, Message: err.Error()}
	}
	return counts, nil
}

// largestCount is far above any real count, and far below where sums lose whole numbers.
const largestCount = 1e12

func readCount(r *table.Reader, column int) (float64, error) {
	count, err := r.Finite(column)
	if err == nil && max(count, -count) > largestCount {
		err = r.Errorf("%s: %s is too large for a count; correct it", r.Columns()[column], words.Quote(r.Field(column)))
	}
	return count, err
}

func readDate(r *table.Reader, column int) (calendar.Date, error) {
	date, err := r.Date(column)
	if err != nil {
		return 0, r.At(column, err)
	}
	return date, nil
}
