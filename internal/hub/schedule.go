package hub

import (
	"context"
	"errors"
	"time"
)

// Run runs a cycle at once and then on the schedule, until the context ends. It calls done after each. A time that
// passes during a cycle is skipped, so cycles never overlap or pile up.
func (d *Daemon) Run(ctx context.Context, done func(Summary, error)) error {
	schedule, err := d.options.Config.Schedule.Parse()
	if err != nil {
		return err
	}
	for {
		summary, err := d.Cycle(ctx, 0)
		if errors.Is(ctx.Err(), context.Canceled) {
			return nil
		}
		done(summary, err)
		now := d.Now().In(d.zone())
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(schedule.Next(now).Sub(now)):
		}
	}
}

// zone is the hub's time zone, as far as it is known.
func (d *Daemon) zone() *time.Location {
	d.cycling.Lock()
	defer d.cycling.Unlock()
	if d.hub != nil {
		return d.hub.Settings.TimeZone.Location
	}
	if settings, err := d.options.Config.Settings(nil); err == nil {
		return settings.TimeZone.Location
	}
	return time.UTC
}
