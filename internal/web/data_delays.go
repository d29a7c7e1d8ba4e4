package web

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/truth"
)

// delays are the reports of one stratum, by reference date and delay, up to the delay at which a count is taken as final.
type delays struct {
	*truth.Triangle
	// The rows from recent until settled are the newest that have reached that delay. In young data, they are the oldest row.
	recent, settled int
}

// recentSteps of settled dates make the averages: for days, whole weeks, so that each weekday counts alike.
var recentSteps = map[calendar.Step]int{calendar.Daily: 56, calendar.Weekly: 12}

func delaysOf(counts *truth.Counts, stratum truth.Stratum, maturity int) delays {
	longest := max(maturity, 1)
	if dated, limited := counts.DatedDelay(); limited {
		longest = max(min(longest, dated), 1)
	}
	d := delays{Triangle: counts.Triangle(stratum, 365/int(counts.Step())+longest, longest)}
	d.settled = min(max(d.Rows()-longest, 1), d.Rows())
	d.recent = max(d.settled-recentSteps[counts.Step()], 0)
	return d
}

// isRevised reports whether any date has had more than one report.
func (d delays) isRevised() bool {
	for row := range d.Rows() {
		if len(slices.DeleteFunc(slices.Clone(d.Row(row)), func(change float64) bool { return change == 0 })) > 1 {
			return true
		}
	}
	return false
}

// sum adds up weight(row, delay) times each report of some rows, from and to exclusive.
func (d delays) sum(from, to int, weight func(row, delay int) float64) (sum float64) {
	for row := from; row < to; row++ {
		for delay, change := range d.Row(row) {
			sum += weight(row, delay) * change
		}
	}
	return sum
}

// shareBy returns how much of some rows' final count had been reported by a delay, or NaN if they have no cases.
func (d delays) shareBy(from, to, by int) float64 {
	all := d.sum(from, to, func(int, int) float64 { return 1 })
	if all <= 0 {
		return math.NaN()
	}
	return d.sum(from, to, func(_, delay int) float64 { return float64(indicator(delay <= by)) }) / all
}

// firstShare returns how much of the recent final counts was in each date's first report, from the earliest delay on.
// Where a report was skipped, the first is the next one that came out.
func (d delays) firstShare(earliest int) float64 {
	inFirst := d.sum(d.recent, d.settled, func(row, delay int) float64 {
		for before := earliest; before < delay; before++ {
			if d.Reported(row + before) {
				return 0
			}
		}
		return 1
	})
	return inFirst / d.sum(d.recent, d.settled, func(int, int) float64 { return 1 })
}

// completeness returns the recent share that is reported by each delay.
func (d delays) completeness() (shares []float64) {
	for delay := range d.MaxDelay() + 1 {
		shares = append(shares, d.shareBy(d.recent, d.settled, delay))
	}
	return shares
}

// withdrawn returns the share of the recent reports that were taken back.
func (d delays) withdrawn() float64 {
	var added, withdrawn float64
	for row := d.recent; row < d.settled; row++ {
		for _, change := range d.Row(row) {
			added, withdrawn = added+max(change, 0), withdrawn+max(-change, 0)
		}
	}
	return withdrawn / added
}

// byWeekday returns, from Monday, the mean delay of recent cases by their own weekday, and the share of them that was
// reported on each.
func (d delays) byWeekday() (meanDelay, shareReported []float64) {
	all := d.sum(d.recent, d.settled, func(int, int) float64 { return 1 })
	for day := range 7 {
		is := func(row int) float64 { return float64(indicator((int(d.Date(0).Weekday())+row+6)%7 == day)) }
		cases := d.sum(d.recent, d.settled, func(row, _ int) float64 { return is(row) })
		meanDelay = append(meanDelay, d.sum(d.recent, d.settled, func(row, delay int) float64 { return is(row) * float64(delay) })/cases)
		shareReported = append(shareReported, d.sum(d.recent, d.settled, func(row, delay int) float64 { return is(row + delay) })/all)
	}
	return meanDelay, shareReported
}
