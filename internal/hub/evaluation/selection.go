package evaluation

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A filter is a selection that has been held against the hub. It matches the tasks that meet all its conditions.
type filter struct {
	// strata is nil if the selection names no stratum column.
	strata map[truth.Stratum]bool
	ranges []columnRanges
}

type columnRanges struct {
	of     func(*submissions.Task) int
	ranges [][2]int
}

func (f filter) matches(task *submissions.Task) bool {
	for _, column := range f.ranges {
		value := column.of(task)
		if !slices.ContainsFunc(column.ranges, func(r [2]int) bool { return r[0] <= value && value <= r[1] }) {
			return false
		}
	}
	return f.strata == nil || f.strata[task.Stratum]
}

func (s selection) columns() []name {
	return slices.SortedFunc(maps.Keys(s), func(a, b name) int { return cmp.Compare(a.Value, b.Value) })
}

// String spells the selection for a reader.
func (s selection) String() string {
	var parts []string
	for _, column := range s.columns() {
		parts = append(parts, column.Value+": "+strings.Join(valuesOf(s[column]), ", "))
	}
	return strings.Join(parts, "; ")
}

func valuesOf(names []name) (values []string) {
	for _, n := range names {
		values = append(values, n.Value)
	}
	return values
}

// unknown returns the fault of the first name that is not among the choices, or nil.
func unknown(what string, choices []string, names ...name) error {
	for _, n := range names {
		if !slices.Contains(choices, n.Value) {
			return n.Fault(fmt.Sprintf("there is no %s %s; %s", what, words.Quote(n.Value), words.Choose(n.Value, choices)))
		}
	}
	return nil
}

// filter takes the columns that the selection may name.
func (s selection) filter(spec submissions.Spec, columns []string) (f filter, err error) {
	known := definition.StratumValues(spec)
	for _, column := range s.columns() {
		if err := unknown("column", columns, column); err != nil {
			return f, err
		}
		if len(s[column]) == 0 {
			return f, column.Fault(column.Value + " has no value; give one or a list")
		}
		at := slices.Index(spec.StratumColumns, column.Value)
		if at < 0 {
			ranges, err := readRanges(column.Value, s[column])
			if f.ranges = append(f.ranges, ranges); err != nil {
				return f, err
			}
			continue
		}
		if err := unknown(column.Value, known[column.Value], s[column]...); err != nil {
			return f, err
		}
		kept, values := map[truth.Stratum]bool{}, valuesOf(s[column])
		for _, stratum := range spec.Strata {
			if (f.strata == nil || f.strata[stratum]) && slices.Contains(values, stratum.Values()[at]) {
				kept[stratum] = true
			}
		}
		f.strata = kept
	}
	return f, nil
}

// readRanges reads dates or horizons, each alone or as "FIRST..LAST".
func readRanges(column string, values []name) (c columnRanges, err error) {
	example, parse := "2027-01-04 or 2027-01-04..2027-01-10", func(text string) (int, error) {
		date, err := calendar.Parse(text)
		return int(date), err
	}
	switch column {
	case submissions.HorizonColumn:
		example, parse, c.of = "-3 or -28..-21", strconv.Atoi, func(t *submissions.Task) int { return t.Horizon }
	case submissions.ForecastDateColumn:
		c.of = func(t *submissions.Task) int { return int(t.ForecastDate) }
	default:
		c.of = func(t *submissions.Task) int { return int(t.End) }
	}
	for _, value := range values {
		first, last, _ := strings.Cut(value.Value, "..")
		from, badFrom := parse(strings.TrimSpace(first))
		to, badTo := parse(strings.TrimSpace(cmp.Or(last, first)))
		if badFrom != nil || badTo != nil || to < from {
			return c, value.Fault(fmt.Sprintf("%s is no %s, nor a range of them; write it as %s", words.Quote(value.Value), column, example))
		}
		c.ranges = append(c.ranges, [2]int{from, to})
	}
	return c, nil
}
