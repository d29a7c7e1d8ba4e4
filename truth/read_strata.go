package truth

import (
	"slices"
	"strings"
	"unicode"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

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
	limits    Limits
	strataSoFar
}

// strataSoFar is what one snapshot hands on to the next.
type strataSoFar struct {
	seen     map[Stratum]bool
	accepted map[columnValue]bool
	first    map[columnValue]spelling // by the folded value
}

type columnValue struct{ column, value string }

type spelling struct{ text, place string }

// newStratumReader takes the columns that the user has named, or else every one that is neither used nor derived. Location
// comes first and the others in alphabetical order, so that the order in the file does not matter.
func newStratumReader(r *table.Reader, limits Limits, used func(column string) bool) (*stratumReader, error) {
	columns, named := r.Strata()
	if !named {
		columns = slices.DeleteFunc(slices.Clone(r.Columns()), func(column string) bool { return used(column) || slices.Contains(derivedColumns, column) })
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	if i := slices.Index(columns, "location"); i > 0 {
		columns = slices.Insert(slices.Delete(columns, i, i+1), 0, "location")
	}
	positions, err := r.Require(columns...)
	return stratumReaderAt(columns, positions, limits), err
}

func stratumReaderAt(columns []string, positions []int, limits Limits) *stratumReader {
	return &stratumReader{
		columns: columns, positions: positions, values: make([]string, len(columns)), limits: limits,
		strataSoFar: strataSoFar{map[Stratum]bool{}, map[columnValue]bool{}, map[columnValue]spelling{}},
	}
}

var strataSetting = table.Setting("strata COLUMNS|none", "strata")

func (s *stratumReader) read(r *table.Reader) (Stratum, error) {
	changed := false
	for i, position := range s.positions {
		value := r.Field(position)
		if value == "" {
			return Stratum{}, r.Errorf("%s is empty; name the stratum, or remove the column if it is not one, or list those that are with %s",
				s.columns[i], strataSetting)
		}
		if value == s.values[i] {
			continue
		}
		if err := s.checkSpelling(r, s.columns[i], value); err != nil {
			return Stratum{}, err
		}
		s.values[i], changed = value, true
	}
	if changed {
		s.stratum = NewStratum(s.values...)
	}
	if changed && !s.seen[s.stratum] {
		s.seen[s.stratum] = true
		if err := s.limits.checkStrata(len(s.seen)); err != nil {
			return Stratum{}, r.Errorf("by %s, %v", words.List(s.columns, 8), err)
		}
	}
	return s.stratum, nil
}

// checkSpelling refuses a second spelling of a value, which would silently split its stratum in two.
func (s *stratumReader) checkSpelling(r *table.Reader, column, value string) error {
	if s.accepted[columnValue{column, value}] {
		return nil
	}
	if strings.ContainsFunc(value, unicode.IsControl) {
		return r.Errorf("the %s %s holds a line break, a tab or another control character; remove it", column, words.Quote(value))
	}
	key := columnValue{column, words.FoldLabel(value)}
	if first, seen := s.first[key]; seen {
		return r.Errorf("the %s %s is spelled %s in %s; use one spelling", column, words.Quote(value), words.Quote(first.text), first.place)
	}
	key.value, value = strings.Clone(key.value), strings.Clone(value)
	s.first[key], s.accepted[columnValue{column, value}] = spelling{value, r.Place()}, true
	return nil
}
