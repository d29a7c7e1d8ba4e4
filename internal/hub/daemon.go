// Package hub runs a hub: it fetches the source, works through what changed, saves that in one transaction, writes
// the record, and publishes a snapshot for the website.
package hub

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/progress"
)

// Options configure a [Daemon].
type Options struct {
	Config config.Config
	// Now is the clock; nil means the machine's.
	Now      func() time.Time
	Log      *slog.Logger
	Progress progress.Display
	// Publish keeps a [Snapshot] of the last cycle, for a website.
	Publish bool
}

// A Daemon owns a state folder. Its methods are safe for concurrent use; cycles take turns.
type Daemon struct {
	options  Options
	location string // of the source: absolute, or a URL
	state    string
	lock     *flock.Flock
	store    *store.Store

	cycling sync.Mutex
	// hub is the definition of the last cycle, and hubKey changes with the files that it was read from.
	hub    *definition.Hub
	hubKey string

	snapshot atomic.Pointer[Snapshot]
	failure  atomic.Pointer[Failure]
}

// A Failure is a cycle that published nothing.
type Failure struct {
	Time time.Time
	Err  error
}

// The parts of the state folder.
const (
	databaseName = "hub.db"
	mirrorName   = "mirror"
	recordName   = "record"
	demoName     = "demo-source"
)

// Open opens the state folder, and makes it if there is none. With Publish, it publishes the last cycle at once.
func Open(ctx context.Context, options Options) (*Daemon, error) {
	if options.Now == nil {
		options.Now = time.Now
	}
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	d := &Daemon{options: options}
	if err := d.locate(); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(d.state, 0o755); err != nil {
		return nil, fmt.Errorf("the state folder cannot be made (%w); choose another with --state", err)
	}
	d.lock = flock.New(filepath.Join(d.state, "lock"))
	locked, err := d.lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("the state folder cannot be locked (%w); choose another with --state", err)
	}
	if !locked {
		return nil, fmt.Errorf("another nowcasthub is using %s; stop it, or choose another folder with --state", d.state)
	}
	if d.store, err = store.Open(ctx, filepath.Join(d.state, databaseName)); err != nil {
		return nil, errors.Join(err, d.lock.Close())
	}
	if options.Publish {
		if err := d.restore(ctx); err != nil {
			options.Log.Warn("the last cycle cannot be shown until the next has run", "error", err)
		}
	}
	return d, nil
}

var unsafeInName = regexp.MustCompile(`[^\w.-]+`)

// locate gives each source a state folder of its own unless one is named, so that trying the demo costs a real hub nothing.
func (d *Daemon) locate() (err error) {
	d.location = d.options.Config.Source
	name := "demo"
	if !d.IsDemo() {
		if !source.IsURL(d.location) {
			if d.location, err = filepath.Abs(d.location); err == nil {
				_, err = os.Stat(d.location)
			}
			if err != nil {
				return fmt.Errorf("the source cannot be opened (%w); give a git URL, a repository or a folder", err)
			}
		}
		public := source.Redact(d.location)
		base := strings.TrimSuffix(filepath.Base(public), ".git")
		name = unsafeInName.ReplaceAllString(base, "-") + "-" + store.Hash([]byte(public))[:8]
	}
	d.state = cmp.Or(d.options.Config.State, filepath.Join("nowcasthub-state", name))
	if d.IsDemo() {
		d.location, err = filepath.Abs(filepath.Join(d.state, demoName))
	}
	return err
}

// IsDemo reports whether the daemon simulates its own source.
func (d *Daemon) IsDemo() bool { return d.options.Config.Source == "" }

// State returns the path of the state folder.
func (d *Daemon) State() string { return d.state }

// Snapshot returns the last whole cycle, or nil before the first.
func (d *Daemon) Snapshot() *Snapshot { return d.snapshot.Load() }

// Failure returns the failure of the last cycle, or nil if it had none.
func (d *Daemon) Failure() *Failure { return d.failure.Load() }

// Now returns the time on the daemon's clock.
func (d *Daemon) Now() time.Time { return d.options.Now() }

// Close waits for a running cycle, and releases the state folder.
func (d *Daemon) Close() error {
	d.cycling.Lock()
	defer d.cycling.Unlock()
	return errors.Join(d.store.Close(), d.lock.Close())
}
