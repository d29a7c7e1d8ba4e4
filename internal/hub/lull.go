package hub

import (
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
)

// A lull says how long the work of a cycle stands. Most cycles fall into one, and cost the same however old the hub is.
type lull struct {
	commit       string
	today        calendar.Date
	nextDeadline time.Time
	locals       source.LocalStamps
}

// followingLull returns nil for a plain folder, which has no commit to stand for all of its files, and for a round that was asked for.
func (c *cycle) followingLull() *lull {
	if c.tree.Commit == "" || c.Status.Chosen {
		return nil
	}
	if c.idle {
		return c.previousLull
	}
	return &lull{c.tree.Commit, c.today(c.def), c.nextDeadline, c.tree.LocalStamps()}
}

// carryOverLull makes the cycle an idle one if nothing has changed that its work depends on.
func (c *cycle) carryOverLull() {
	l, fetch := c.previousLull, c.Status.Fetch
	if l == nil || c.thorough || c.hubKey == "" || c.Status.Chosen || fetch.Commit != l.commit || !l.locals.Hold() {
		return
	}
	clockSetBack := fetch.Started.Round(0).Before(c.last.Fetch.Started)
	if clockSetBack || c.today(c.hub) != l.today || !l.nextDeadline.IsZero() && c.isPast(l.nextDeadline) {
		return
	}
	c.idle, c.def, c.defKey, c.Status = true, c.hub, c.hubKey, c.last
	c.Status.Fetch = fetch
}

// unlessIdle wraps a stage that an idle cycle skips.
func (c *cycle) unlessIdle(stage func() error) func() error {
	return func() error {
		if c.idle {
			return nil
		}
		return stage()
	}
}
