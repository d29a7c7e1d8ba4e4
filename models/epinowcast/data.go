package epinowcast

import (
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A series is the data of one stratum. Rows are reference dates and share their numbering with report dates.
type series struct {
	stratum truth.Stratum
	// counts has each row's cells up to the last report. Downward revisions have been moved back.
	counts [][]float64
	// open is false for a report date on which nothing was published. What was due then comes with the next report.
	open []bool
	// onset is the first delay at which anything is ever reported. What is due earlier waits too.
	onset int
	// undated has the cases without a reference date, for the report dates that fitsUndated admits.
	undated []float64
	// overdue is the number of steps since the last report.
	overdue int
}

func newSeries(s *settings, request models.Request, stratum truth.Stratum, silent []bool) series {
	// Revisions are moved back from beyond the longest delay too, as far as the history shows them.
	t := request.Truth.Triangle(stratum, s.History, max(s.MaxDelay, s.History-1))
	t.MoveNegativesBack()
	// A stratum's own empty reports are data, as in the R package, unless several working days' have broken off at the end.
	data, lastOpen := series{stratum: stratum, overdue: reporting.Overdue(request.Truth, stratum)}, t.Rows()-1
	if workingSteps(request.Truth, data.overdue) > 2 {
		lastOpen -= data.overdue
	}
	for date := range t.Rows() {
		published := date <= lastOpen && t.Reported(date) && !silent[date] && !slices.Contains(s.NoReports, t.Date(date).Weekday())
		data.open, data.undated = append(data.open, published), append(data.undated, max(t.Undated(date), 0))
	}
	// Whatever the settings say, a date that has reports was open.
	for row := range t.Rows() {
		for delay, count := range t.Row(row) {
			data.open[row+delay] = data.open[row+delay] || count > 0 || data.undated[row+delay] > 0
		}
	}
	data.onset = onsetOf(t, s.MaxDelay)
	for row := range t.Rows() {
		cells := t.Row(row)[:min(len(t.Row(row)), s.MaxDelay+1)]
		for len(cells) > 0 && !data.publishes(row, len(cells)-1) {
			cells = cells[:len(cells)-1]
		}
		data.counts = append(data.counts, cells)
	}
	return data
}

// publishes reports whether a cell can hold reports. Those of dates to come are taken to.
func (s *series) publishes(row, delay int) bool {
	return delay >= s.onset && (row+delay >= len(s.open) || s.open[row+delay])
}

// onsetOf is 0 unless there are enough cases to be sure that the first delays are empty by design.
func onsetOf(t *truth.Triangle, maxDelay int) int {
	const enough = 500
	onset, cases := maxDelay, 0.0
	for row := range t.Rows() {
		for delay, count := range t.Row(row) {
			if cases += count; count > 0 {
				onset = min(onset, delay)
			}
		}
	}
	if cases < enough {
		return 0
	}
	return onset
}

// fitsUndated admits the report dates whose undated cases can all stem from rows of the history.
func (p *problem) fitsUndated(data *series, date int) bool {
	return p.hasUndated && date >= p.MaxDelay && data.open[date]
}

// A tally has the distinct positive counts, with how often each occurs.
type tally struct{ counts, times []float64 }

func (p *problem) tallyCounts() (t tally) {
	var all []float64
	for i := range p.series {
		data := &p.series[i]
		for row, cells := range data.counts {
			if all = append(all, cells...); p.fitsUndated(data, row) {
				all = append(all, data.undated[row])
			}
		}
	}
	slices.Sort(all)
	for i, count := range all {
		if count > 0 && (i == 0 || count != all[i-1]) {
			t.counts, t.times = append(t.counts, count), append(t.times, 0)
		}
		if count > 0 {
			t.times[len(t.times)-1]++
		}
	}
	return t
}

// workingSteps counts the last steps without weekends, on which many places report nothing.
func workingSteps(counts *truth.Counts, last int) (steps int) {
	if counts.Step() != calendar.Daily {
		return last
	}
	for back := range last {
		if day := (counts.LastReference() - calendar.Date(back)).Weekday(); day != time.Saturday && day != time.Sunday {
			steps++
		}
	}
	return steps
}
