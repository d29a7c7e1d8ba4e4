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
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/jobs"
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
	// Jobs runs the fits and the pandemic runs.
	Jobs jobs.Runner
	// Publish keeps a [Snapshot] of the last cycle, for a website.
	Publish bool
	// RenderReport makes the page that the record keeps of a final report. Without it, the record has only the tables.
	RenderReport evaluation.Renderer
}

// A Daemon owns a state folder. Its methods are safe for concurrent use; cycles take turns.
type Daemon struct {
	options  Options
	location string // of the source: absolute, or a URL
	state    string
	lock     *flock.Flock
	demo     bool
	config   atomic.Pointer[config.Config]

	// cycling guards this group, and the config in the options.
	cycling sync.Mutex
	store   *store.Store // nil after a restore that failed
	adopted *config.Config
	// hub is the definition of the last cycle, and hubKey changes with the files that it was read from.
	hub    *definition.Hub
	hubKey string
	lull   *lull // nil unless the last cycle was good
	// recordChecked is set once this process has looked the record over, and pushed is the commit that it last pushed.
	recordChecked bool
	pushed        string
	untold        []string // repairs that no summary has had

	snapshot    atomic.Pointer[Snapshot]
	failure     atomic.Pointer[Failure]
	verifyNext  atomic.Bool
	triggered   chan struct{}
	healthMutex sync.Mutex
	health      Health
}

// A Failure is a cycle that published nothing.
type Failure struct {
	Time time.Time
	Err  error
}

// The parts of the state folder.
const (
	lockName    = "lock"
	healthName  = "status.json"
	restoreName = "restore"
	mirrorName  = "mirror"
	recordName  = "record"
	demoName    = "demo-source"
)

// Open opens the state folder, and makes it if there is none. With Publish, it publishes the last cycle at once.
func Open(ctx context.Context, options Options) (*Daemon, error) {
	if options.Now == nil {
		options.Now = time.Now
	}
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))
	d := &Daemon{options: options, state: StateFolder(options.Config), demo: options.Config.Source == "", triggered: make(chan struct{}, 1)}
	d.config.Store(&options.Config)
	if err := cmp.Or(checkConfig(options.Config), d.locate()); err != nil {
		return nil, err
	}
	if err := d.takeLock(ctx); err != nil {
		return nil, err
	}
	last, _ := readHealth(d.state) // it only carries counts and notes over
	d.health = Health{Failures: last.Failures, Failure: last.Failure, RecordFailures: last.RecordFailures,
		RecordFailure: last.RecordFailure, Pushed: last.Pushed, Repairs: last.Repairs}
	if err := d.openStore(ctx); err != nil {
		return nil, errors.Join(explainDisk(d.state, err), d.Close())
	}
	return d, nil
}

func (d *Daemon) takeLock(ctx context.Context) error {
	if err := os.MkdirAll(d.state, 0o755); err != nil {
		return fmt.Errorf("the state folder cannot be made (%w); choose another with --state", err)
	}
	// The command status holds the lock for an instant, and so does a process that has just been killed.
	patience, cancel := context.WithTimeout(ctx, 300*time.Millisecond)
	defer cancel()
	d.lock = flock.New(filepath.Join(d.state, lockName))
	switch locked, err := d.lock.TryLockContext(patience, 20*time.Millisecond); {
	case locked:
		return nil
	case patience.Err() == nil:
		return fmt.Errorf("the state folder cannot be locked (%w); choose another with --state", err)
	}
	return cmp.Or(ctx.Err(), fmt.Errorf("another nowcasthub is using %s; stop it, or choose another folder with --state", d.state))
}

func (d *Daemon) openStore(ctx context.Context) error {
	if restoreIsWaiting(d.state) {
		if err := finishRestore(d.state, d.Now()); err != nil {
			return fmt.Errorf("the backup cannot be put in place: %w", err)
		}
	}
	opened, err := store.Open(ctx, d.state, d.noteRepair)
	if err != nil {
		return err
	}
	status, err := opened.Status(ctx)
	if err == nil && status.Source == "" {
		err = d.refuseOrphanedRecord()
	}
	if err != nil {
		return errors.Join(err, opened.Close())
	}
	d.store, d.lull = opened, nil
	d.changeHealth(func(h *Health) { h.describe(status) })
	if d.options.Publish {
		if err := d.republish(ctx); err != nil {
			d.options.Log.Warn("the last cycle cannot be shown until the next has run", "error", err)
		}
	}
	return nil
}

var unsafeInName = regexp.MustCompile(`[^\w.-]+`)

// StateFolder gives each source a state folder of its own unless one is named, so that trying the demo costs a real hub nothing.
func StateFolder(c config.Config) string {
	name := "demo"
	if public := source.Redact(absolute(c.Source)); c.Source != "" {
		base := strings.TrimSuffix(filepath.Base(public), ".git")
		name = unsafeInName.ReplaceAllString(base, "-") + "-" + store.Hash([]byte(public))[:8]
	}
	return cmp.Or(c.State, filepath.Join("nowcasthub-state", name))
}

func absolute(location string) string {
	if path, err := filepath.Abs(location); err == nil && !source.IsURL(location) {
		return path
	}
	return location
}

// locate takes a missing source for a slip of the pen only if there is no hub yet. One that has run goes on serving without it.
func (d *Daemon) locate() error {
	d.location = absolute(cmp.Or(d.options.Config.Source, filepath.Join(d.state, demoName)))
	if d.demo || source.IsURL(d.location) || exists(filepath.Join(d.state, store.DatabaseName)) {
		return nil
	}
	if _, err := os.Stat(d.location); err != nil {
		return fmt.Errorf("the source cannot be opened (%w); give a git URL, a repository or a folder", err)
	}
	return nil
}

// IsDemo reports whether the daemon simulates its own source.
func (d *Daemon) IsDemo() bool { return d.demo }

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
	if d.store == nil {
		return d.lock.Close()
	}
	return errors.Join(d.store.Close(), d.lock.Close())
}
