package truth

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// A Triangle is one stratum's newest reference dates as a matrix: a row for each, oldest first, and a column for
// each delay. A cell is the change reported at that delay, and may be negative. The last row is the newest reference
// date, so row i has reached the delay Rows()-1-i; cells past that are 0. Rows and report dates share their
// numbering: cell (i, d) was reported on date i+d.
type Triangle struct {
	first    calendar.Date
	step     calendar.Step
	delays   int
	cells    []float64
	reported []bool
	undated  []float64
}

// Triangle returns the newest rows reference dates, or all if there are fewer, with the delays 0 to maxDelay.
// Later reports are left out. A stratum that was never reported has zeros.
func (c *Counts) Triangle(stratum Stratum, rows, maxDelay int) *Triangle {
	last := c.LastReference()
	rows = max(0, min(rows, c.step.Between(c.FirstReference(), last)+1))
	t := &Triangle{
		first: c.step.Add(last, 1-rows), step: c.step, delays: maxDelay + 1,
		cells: make([]float64, rows*(maxDelay+1)), reported: make([]bool, rows), undated: make([]float64, rows),
	}
	s := c.series[stratum]
	if !c.Has(stratum) {
		return t
	}
	for _, change := range s.undated {
		if change.reported >= t.first && change.reported <= c.cutoff {
			t.undated[c.step.Between(t.first, change.reported)] += change.amount
		}
	}
	for _, report := range slices.Backward(s.reportsUntil(c.cutoff)) {
		if report.date < t.first {
			break
		}
		t.reported[c.step.Between(t.first, report.date)] = true
	}
	for i := range rows {
		reference, row, before := t.Date(i), t.cells[i*t.delays:], 0.0
		for _, v := range s.versionsOf(reference, c.step) {
			delay := c.step.Between(reference, v.reported)
			if v.reported > c.cutoff || delay > maxDelay {
				break
			}
			row[delay] += v.total - before
			before = v.total
		}
	}
	return t
}

// Rows returns the number of reference dates.
func (t *Triangle) Rows() int { return len(t.reported) }

// MaxDelay returns the delay of the last column.
func (t *Triangle) MaxDelay() int { return t.delays - 1 }

// Date returns the reference date of row i, which is also report date i.
func (t *Triangle) Date(i int) calendar.Date { return t.step.Add(t.first, i) }

// Row returns the cells of row i whose report dates have passed. Changing them changes the triangle, not the counts.
func (t *Triangle) Row(i int) []float64 {
	return t.cells[i*t.delays:][:min(t.delays, t.Rows()-i)]
}

// Reported tells a report that changed nothing from no report: it is false if report date i is missing from the data.
func (t *Triangle) Reported(i int) bool { return t.reported[i] }

// Undated returns the number of cases without a reference date in the report of date i.
func (t *Triangle) Undated(i int) float64 { return t.undated[i] }

// MoveNegativesBack cancels each downward revision against the same row's reports at earlier delays, the nearest
// first. A row keeps its sum, unless that is negative: then it becomes 0.
func (t *Triangle) MoveNegativesBack() {
	for i := range t.Rows() {
		row, debt := t.Row(i), 0.0
		for d := len(row) - 1; d >= 0; d-- {
			net := row[d] + debt
			row[d], debt = max(net, 0), min(net, 0)
		}
	}
}
