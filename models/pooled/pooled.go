// Package pooled is a chain ladder whose strata borrow strength from each other, with weekdays, holidays and a drifting
// delay. It replays its own past as of each date, and learns its intervals from those errors. docs/pooled.md has its formulas.
package pooled

import (
	"context"
	"errors"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Model holds the settings; the zero value is the default.
type Model struct {
	// Total is the stratum that the others are parts of. By default it is found in the data, and if there is none, or it has
	// missed the newest reports, the other strata's sum takes its place.
	Total *truth.Stratum
	// Memory multiplies all half-lives. Zero means 1.
	Memory float64
}

// Nowcast gives quantiles, and with [models.Request.Describe] also joint draws.
func (m Model) Nowcast(ctx context.Context, request models.Request) (*models.Result, error) {
	if slices.Max(request.Horizons) > 0 {
		return nil, errors.New("pooled cannot forecast; ask only for horizons up to 0")
	}
	if !(m.Memory >= 0 && m.Memory <= 100) {
		return nil, errors.New("the memory must be between 0 and 100")
	}
	f, err := newFamily(m, request)
	if err != nil {
		return nil, err
	}
	for date := range f.lastReport + 1 {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		f.learn(date)
		// The first replays of a short history have seen too few delays to say anything of later errors.
		if date == f.lastReport || date >= max(f.lastReport-f.replays, min(f.maxDelay, 14)) && f.root.Reported[date] {
			f.replay(date)
		}
	}
	for _, member := range f.members {
		f.settle(member)
	}
	return f.predict(), nil
}

// A pace has the constants that depend on the step. Times are in steps.
type pace struct {
	daily bool
	// The half-lives: of the root's delay and weekday factors, of a stratum's own, of a stratum's recent departure from all of
	// those, of the level of the final count, and of past errors.
	delay, weekday, ownDelay, ownWeekday, shock, level, errors float64
	// replays is the number of past nowcasts that the intervals are learned from, and freedom the degrees of freedom of their
	// Student's t: with fewer independent errors to go by, the tails must be heavier.
	replays int
	freedom float64
	// drift is the squared relative error of guessing the root's final count from earlier reference dates.
	drift float64
	// shockKept is the part of its recent departure from its rates that a stratum is expected to keep.
	shockKept float64
}

func paceOf(step calendar.Step, memory float64) pace {
	p := pace{daily: true, delay: 4, weekday: 21, ownDelay: 14, ownWeekday: 56, shock: 3, level: 2, errors: 42, replays: 91, freedom: 15, drift: 0.1, shockKept: 0.7}
	if step == calendar.Weekly {
		p = pace{delay: 12, weekday: 1, ownDelay: 16, ownWeekday: 1, shock: 1.5, level: 0.3, errors: 39, replays: 52, freedom: 6, drift: 0.5}
	}
	for _, halfLife := range []*float64{&p.delay, &p.weekday, &p.ownDelay, &p.ownWeekday, &p.errors} {
		*halfLife *= memory
	}
	return p
}
