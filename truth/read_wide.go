package truth

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
)

// R's read.csv turns value_>80d into value_.80d, and value_-1w into value_.1w.
var delayColumnName = regexp.MustCompile(`^value_([>.]?)(-?\d{1,4})([dw])$`)

type delayColumn struct{ position, delay int }

// wideLayout is the header of a wide triangle.
type wideLayout struct {
	step    calendar.Step
	delays  []delayColumn // the longest last
	undated int           // position of the column for all later reports, or -1
}

func readWideLayout(r *table.Reader) (wideLayout, error) {
	layout := wideLayout{undated: -1}
	var renamed []delayColumn
	for position, name := range r.Columns() {
		parts := delayColumnName.FindStringSubmatch(name)
		if parts == nil {
			continue
		}
		step := calendar.Daily
		if parts[3] == "w" {
			step = calendar.Weekly
		}
		if layout.step != 0 && layout.step != step {
			return layout, r.Errorf("%s counts in %ss, but other columns in %ss; use one step", name, step, layout.step)
		}
		layout.step = step
		delay, _ := strconv.Atoi(parts[2])
		switch parts[1] {
		case "":
			layout.delays = append(layout.delays, delayColumn{position, delay})
		case ".":
			renamed = append(renamed, delayColumn{position, delay})
		default:
			layout.undated = position
		}
	}
	slices.SortFunc(layout.delays, func(a, b delayColumn) int { return cmp.Compare(a.delay, b.delay) })
	next := 0
	for _, column := range layout.delays {
		if column.delay == next {
			next++
		}
	}
	if next == 0 || layout.delays[len(layout.delays)-1].delay >= next {
		return layout, r.Errorf("the column value_%d%c is missing; give one for every delay from 0", next, layout.step.String()[0])
	}
	longest := layout.delays[len(layout.delays)-1]
	for _, column := range renamed {
		// ">" comes with the longest delay. Where that is 1, only the order of the columns tells it from "-".
		if column.delay < longest.delay || column.delay == 1 && (longest.delay == 0 || column.position < longest.position) {
			layout.delays = slices.Insert(layout.delays, 0, delayColumn{column.position, -column.delay})
		} else {
			layout.undated = column.position
		}
	}
	return layout, nil
}

func readWide(r *table.Reader, limits Limits) (*Builder, calendar.Step, error) {
	layout, err := readWideLayout(r)
	if err != nil {
		return nil, 0, err
	}
	at, err := r.Require("date")
	if err != nil {
		return nil, 0, err
	}
	strata, err := newStratumReader(r, limits, func(column string) bool { return column == "date" || delayColumnName.MatchString(column) })
	if err != nil {
		return nil, 0, err
	}
	w := wideReader{wideLayout: layout, r: r, b: NewBuilder(strata.columns...), lines: map[wideRow]int{}}
	for r.Next() {
		var row wideRow
		if row.stratum, err = strata.read(r); err != nil {
			return nil, 0, err
		}
		if row.reference, err = readDate(r, at[0]); err != nil {
			return nil, 0, err
		}
		if err := w.readRow(row); err != nil {
			return nil, 0, err
		}
	}
	w.addPostponed()
	return w.b, layout.step, r.Err()
}

type wideRow struct {
	stratum   Stratum
	reference calendar.Date
}

type wideReader struct {
	wideLayout
	r          *table.Reader
	b          *Builder
	lines      map[wideRow]int
	origin     calendar.Date
	lastReport calendar.Date
	// early and late have no report date until the last one of the file is known.
	early, late []postponed
}

type postponed struct {
	wideRow
	amount float64
}

func (w *wideReader) readRow(row wideRow) error {
	if len(w.lines) == 0 {
		w.origin, w.lastReport = row.reference, row.reference
	}
	if w.step.Floor(row.reference, w.origin) != row.reference {
		return w.r.Errorf("%v", weekdayMismatch(row.reference, w.origin))
	}
	if line, seen := w.lines[row]; seen {
		return w.r.Errorf("%s on %s is also on line %d; keep one of the rows", row.stratum, row.reference, line)
	}
	w.lines[row] = w.r.Line()
	for _, column := range w.delays {
		if table.IsMissing(w.r.Field(column.position)) {
			continue
		}
		amount, err := readCount(w.r, column.position)
		if err != nil {
			return err
		}
		if column.delay < 0 {
			w.early = append(w.early, postponed{row, amount})
			continue
		}
		reported := w.step.Add(row.reference, column.delay)
		w.lastReport = max(w.lastReport, reported)
		w.b.Add(row.stratum, row.reference, reported, amount)
	}
	if w.undated >= 0 && !table.IsMissing(w.r.Field(w.undated)) {
		amount, err := readCount(w.r, w.undated)
		if amount != 0 {
			w.late = append(w.late, postponed{row, amount})
		}
		return err
	}
	return nil
}

// addPostponed counts a partial count from before its week ended at delay 0, once that is reached, and the undated
// column on the last report date.
func (w *wideReader) addPostponed() {
	for _, p := range w.early {
		if p.reference <= w.lastReport {
			w.b.Add(p.stratum, p.reference, p.reference, p.amount)
		}
	}
	for _, p := range w.late {
		w.b.Add(p.stratum, p.reference, max(w.lastReport, p.reference), p.amount)
	}
	w.b.datedDelay = w.delays[len(w.delays)-1].delay
}
