package truth

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

var dateInName = regexp.MustCompile(`(?:^|\D)(\d{4}-\d\d-\d\d|\d{4}_\d\d_\d\d|\d{8}|\d\d\.\d\d\.\d{4})(?:\D|$)`)

// SnapshotDate returns the last date in a path with forward slashes, such as that of cases/2022-02-15.csv or
// 20220215/cases.xlsx. It returns false if there is none, or if the name is not a table's.
func SnapshotDate(file string) (calendar.Date, bool) {
	stem, isTable := table.Stem(file)
	if base := path.Base(file); !isTable || strings.HasPrefix(base, "~$") || strings.HasPrefix(base, ".") { // Excel's and macOS's by-products
		return 0, false
	}
	for _, part := range slices.Backward(strings.Split(stem, "/")) {
		if found := dateInName.FindStringSubmatch(part); found != nil {
			date, err := table.ParseDate(strings.ReplaceAll(found[1], "_", "-"))
			return date, err == nil
		}
	}
	return 0, false
}

// Snapshots stacks tables that each have the totals as they were published on one date: in the columns reference_date (or date),
// the stratum columns, and count (or confirm, or value). It keeps only what changes. The zero value is ready for use.
//
// Between a stratum's first and last reference date in a snapshot, an absent row is 0. Beyond them, the earlier totals stand,
// so a snapshot may cover just the recent past. A stratum without rows was not reported on that date.
type Snapshots struct {
	Limits Limits

	lastName string
	lastDate calendar.Date
	strata   *stratumReader
	totals   map[Stratum]map[calendar.Date]float64
	stacked  []byte
}

// Add adds a snapshot that is later than all before it. The name is for messages.
func (s *Snapshots) Add(name string, date calendar.Date, content []byte) error {
	if s.lastName != "" && date <= s.lastDate {
		return &table.Error{File: name, Message: fmt.Sprintf("its date, %s, is not after that of %s; keep one snapshot for each date", date, s.lastName)}
	}
	r, err := table.Open(name, content, "reference_date", "date", "count", "confirm", "value")
	if err != nil {
		return err
	}
	at, err := s.readHeader(r)
	if err != nil {
		return err
	}
	rows := map[Stratum]map[calendar.Date]longRow{}
	for r.Next() {
		row, err := s.readRow(r, at, date)
		if err != nil {
			return err
		}
		if rows[row.stratum] == nil {
			rows[row.stratum] = map[calendar.Date]longRow{}
		}
		if earlier, seen := rows[row.stratum][row.reference]; seen {
			return r.Errorf("%s on %s is also on line %d; keep one row, or add them up", row.stratum, row.referenceText(), earlier.line)
		}
		rows[row.stratum][row.reference] = row
	}
	if r.Err() != nil {
		return r.Err()
	}
	if len(rows) == 0 {
		return r.Errorf("the snapshot has a header but no rows; add them, or remove the file")
	}
	s.lastName, s.lastDate = name, date
	for _, stratum := range slices.SortedFunc(maps.Keys(rows), Stratum.Compare) {
		s.stack(stratum, rows[stratum])
	}
	return nil
}

// Marshal returns the snapshots as one table that [Read] reads.
func (s *Snapshots) Marshal() []byte { return s.stacked }

// readHeader returns the positions of the reference date and the count.
func (s *Snapshots) readHeader(r *table.Reader) ([]int, error) {
	present := func(names ...string) string {
		return names[max(slices.IndexFunc(names, func(name string) bool { return r.Index(name) >= 0 }), 0)]
	}
	used := []string{present("reference_date", "date"), present("count", "confirm", "value")}
	at, err := r.Require(used...)
	if err != nil {
		return nil, err
	}
	strata, err := newStratumReader(r, s.Limits, func(column string) bool {
		return slices.Contains(used, column) || slices.Contains([]string{"count", "confirm", "report_date", "as_of"}, column)
	})
	switch {
	case err != nil:
		return nil, err
	case s.strata == nil:
		s.totals, s.stacked = map[Stratum]map[calendar.Date]float64{}, []byte("reference_date,as_of,")
		s.stacked = append(table.AppendFields(s.stacked, strata.columns...), "confirm\n"...)
	case !slices.Equal(strata.columns, s.strata.columns):
		return nil, r.Errorf("the stratum columns are %s, but in %s they are %s; give all snapshots the same, or list them with %s",
			words.List(strata.columns, 8), s.lastName, words.List(s.strata.columns, 8), strataSetting)
	default:
		strata.strataSoFar = s.strata.strataSoFar
	}
	s.strata = strata
	return at, nil
}

func (s *Snapshots) readRow(r *table.Reader, at []int, date calendar.Date) (row longRow, err error) {
	row = longRow{reference: noReference, reported: date, value: missingTotal, line: r.Line()}
	if row.stratum, err = s.strata.read(r); err != nil {
		return row, err
	}
	if !table.IsMissing(r.Field(at[0])) {
		if row.reference, err = readDate(r, at[0]); err != nil {
			return row, err
		}
	}
	if table.IsMissing(r.Field(at[1])) {
		return row, nil
	}
	if row.reference > date {
		return row, r.Errorf("the reference date %s is after the snapshot's date, %s; correct it, or the file's name", row.reference, date)
	}
	row.value, err = readCount(r, at[1])
	return row, err
}

// missingTotal is beyond any count. It stands for an empty cell, which leaves the earlier total as it is.
const missingTotal = -2 * largestCount

// stack writes the totals that are new, and always the oldest, which shows that the stratum was reported.
func (s *Snapshots) stack(stratum Stratum, rows map[calendar.Date]longRow) {
	var covered span
	for reference, row := range rows {
		if reference != noReference && row.value != missingTotal {
			covered.add(reference)
		}
	}
	if s.totals[stratum] == nil {
		s.totals[stratum] = map[calendar.Date]float64{}
	}
	totals := s.totals[stratum]
	var changed []longRow
	for reference, row := range rows {
		if before, known := totals[reference]; row.value != missingTotal && (!known || before != row.value || reference == covered.first) {
			changed = append(changed, row)
		}
	}
	for reference, before := range totals {
		if _, given := rows[reference]; !given && before != 0 && reference > covered.first && reference < covered.last {
			changed = append(changed, longRow{reference: reference})
		}
	}
	slices.SortFunc(changed, func(a, b longRow) int { return cmp.Compare(a.reference, b.reference) })
	middle := string(table.AppendFields([]byte(","+s.lastDate.String()+","), stratum.Values()...))
	for _, row := range changed {
		totals[row.reference] = row.value
		if row.reference != noReference {
			s.stacked = append(s.stacked, row.reference.String()...)
		}
		s.stacked = append(s.stacked, middle+table.FormatNumber(row.value)+"\n"...)
	}
}
