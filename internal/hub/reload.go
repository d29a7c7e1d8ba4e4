package hub

import (
	"errors"
	"fmt"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
)

// Config returns the config that the next cycle runs with.
func (d *Daemon) Config() config.Config { return *d.config.Load() }

// Reload replaces the config from the next cycle on, and starts that cycle. If it returns an error, nothing has changed.
func (d *Daemon) Reload(next config.Config) error {
	if old := d.Config(); next.Source != old.Source || next.State != old.State || next.Addr != old.Addr || next.NATS != old.NATS ||
		next.Log.Format != old.Log.Format {
		return errors.New("source, state, addr, nats and log.format change only with a restart")
	}
	if err := checkConfig(next); err != nil {
		return err
	}
	// The config may be sound alone, and yet not go with the hub's own files.
	if last := d.Snapshot(); last != nil {
		tried, err := definition.Restore(definition.Options{Operator: next, Tolerant: true, LastGood: last.Hub.Inputs, Now: last.Status.Fetch.Finished})
		if err != nil {
			return err
		}
		if len(last.Rounds) > 0 && tried.Spec.Window != last.Status.Window {
			return fmt.Errorf("tasks.window would be %d, but the nowcasts so far are of sums over %d", tried.Spec.Window, last.Status.Window)
		}
	}
	d.config.Store(&next)
	d.Trigger()
	return nil
}

// checkConfig checks what the flags can have changed since the file was read.
func checkConfig(c config.Config) error {
	if remote := c.Record.Remote; remote != "" && source.Redact(remote) == source.Redact(c.Source) {
		return errors.New("record.remote is the source, which the hub only reads; give the record a repository of its own")
	}
	return nil
}

// adoptConfig is called between cycles.
func (d *Daemon) adoptConfig() {
	if next := d.config.Load(); next != d.adopted {
		d.adopted, d.options.Config, d.hubKey, d.pushed = next, *next, "", ""
	}
}
