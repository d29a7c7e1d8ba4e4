package truth

import (
	"cmp"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
)

// noReference stands for the reference date of cases that have none.
const noReference calendar.Date = math.MinInt32

type longRow struct {
	stratum             Stratum
	reference, reported calendar.Date
	value               float64
	line                int
}

func (r longRow) referenceText() string {
	if r.reference == noReference {
		return "an unknown date"
	}
	return r.reference.String()
}

// A longReader reads the forms that have two dates in a row.
type longReader struct {
	*table.Reader
	strata *stratumReader
	// count is -1 in a line list.
	reference, reported, count int
	// cumulative is set where a row has the total so far, and stacked where also a stratum without rows was not reported.
	cumulative, stacked bool
}

func newLongReader(r *table.Reader, limits Limits) (l longReader, err error) {
	l = longReader{Reader: r, count: r.Index("count"), stacked: r.Index("report_date") < 0 && r.Index("as_of") >= 0}
	if l.count < 0 {
		l.count, l.cumulative = r.Index("confirm"), r.Index("confirm") >= 0
	}
	required := []string{"reference_date", "report_date"}
	if l.stacked {
		required[1], l.cumulative = "as_of", true
		if l.count < 0 {
			required = append(required, "count")
		}
	}
	at, err := r.Require(required...)
	if err != nil {
		return l, err
	}
	l.reference, l.reported = at[0], at[1]
	l.strata, err = newStratumReader(r, limits, func(column string) bool {
		return slices.Contains(required, column) || column == "count" || column == "confirm" || l.count < 0 && slices.Contains(caseColumns, column)
	})
	return l, err
}

func readLong(r *table.Reader, limits Limits) (*Builder, calendar.Step, error) {
	l, err := newLongReader(r, limits)
	if err != nil {
		return nil, 0, err
	}
	read := l.readRows
	if l.count < 0 {
		read = l.readCases
	}
	rows, err := read()
	if err != nil {
		return nil, 0, err
	}
	slices.SortFunc(rows, func(a, b longRow) int {
		if a.stratum != b.stratum {
			return a.stratum.Compare(b.stratum)
		}
		return cmp.Or(cmp.Compare(a.reference, b.reference), cmp.Compare(a.reported, b.reported), cmp.Compare(a.line, b.line))
	})
	b := NewBuilder(l.strata.columns...)
	b.sparse = !l.stacked
	for i, row := range rows {
		amount := row.value
		if i > 0 && rows[i-1].stratum == row.stratum && rows[i-1].reference == row.reference {
			if rows[i-1].reported == row.reported {
				duplicate := r.Errorf("%s on %s, as reported on %s, is also on line %d; keep one row, or add them up",
					row.stratum, row.referenceText(), row.reported, rows[i-1].line)
				duplicate.Line = row.line
				return nil, 0, duplicate
			}
			if l.cumulative {
				amount -= rows[i-1].value
			}
		}
		if row.reference == noReference {
			b.AddUndated(row.stratum, row.reported, amount)
		} else {
			b.Add(row.stratum, row.reference, row.reported, amount)
		}
	}
	return b, detectStep(rows), nil
}

func (l longReader) readRows() (rows []longRow, err error) {
	for l.Next() {
		if l.cumulative && table.IsMissing(l.Field(l.count)) {
			continue
		}
		row, err := l.readRow(l.Date)
		if err == nil {
			row.value, err = readCount(l.Reader, l.count)
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, l.Err()
}

// readRow reads all but the value.
func (l longReader) readRow(date func(column int) (calendar.Date, error)) (row longRow, err error) {
	row.line = l.Line()
	if row.stratum, err = l.strata.read(l.Reader); err != nil {
		return row, err
	}
	if table.IsMissing(l.Field(l.reference)) {
		row.reference = noReference
	} else if row.reference, err = date(l.reference); err != nil {
		return row, l.At(l.reference, err)
	}
	if row.reported, err = date(l.reported); err != nil {
		return row, l.At(l.reported, err)
	}
	if row.reported < row.reference {
		return row, l.Errorf("the report date %s is before the reference date %s; correct one of them", row.reported, row.reference)
	}
	return row, nil
}

// detectStep calls sorted rows weekly if, within each stratum, all reference dates are whole weeks apart. Strata whose
// weeks end on different days then get an error, and are not mistaken for sparse daily data.
func detectStep(rows []longRow) calendar.Step {
	step := calendar.Daily
	for i := 1; i < len(rows); i++ {
		if gap := rows[i].reference - rows[i-1].reference; rows[i].stratum == rows[i-1].stratum && gap != 0 && rows[i-1].reference != noReference {
			if gap%7 != 0 {
				return calendar.Daily
			}
			step = calendar.Weekly
		}
	}
	return step
}
