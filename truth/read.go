package truth

import (
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Read reads counts in either of two forms, which it tells apart by the header. The name is for messages.
//
// The wide form has date, the stratum columns, and value_0d, value_1d, … (or value_0w, …) for the change at each
// delay. The long form has reference_date, report_date, the stratum columns, and either count for the change or
// confirm for the total so far.
func Read(name string, content []byte) (*Counts, error) {
	r, err := table.Open(name, content, "date", "value_0d", "value_0w", "reference_date", "report_date", "count", "confirm")
	if err != nil {
		return nil, err
	}
	read := readLong
	if slices.ContainsFunc(r.Columns(), delayColumnName.MatchString) {
		read = readWide
	} else if r.Index("reference_date") < 0 && r.Index("report_date") < 0 {
		return nil, r.Errorf("the columns %s are not those of truth data; give reference_date, report_date and count, "+
			"or date and value_0d, value_1d, …", words.List(r.Columns(), 8))
	}
	b, step, err := read(r)
	if err != nil {
		return nil, err
	}
	counts, err := b.Counts(step)
	if err != nil {
		return nil, &table.Error{File: name, Message: err.Error()}
	}
	return counts, nil
}

// derivedColumns describe a date or a count, so they are not strata.
var derivedColumns = []string{
	"", "year", "week", "weekday", "day_of_week", "delay", "new_confirm", "max_confirm",
	"comment", "comments", "note", "notes", "remark", "remarks",
}

// A stratumReader reads the stratum of each row.
type stratumReader struct {
	columns   []string
	positions []int
	values    []string
	stratum   Stratum
	// spellings has the first spelling of each value, by its column and its form in lower case.
	spellings map[[2]string]string
}

// newStratumReader takes every column that is neither used nor derived. Location comes first and the others in
// alphabetical order, so that the order in the file does not matter.
func newStratumReader(r *table.Reader, used func(column string) bool) *stratumReader {
	columns := slices.DeleteFunc(slices.Sorted(slices.Values(r.Columns())), func(column string) bool {
		return used(column) || slices.Contains(derivedColumns, column)
	})
	if i := slices.Index(columns, "location"); i > 0 {
		columns = slices.Insert(slices.Delete(columns, i, i+1), 0, "location")
	}
	positions, _ := r.Require(columns...)
	return &stratumReader{columns: columns, positions: positions, values: make([]string, len(columns))}
}

func (s *stratumReader) read(r *table.Reader) (Stratum, error) {
	changed := false
	for i, position := range s.positions {
		value := r.Field(position)
		if value == "" {
			return Stratum{}, r.Errorf("%s is empty; name the stratum, or remove the column if it is not one", s.columns[i])
		}
		if value == s.values[i] {
			continue
		}
		if first := s.firstSpelling(s.columns[i], value); first != value {
			return Stratum{}, r.Errorf("the %s %s is spelled %s further up; use one spelling", s.columns[i], words.Quote(value), words.Quote(first))
		}
		s.values[i], changed = value, true
	}
	if changed {
		s.stratum = NewStratum(s.values...)
	}
	return s.stratum, nil
}

func (s *stratumReader) firstSpelling(column, value string) string {
	key := [2]string{column, strings.ToLower(strings.TrimSuffix(value, "."))}
	if s.spellings == nil {
		s.spellings = map[[2]string]string{}
	}
	if s.spellings[key] == "" {
		s.spellings[key] = value
	}
	return s.spellings[key]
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
