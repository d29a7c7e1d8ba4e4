package hub

import (
	"cmp"
	"context"
	"time"

	"github.com/robfig/cron/v3"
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
		when, scheduleErr := d.planCycle()
		if scheduleErr != nil {
			return scheduleErr
		}
		if done(summary, err); !d.wait(ctx, when) {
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

// Due returns the first time of the schedule after another, in the hub's time zone.
func (d *Daemon) Due(after time.Time) (time.Time, error) {
	schedule, err := d.Config().Schedule.Parse()
	if err != nil {
		return after, err
	}
	return next(schedule, after.In(d.zone())), nil
}

// next mends the library's way with clock changes: a schedule that names hours runs once at a time that is skipped or comes
// twice. One that runs every hour goes by the time that passes.
func next(schedule cron.Schedule, after time.Time) time.Time {
	const everyHour = 1<<24 - 1
	if spec, isSpec := schedule.(*cron.SpecSchedule); !isSpec || spec.Hour&everyHour == everyHour {
		return schedule.Next(after)
	}
	inZone := func(t time.Time, zone *time.Location) time.Time {
		return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, zone)
	}
	for wall := inZone(after, time.UTC); ; {
		if wall = schedule.Next(wall); wall.IsZero() || inZone(wall, after.Location()).After(after) {
			return inZone(wall, after.Location())
		}
	}
}

// expectCycle sets the time after which the hub is stale.
func (d *Daemon) expectCycle() error {
	lastGood := d.Health().LastGood
	due, err := d.Due(lastGood)
	if err == nil && !lastGood.IsZero() {
		d.changeHealth(func(h *Health) { h.StaleAfter = due.Add(grace) })
	}
	d.saveHealth()
	return err
}

func (d *Daemon) planCycle() (time.Time, error) {
	now, health := d.Now(), d.Health()
	when, err := d.Due(now)
	if failures := cmp.Or(health.Failures, health.RecordFailures); failures > 0 {
		if retry := now.Add(min(firstRetry<<min(failures-1, 20), lastRetry)); retry.Before(when) {
			when = retry
		}
	}
	d.changeHealth(func(h *Health) { h.NextTry = when })
	return when, cmp.Or(err, d.expectCycle())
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
