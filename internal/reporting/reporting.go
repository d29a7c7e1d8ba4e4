// Package reporting finds the report dates on which nothing was published, and evens reports out over them.
package reporting

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Busy is the typical size of a report above which one of nothing at all is no chance.
const Busy = 15

// sizes returns how much each of the newest reports of a stratum changed, up and down together.
func sizes(counts *truth.Counts, stratum truth.Stratum, dates, maxDelay int) []float64 {
	t := counts.Triangle(stratum, dates+maxDelay, maxDelay)
	sizes := make([]float64, t.Rows())
	for row := range t.Rows() {
		for delay, change := range t.Row(row) {
			sizes[row+delay] += max(change, -change)
		}
	}
	return sizes[max(len(sizes)-dates, 0):]
}

// gaps marks the empty reports that follow busy ones: by the lower median of the last seven that were not empty. So a series that
// fades out has true zeros, and one that breaks off has none.
func gaps(sizes []float64) []bool {
	silent := make([]bool, len(sizes))
	var recent []float64
	for date, size := range sizes {
		if size > 0 {
			recent = append(recent, size)
		} else if len(recent) > 0 {
			silent[date] = stats.LowerMedian(recent[max(len(recent)-7, 0):]) >= Busy
		}
	}
	return silent
}

// Silent marks those of the newest report dates on which no stratum changed at all, though reports had been busy. A wide
// triangle shows such a day as zeros and the long form as no rows; models should treat both alike.
func Silent(counts *truth.Counts, dates, maxDelay int) []bool {
	var all []float64
	for i, stratum := range counts.Strata() {
		if own := sizes(counts, stratum, dates, maxDelay); i == 0 {
			all = own
		} else {
			floats.Add(all, own)
		}
	}
	return gaps(all)
}

// SilentIn adds, to what [Silent] returned, the dates on which one stratum broke off by itself.
func SilentIn(counts *truth.Counts, stratum truth.Stratum, everywhere []bool, maxDelay int) []bool {
	silent := gaps(sizes(counts, stratum, len(everywhere), maxDelay))
	for date, is := range everywhere {
		silent[date] = silent[date] || is
	}
	return silent
}

// Overdue returns for how many steps a stratum has had no report: because it is absent, or has broken off within the last year.
func Overdue(counts *truth.Counts, stratum truth.Stratum) (steps int) {
	const longestDelay = 14
	for _, silent := range slices.Backward(gaps(sizes(counts, stratum, 366/int(counts.Step()), longestDelay))) {
		if !silent {
			break
		}
		steps++
	}
	if last, has := counts.LastReport(stratum); has {
		steps = max(steps, counts.Step().Between(last, counts.LastReference()))
	}
	return steps
}

// Gone returns why a stratum cannot be nowcast any more, or "".
func Gone(counts *truth.Counts, stratum truth.Stratum) string {
	return GoneAfter(Overdue(counts, stratum), counts.Step())
}

// GoneAfter is [Gone] for a caller that has what [Overdue] returned.
func GoneAfter(overdue int, step calendar.Step) string {
	const longestDays = 21
	if days := overdue * int(step); days > longestDays {
		return fmt.Sprintf("nothing has been reported for it in %d days", days)
	}
	return ""
}
