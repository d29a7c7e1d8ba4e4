package truth

import (
	"slices"
	"strings"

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
	// spellings has the first spelling of each value, by its column and its form in lower case.
	spellings map[[2]string]string
	// seen, unless nil, has the strata so far, to hold them to the limits.
	seen   map[Stratum]bool
	limits Limits
}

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
	return &stratumReader{columns: columns, positions: positions, values: make([]string, len(columns)), seen: map[Stratum]bool{}, limits: limits}, err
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
		if first := s.firstSpelling(s.columns[i], value); first != value {
			return Stratum{}, r.Errorf("the %s %s is spelled %s further up; use one spelling", s.columns[i], words.Quote(value), words.Quote(first))
		}
		s.values[i], changed = value, true
	}
	if changed {
		s.stratum = NewStratum(s.values...)
	}
	if changed && s.seen != nil && !s.seen[s.stratum] {
		s.seen[s.stratum] = true
		if err := s.limits.checkStrata(len(s.seen)); err != nil {
			return Stratum{}, r.Errorf("by %s, %v", words.List(s.columns, 8), err)
		}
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
