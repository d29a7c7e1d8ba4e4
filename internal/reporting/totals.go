package reporting

import "github.com/nowcasthub/nowcasthub/truth"

// Totals are a triangle's running totals. Dates are row numbers: cell (row, delay) was reported on row+delay.
type Totals struct {
	MaxDelay int
	// Reported marks the dates that had a report, and LastReport is the last of them.
	Reported   []bool
	LastReport int
	rows       [][]float64
}

// NewTotals uses the triangle's memory. A report that follows missing or silent ones holds their cases too, so it is shared
// out evenly over them.
func NewTotals(t *truth.Triangle, silent []bool) *Totals {
	totals := &Totals{MaxDelay: t.MaxDelay()}
	for date := range t.Rows() {
		reported := t.Reported(date) && !silent[date]
		if totals.Reported = append(totals.Reported, reported); reported {
			totals.LastReport = date
		}
	}
	for row := range t.Rows() {
		cells, gap := t.Row(row), 0
		for delay, change := range cells {
			if !totals.Reported[row+delay] {
				gap++
				continue
			}
			for back := range gap + 1 {
				cells[delay-back] = change / float64(gap+1)
			}
			gap = 0
		}
		for delay := 1; delay < len(cells); delay++ {
			cells[delay] += cells[delay-1]
		}
		totals.rows = append(totals.rows, cells)
	}
	return totals
}

// At returns a row's count as of a date that has passed.
func (t *Totals) At(row, date int) float64 {
	if date < row {
		return 0
	}
	return t.rows[row][min(date-row, t.MaxDelay)]
}

// Remove takes cases out of a row from a date on.
func (t *Totals) Remove(row, date int, cases float64) {
	for delay := date - row; delay < len(t.rows[row]); delay++ {
		t.rows[row][delay] -= cases
	}
}
