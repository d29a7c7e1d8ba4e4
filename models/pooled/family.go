package pooled

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A family is the total and the strata that learn from it. Dates are row numbers of their triangles.
type family struct {
	pace
	request                     models.Request
	today, lastReport, maxDelay int
	// onset is the first delay by which anything much is ever reported; before it, a count has nothing to grow from.
	onset int
	// reach is how many rows before a date its targets and their priors need.
	reach int
	knots knots
	// edge is the 97.5% quantile of the standard t.
	edge float64
	// load has, by projected row and by weeks ahead, the factor for its size against the rows that rates were learned from.
	load [][]float64

	root *member
	// members start with the root. Partitions are the sets of them that add up to it.
	members    []*member
	partitions [][]*member
	byStratum  map[truth.Stratum]*member
}

// A member is one stratum, with what it has learned so far.
type member struct {
	*reporting.Totals
	// kinds has the kind of each date as a report date, also of those to come.
	kinds []int
	rates
	projection
	history []replay
}

func newFamily(m Model, request models.Request) (*family, error) {
	counts := request.Truth
	f := &family{
		pace: paceOf(counts.Step(), cmp.Or(m.Memory, 1)), request: request, maxDelay: max(request.MaxDelay(), 1),
		byStratum: map[truth.Stratum]*member{},
	}
	f.knots, f.reach = newKnots(f.maxDelay), max(request.Window-slices.Min(request.Horizons), 28)
	rows := f.maxDelay + f.replays + int(3*f.ownDelay)
	silent := reporting.Silent(counts, rows, f.maxDelay)
	f.today = len(silent) - 1
	add := func(stratum truth.Stratum, t *truth.Triangle, silent []bool) *member {
		f.members = append(f.members, f.newMember(stratum, t, silent))
		return f.members[len(f.members)-1]
	}
	include := func(strata ...truth.Stratum) (members []*member) {
		for _, stratum := range strata {
			if f.byStratum[stratum] == nil {
				f.byStratum[stratum] = add(stratum, counts.Triangle(stratum, rows, f.maxDelay), reporting.SilentIn(counts, stratum, silent, f.maxDelay))
			}
			members = append(members, f.byStratum[stratum])
		}
		return members
	}
	total, hasTotal := counts.Total()
	if m.Total != nil {
		if total, hasTotal = *m.Total, true; !counts.Has(total) {
			return nil, fmt.Errorf("the total %q is not one of the strata; give its value in each of %v", total, counts.Columns())
		}
	}
	others := counts.Strata()
	if hasTotal {
		others = slices.DeleteFunc(others, func(s truth.Stratum) bool { return s == total })
	}
	if hasTotal && !f.lagsBehind(total, others, silent) {
		f.root = include(total)[0]
		for column := range counts.Columns() {
			if parts := include(counts.Parts(total, column)...); f.addsUp(parts) {
				f.partitions = append(f.partitions, parts)
			}
		}
	} else {
		f.root = add(truth.Stratum{}, sumOf(counts, others, rows, f.maxDelay), silent)
		include(others...)
	}
	include(request.Strata...)
	f.lastReport, f.onset = f.root.LastReport, f.findOnset()
	return f, nil
}

// lagsBehind reports whether the other strata's sum has changed since the total's last report. Such a total cannot be the root:
// all are projected from the root's last report, so what the others have reported since would count twice.
func (f *family) lagsBehind(total truth.Stratum, others []truth.Stratum, silent []bool) bool {
	counts, rows := f.request.Truth, len(silent)
	last := reporting.NewTotals(counts.Triangle(total, rows, f.maxDelay), reporting.SilentIn(counts, total, silent, f.maxDelay)).LastReport
	if last == f.today || len(others) == 0 {
		return false
	}
	sum := sumOf(counts, others, rows, f.maxDelay)
	for row := range sum.Rows() {
		for delay, change := range sum.Row(row) {
			if row+delay > last && change != 0 {
				return true
			}
		}
	}
	return false
}

func sumOf(counts *truth.Counts, strata []truth.Stratum, rows, maxDelay int) *truth.Triangle {
	// The stratum that was reported last says which dates had a report.
	lastReport := func(s truth.Stratum) calendar.Date { date, _ := counts.LastReport(s); return date }
	strata = slices.SortedStableFunc(slices.Values(strata), func(a, b truth.Stratum) int { return cmp.Compare(lastReport(b), lastReport(a)) })
	sum := counts.Triangle(strata[0], rows, maxDelay)
	for _, stratum := range strata[1:] {
		t := counts.Triangle(stratum, rows, maxDelay)
		for row := range t.Rows() {
			floats.Add(sum.Row(row), t.Row(row))
		}
	}
	return sum
}

func (f *family) findOnset() (onset int) {
	const muchShare = 0.01
	for ; onset < f.maxDelay; onset++ {
		var early, late float64
		for row := 0; row+onset <= f.root.LastReport; row++ {
			early, late = early+f.root.At(row, row+onset), late+f.root.At(row, f.root.LastReport)
		}
		if early >= muchShare*late {
			break
		}
	}
	return onset
}

// addsUp reports whether some strata are, within 5%, all of the root.
func (f *family) addsUp(parts []*member) bool {
	var whole, sum float64
	for row := max(f.today-f.reach, 0); row <= f.today; row++ {
		whole += f.root.At(row, f.today)
		for _, part := range parts {
			sum += part.At(row, f.today)
		}
	}
	return len(parts) > 1 && sum > 0.95*whole && sum < 1.05*whole
}

func (f *family) newMember(stratum truth.Stratum, t *truth.Triangle, silent []bool) *member {
	m := &member{Totals: reporting.NewTotals(t, silent), rates: newRates(f), projection: newProjection(f)}
	m.kinds = make([]int, f.today+f.maxDelay+1)
	if !f.daily {
		return m
	}
	// A holiday is a Sunday, and the working days after it are those after a Sunday.
	sinceHoliday := 2
	for date := range m.kinds {
		weekday, isHoliday := t.Date(date).Weekday(), f.request.Holidays.On(t.Date(date), stratum)
		switch {
		case sinceHoliday == 0:
			weekday = time.Monday
		case isHoliday && weekday != time.Monday:
			weekday = time.Sunday
		case sinceHoliday == 1 && weekday > time.Tuesday && weekday < time.Saturday:
			weekday = time.Tuesday
		}
		if m.kinds[date], sinceHoliday = int(weekday), sinceHoliday+1; isHoliday {
			sinceHoliday = 0
		}
	}
	return m
}
