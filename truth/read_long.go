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

func readLong(r *table.Reader) (*Builder, calendar.Step, error) {
	valueColumn := "count"
	cumulative := r.Index("count") < 0 && r.Index("confirm") >= 0
	if cumulative {
		valueColumn = "confirm"
	}
	at, err := r.Require("reference_date", "report_date", valueColumn)
	if err != nil {
		return nil, 0, err
	}
	strata := newStratumReader(r, func(column string) bool {
		return slices.Contains([]string{"reference_date", "report_date", "count", "confirm"}, column)
	})
	var rows []longRow
	for r.Next() {
		if cumulative && table.IsMissing(r.Field(at[2])) {
			continue
		}
		row, err := readLongRow(r, at, strata)
		if err != nil {
			return nil, 0, err
		}
		rows = append(rows, row)
	}
	if err := r.Err(); err != nil {
		return nil, 0, err
	}
	slices.SortFunc(rows, func(a, b longRow) int {
		if a.stratum != b.stratum {
			return a.stratum.Compare(b.stratum)
		}
		return cmp.Or(cmp.Compare(a.reference, b.reference), cmp.Compare(a.reported, b.reported), cmp.Compare(a.line, b.line))
	})
	b := NewBuilder(strata.columns...)
	b.sparse = true
	for i, row := range rows {
		amount := row.value
		if i > 0 && rows[i-1].stratum == row.stratum && rows[i-1].reference == row.reference {
			if rows[i-1].reported == row.reported {
				duplicate := r.Errorf("%s on %s, as reported on %s, is also on line %d; keep one row, or add them up",
					row.stratum, row.referenceText(), row.reported, rows[i-1].line)
				duplicate.Line = row.line
				return nil, 0, duplicate
			}
			if cumulative {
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

func readLongRow(r *table.Reader, at []int, strata *stratumReader) (row longRow, err error) {
	row.line = r.Line()
	if row.stratum, err = strata.read(r); err != nil {
		return row, err
	}
	if table.IsMissing(r.Field(at[0])) {
		row.reference = noReference
	} else if row.reference, err = readDate(r, at[0]); err != nil {
		return row, err
	}
	if row.reported, err = readDate(r, at[1]); err != nil {
		return row, err
	}
	if row.reported < row.reference {
		return row, r.Errorf("the report date %s is before the reference date %s; correct one of them", row.reported, row.reference)
	}
	row.value, err = readCount(r, at[2])
	return row, err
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
