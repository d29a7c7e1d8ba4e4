package truth

import (
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// caseColumns name a case in a line list.
var caseColumns = []string{"id", "case_id", "case", "patient_id", "person_id", "record_id"}

// countColumns show that a table without count or confirm is no line list.
var countColumns = []string{"n", "value", "cases", "counts", "new_confirm", "incidence", "observation", "freq", "anzahl", "fälle"}

var countSetting = table.Setting("column count=TITLE", "columns")

// readCases counts the rows of a line list.
func (l longReader) readCases() (rows []longRow, err error) {
	for _, column := range l.Columns() {
		if slices.Contains(countColumns, column) {
			return nil, l.Errorf("the header lacks count, but has %s; rename that column, or map it with %s", words.Quote(column), countSetting)
		}
	}
	headerLine, cases := l.Line(), 0
	doubts := make([]doubt, len(l.strata.columns))
	positions := map[longRow]int{}
	for ; l.Next(); cases++ {
		row, err := l.readRow(l.Day)
		if err != nil {
			return nil, err
		}
		for i, position := range l.strata.positions {
			doubts[i].see(l.Reader, position)
		}
		key := longRow{stratum: row.stratum, reference: row.reference, reported: row.reported}
		i, seen := positions[key]
		if !seen {
			i, positions[key], rows = len(rows), len(rows), append(rows, row)
		}
		rows[i].value++
	}
	if _, named := l.Strata(); named || cases == 0 || l.Err() != nil {
		return rows, l.Err()
	}
	for i, column := range l.strata.columns {
		if holds := doubts[i].holds(column, cases); holds != "" {
			fault := l.Errorf("without a column count, each row is one case, but %s holds %s; if it is the count, map it with %s, "+
				"and otherwise list the stratum columns with %s", words.Quote(column), holds, countSetting, strataSetting)
			fault.Line = headerLine
			return nil, fault
		}
	}
	return rows, nil
}

// A doubt collects what speaks against a line list's column being a stratum column.
type doubt struct {
	// values are the distinct ones, of which so many are numbers and dates.
	values         map[string]bool
	numbers, dates int
}

func (d *doubt) see(r *table.Reader, column int) {
	value := r.Field(column)
	if d.values[value] || table.IsMissing(value) {
		return
	}
	if d.values == nil {
		d.values = map[string]bool{}
	}
	d.values[value] = true
	isCode := len(value) > 1 && value[0] == '0' && !strings.ContainsAny(value, ".,")
	if strings.Trim(value, "0123456789.,+-eE '") == "" && !isCode && isNumber(r, column) {
		d.numbers++
	} else if _, err := r.Day(column); err == nil {
		d.dates++
	}
}

// isNumber includes those that the reader refuses as ambiguous, but not age groups such as 15-34 and 80+.
func isNumber(r *table.Reader, column int) bool {
	_, err := r.Number(column)
	return err == nil || !strings.ContainsAny(r.Field(column), "+-") && strings.Count(r.Field(column), ".") < 2
}

func (d *doubt) holds(column string, cases int) string {
	const fewCases = 20
	switch {
	case len(d.values) == 0:
		return ""
	case d.numbers == len(d.values) && column != "location":
		return "numbers"
	case d.dates == len(d.values):
		return "dates"
	case len(d.values) == cases && cases > fewCases:
		return "another value in every row"
	}
	return ""
}
