// Package alerts checks the newest report of counts against those before it.
package alerts

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Kind is what is unusual.
type Kind string

// The kinds of alert. ReportOverdue is about all strata.
const (
	NoReport      Kind = "no_report"
	Backlog       Kind = "backlog"
	Revision      Kind = "downward_revision"
	StratumGone   Kind = "stratum_gone"
	ReportOverdue Kind = "report_overdue"
)

// An Alert is one finding.
type Alert struct {
	Kind    Kind          `json:"kind"`
	Stratum truth.Stratum `json:"stratum"`
	Date    calendar.Date `json:"date"`
	Message string        `json:"message"`
	// Size and Usual are the message's numbers, for other languages: what the report added or withdrew, or for how many steps
	// none has come, and what that is held against.
	Size  float64 `json:"size,omitempty"`
	Usual float64 `json:"usual,omitempty"`
}

const (
	// The newest report is held against this many before it, of which at least fewest must exist.
	compared, fewest = 28, 8
	busy             = reporting.Busy
	// goneAfter is the run of empty reports, in days, after which a stratum is taken as gone.
	goneAfter = 7
)

// reports has what each of the newest reports added and withdrew, oldest first.
type reports struct {
	added, withdrawn []float64
	last             calendar.Date
	step             calendar.Step
}

func reportsOf(counts *truth.Counts, stratum truth.Stratum) reports {
	// Reports past a triangle's last dated delay all land on its last date, and would look like a backlog.
	longest := 120
	if dated, limited := counts.DatedDelay(); limited {
		longest = dated
	}
	t := counts.Triangle(stratum, compared+1+longest, longest)
	r := reports{make([]float64, t.Rows()), make([]float64, t.Rows()), counts.LastReference(), counts.Step()}
	for row := range t.Rows() {
		for delay, change := range t.Row(row) {
			r.added[row+delay], r.withdrawn[row+delay] = r.added[row+delay]+max(change, 0), r.withdrawn[row+delay]+max(-change, 0)
		}
	}
	from := max(t.Rows()-compared-1, 0)
	r.added, r.withdrawn = r.added[from:], r.withdrawn[from:]
	return r
}

// usual returns the lower median size of the last four reports like that of a date: on its weekday, or on Sundays for a holiday.
// So a weekday that has been empty twice in four weeks is a habit.
func (r reports) usual(date calendar.Date, isHoliday bool) float64 {
	var like []float64
	for i := len(r.added) - 1; i >= 0 && len(like) < 4; i-- {
		day := r.step.Add(r.last, i+1-len(r.added))
		if day < date && (r.step == calendar.Weekly || !isHoliday && day.Weekday() == date.Weekday() || isHoliday && day.Weekday() == time.Sunday) {
			like = append(like, r.added[i])
		}
	}
	if len(like) < 2 {
		return 0
	}
	return stats.LowerMedian(like)
}

// Find checks the report of the counts' newest date in each stratum.
func Find(counts *truth.Counts, strata []truth.Stratum, holidays truth.Holidays) (found []Alert) {
	for _, stratum := range strata {
		if alert := check(counts, stratum, holidays); alert.Kind != "" {
			alert.Stratum, alert.Date = stratum, counts.LastReference()
			found = append(found, alert)
		}
	}
	return found
}

func check(counts *truth.Counts, stratum truth.Stratum, holidays truth.Holidays) Alert {
	r := reportsOf(counts, stratum)
	n := len(r.added) - 1
	if n < fewest {
		return Alert{}
	}
	date, round := r.last.Format("2 January"), func(x float64) string { return words.Integer(int(math.Round(x))) }
	usual := r.usual(r.last, holidays.On(r.last, stratum) || holidays.On(r.last-1, stratum))
	overdue := reporting.Overdue(counts, stratum)
	switch before, withdrawn := slices.Max(r.added[:n]), slices.Max(r.withdrawn[:n]); {
	case overdue*int(r.step) >= goneAfter && overdue > 1:
		return Alert{Kind: StratumGone, Size: float64(overdue), Message: fmt.Sprintf(
			"Nothing has been reported for %s.", words.Count(overdue, r.step.String()))}
	case r.added[n]+r.withdrawn[n] == 0 && usual >= busy:
		return Alert{Kind: NoReport, Usual: usual, Message: fmt.Sprintf(
			"Nothing was reported on %s, when about %s cases are usual. They may come with a later report.", date, round(usual))}
	case r.withdrawn[n] > 2*withdrawn+5*math.Sqrt(withdrawn)+busy && r.withdrawn[n] > usual/4:
		return Alert{Kind: Revision, Size: r.withdrawn[n], Usual: withdrawn, Message: fmt.Sprintf(
			"The report of %s withdrew %s cases; no recent one had withdrawn more than %s.", date, round(r.withdrawn[n]), round(withdrawn))}
	case r.added[n] > 1.6*before+5*math.Sqrt(before)+busy && r.added[n] > 2*r.added[n-1]:
		return Alert{Kind: Backlog, Size: r.added[n], Usual: before, Message: fmt.Sprintf(
			"The report of %s added %s cases; no recent one had added more than %s. It may hold a backlog.", date, round(r.added[n]), round(before))}
	}
	return Alert{}
}

// Overdue finds that no report has come for a date that has passed, though such dates usually have one.
func Overdue(counts *truth.Counts, today calendar.Date, holidays truth.Holidays) []Alert {
	step := counts.Step()
	if today < step.Add(counts.LastReference(), 2) {
		return nil
	}
	var all []reports
	for _, stratum := range counts.Strata() {
		all = append(all, reportsOf(counts, stratum))
	}
	for date := step.Add(counts.LastReference(), 1); step.Add(date, 1) <= today && date <= counts.Date()+goneAfter; date = step.Add(date, 1) {
		for i, r := range all {
			if r.usual(date, holidays.On(date, counts.Strata()[i])) > 0 {
				return []Alert{{Kind: ReportOverdue, Date: date, Message: fmt.Sprintf(
					"No report has come since that of %s.", counts.Date().Format("2 January 2006"))}}
			}
		}
	}
	return nil
}
