// Package models defines what a nowcasting model is given and what it returns. Each model is a package below it.
//
// [NewRequest] hides the reports after a forecast date, [Run] calls a [Nowcaster] and checks its answer, and [Result.Table] turns that
// into a submission. The packages mortality, pandemic and seasonality are analyses with inputs of their own, not nowcasters.
package models

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Nowcaster estimates what incomplete counts will become. It is safe for concurrent use, and the same request gives
// the same result on any number of cores. Call it through [Run], which checks the request and the result.
type Nowcaster interface {
	Nowcast(ctx context.Context, request Request) (*Result, error)
}

// A Request asks for the nowcasts of one forecast date.
type Request struct {
	// Truth is the view as of the forecast date, which is its Date.
	Truth *truth.Counts
	// Strata are those to nowcast. A model may also learn from the truth's other strata.
	Strata []truth.Stratum
	// Window is the number of reference dates that a target sums.
	Window int
	// Horizons are in steps from the newest reference date.
	Horizons []int
	// Shift is how many steps later they are than the hub's horizons of the same targets.
	Shift int
	// Levels are those of the quantiles, ascending.
	Levels []float64
	// Maturity is the N of the truth rule "maturity:N" to aim at.
	Maturity int
	// Holidays may be the zero value, which has none.
	Holidays truth.Holidays
	// Seed starts the random numbers, by way of [Request.SeedOf].
	Seed uint64
	// Describe asks for [Result.Fits] and [Estimate.Draws], which take time that a backtest need not spend.
	Describe bool
}

// NewRequest asks for all of a hub's tasks on a date, and hides the reports after that date.
func NewRequest(spec submissions.Spec, counts *truth.Counts, date calendar.Date) Request {
	horizons := slices.Clone(spec.Horizons)
	for i := range horizons {
		horizons[i] += spec.Shift
	}
	return Request{
		Truth: counts.AsOf(date), Strata: spec.Strata, Window: spec.Window, Horizons: horizons, Shift: spec.Shift, Levels: spec.Levels,
		Maturity: DefaultMaturity(counts.Step()),
	}
}

// DefaultMaturity is 40 days or 4 weeks.
func DefaultMaturity(step calendar.Step) int {
	if step == calendar.Weekly {
		return 4
	}
	return 40
}

// End returns the last reference date of the window at a horizon.
func (r Request) End(horizon int) calendar.Date {
	return r.Truth.Step().Add(r.Truth.LastReference(), horizon)
}

// Reported returns the count so far of the window at a horizon.
func (r Request) Reported(stratum truth.Stratum, horizon int) float64 {
	return r.Truth.Sum(stratum, r.End(horizon), r.Window)
}

// SeedOf returns a seed for one stratum, so that its nowcast does not depend on which others were asked for.
func (r Request) SeedOf(stratum truth.Stratum) uint64 {
	hash := fnv.New64a()
	fmt.Fprintln(hash, r.Seed, r.Truth.Date(), stratum)
	return hash.Sum64()
}

// MaxDelay returns the longest delay that a target needs, as far as the truth can tell delays apart.
func (r Request) MaxDelay() int {
	needed := r.Maturity + r.Window - 1
	if dated, limited := r.Truth.DatedDelay(); limited {
		return min(needed, dated)
	}
	return needed
}
