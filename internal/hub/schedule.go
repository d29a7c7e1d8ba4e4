package hub

import (
	"cmp"
	"context"
	"time"
)

const (
	// After a failure the waits double from firstRetry, up to the schedule's own or to lastRetry.
	firstRetry, lastRetry = 2 * time.Second, 30 * time.Minute
	// A hub is stale when a cycle has not ended this long after it was due.
	grace       = 15 * time.Minute
	verifyEvery = 24 * time.Hour
)

// Run runs a cycle at once and then on the schedule, until the context ends. It calls done after each. A time that
// passes during a cycle is skipped, so cycles never overlap or pile up.
func (d *Daemon) Run(ctx context.Context, done func(Summary, error)) error {
	var verified time.Time
	for {
		if err := d.expectCycle(); err != nil {
			return err
		}
		if now := d.Now(); now.Sub(verified) >= verifyEvery {
			verified = now
			d.Verify()
		}
		summary, err := d.Cycle(ctx, 0)
		if ctx.Err() != nil {
			return nil //nolint:nilerr // the cycle was stopped, and has not failed
		}
		next, scheduleErr := d.planCycle()
		if scheduleErr != nil {
			return scheduleErr
		}
		if done(summary, err); !d.wait(ctx, next) {
			return nil
		}
	}
}

// Trigger has [Daemon.Run] start a cycle at once, or when the running one ends. Calls that come meanwhile count as one.
func (d *Daemon) Trigger() {
	select {
	case d.triggered <- struct{}{}:
	default:
	}
}

// due returns the first time of the schedule after another, in the hub's time zone.
func (d *Daemon) due(after time.Time) (time.Time, error) {
	schedule, err := d.Config().Schedule.Parse()
	if err != nil {
		return after, err
	}
	return schedule.Next(after.In(d.zone())), nil
}

// expectCycle sets the time after which the hub is stale.
func (d *Daemon) expectCycle() error {
	lastGood := d.Health().LastGood
	due, err := d.due(lastGood)
	if err == nil && !lastGood.IsZero() {
		d.changeHealth(func(h *Health) { h.StaleAfter = due.Add(grace) })
	}
	d.saveHealth()
	return err
}

func (d *Daemon) planCycle() (time.Time, error) {
	now, health := d.Now(), d.Health()
	next, err := d.due(now)
	if failures := cmp.Or(health.Failures, health.RecordFailures); failures > 0 {
		if retry := now.Add(min(firstRetry<<min(failures-1, 20), lastRetry)); retry.Before(next) {
			next = retry
		}
	}
	d.changeHealth(func(h *Health) { h.NextTry = next })
	return next, cmp.Or(err, d.expectCycle())
}

// wait looks at the clock every second, so that it keeps its time when the machine has slept or the clock is set.
// It returns false if the context has ended.
func (d *Daemon) wait(ctx context.Context, until time.Time) bool {
	started := d.Now()
	for now := started; now.Before(until) && !now.Round(0).Before(started.Round(0)) && !restoreIsWaiting(d.state); now = d.Now() {
		select {
		case <-ctx.Done():
			return false
		case <-d.triggered:
			return true
		case <-time.After(min(until.Sub(now), time.Second)):
		}
	}
	return ctx.Err() == nil
}

// zone is the hub's time zone, as far as it is known.
func (d *Daemon) zone() *time.Location {
	d.cycling.Lock()
	defer d.cycling.Unlock()
	if d.hub != nil {
		return d.hub.Settings.TimeZone.Location
	}
	if snapshot := d.Snapshot(); snapshot != nil {
		return snapshot.Hub.Settings.TimeZone.Location
	}
	if settings, err := d.Config().Settings(nil); err == nil {
		return settings.TimeZone.Location
	}
	return time.UTC
}
