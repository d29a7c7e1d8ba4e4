package chainladder

import (
	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A ladder is a stratum's running totals, without downward revisions.
type ladder struct {
	*reporting.Totals
	history int
}

func newLadder(t *truth.Triangle, silent []bool, history int) *ladder {
	t.MoveNegativesBack()
	return &ladder{reporting.NewTotals(t, silent), history}
}

// A projection is the point nowcast as of one date.
type projection struct {
	*ladder
	date int
	// shares has the part of the final count that is reported by each delay.
	shares []float64
	// level is the recent final count of a reference date.
	level float64
}

// recentRows is how many reference dates, among those of which anything can have been reported, set the level.
const recentRows = 14

// project runs the chain ladder from the longest delay down, share(d-1) = share(d) × Σ total(d-1) / Σ total(d), which
// stays finite where nothing is reported at the first delays.
func (l *ladder) project(date int) projection {
	p := projection{ladder: l, date: date, shares: make([]float64, l.MaxDelay+1)}
	p.shares[l.MaxDelay] = 1
	for delay := l.MaxDelay; delay > 0; delay-- {
		var before, after float64
		for row := max(date-l.history+1, 0); row+delay <= date; row++ {
			before, after = before+l.At(row, row+delay-1), after+l.At(row, row+delay)
		}
		p.shares[delay-1] = p.shares[delay]
		if after > 0 {
			p.shares[delay-1] *= before / after
		}
	}
	// Half a case keeps the level above zero after a run of zeros.
	cases, exposure := 0.5, 0.0
	for row, used := date, 0; row >= 0 && used < recentRows; row-- {
		if share := p.share(row, date); share > 0 {
			cases, exposure, used = cases+l.At(row, date), exposure+share, used+1
		}
	}
	p.level = cases / max(exposure, 1)
	return p
}

func (p projection) share(row, date int) float64 {
	if date < row {
		return 0
	}
	return p.shares[min(date-row, p.MaxDelay)]
}

// expected returns what will be added to a row by a later date.
//
// The final count is (total + 1) / (share + 1/level): the posterior mean under an exponential prior around the recent
// level. That is total/share for large counts, and above zero for a row with nothing reported yet.
func (p projection) expected(row, until int) float64 {
	if until <= p.date {
		return 0
	}
	share := p.share(row, p.date)
	return (p.At(row, p.date) + 1) / (share + 1/p.level) * (p.share(row, until) - share)
}
