package hub

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/demo"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// A Summary says what a cycle did.
type Summary struct {
	store.Status
	// Arrivals counts the new versions of files, and Rounds the rounds that were worked on.
	Arrivals, Rounds int
	// Rejected are the verdicts on the files that are invalid and new, or that have counted before.
	Rejected []round.Verdict
	// Failed are the built-in nowcasts that failed.
	Failed []round.Output
	Took   time.Duration
}

// Cycle runs one cycle. A date other than 0 is taken as the current round. If it fails, what is published stays as it was.
func (d *Daemon) Cycle(ctx context.Context, date calendar.Date) (Summary, error) {
	d.cycling.Lock()
	defer d.cycling.Unlock()
	started := time.Now()
	c := &cycle{Daemon: d}
	if err := parallel.Guard(func() error { return c.run(ctx, date) }); err != nil {
		d.failure.Store(&Failure{d.Now(), err})
		return Summary{}, err
	}
	d.failure.Store(nil)
	summary := c.summarise()
	summary.Took = time.Since(started)
	return summary, nil
}

// A cycle holds what one cycle has found so far.
type cycle struct {
	*Daemon
	store.Cycle
	last     store.Status
	tree     *source.Tree
	def      *definition.Hub
	defKey   string
	versions map[calendar.Date][]round.Version
	strays   []round.Verdict
}

func (c *cycle) run(ctx context.Context, date calendar.Date) (err error) {
	if c.last, err = c.store.Status(ctx); err != nil {
		return err
	}
	if err := c.fetch(ctx); err != nil {
		return err
	}
	defer c.tree.Close()
	if err := c.store.Sweep(ctx); err != nil {
		return err
	}
	known, err := c.store.Versions(ctx)
	if err != nil {
		return err
	}
	if err := c.refuseAnotherHub(known); err != nil {
		return err
	}
	if err := c.define(ctx, known); err != nil {
		return err
	}
	if err := c.takeIn(ctx, known); err != nil {
		return err
	}
	if err := c.chooseCurrent(date); err != nil {
		return err
	}
	c.Status.Chosen = date != 0
	c.findAlerts(date)
	if err := c.workThroughRounds(ctx); err != nil {
		return err
	}
	if err := c.workThroughDocuments(ctx); err != nil {
		return err
	}
	if err := c.store.Save(ctx, c.Cycle); err != nil {
		return fmt.Errorf("the cycle cannot be saved: %w", err)
	}
	c.hub, c.hubKey = c.def, c.defKey
	// The cycle is saved: finish it even if a shutdown has begun.
	ctx = context.WithoutCancel(ctx)
	if err := c.writeRecord(ctx); err != nil {
		c.Status.Problems = append(c.Status.Problems, "The record could not be written; the next cycle tries again.")
		c.options.Log.Error("the record cannot be written", "error", err)
	}
	return c.publish(ctx, c.def, c.Status, c.strays, c.Rounds)
}

func (c *cycle) fetch(ctx context.Context) (err error) {
	c.Status.Source, c.Status.Fetch.Started = source.Redact(c.location), c.Now()
	if c.IsDemo() {
		if err := demo.Advance(c.location, c.Status.Fetch.Started); err != nil {
			return fmt.Errorf("the demo cannot be simulated: %w", err)
		}
	}
	if c.tree, err = c.options.Config.Limits.Fetch(ctx, c.location, c.options.Config.Git, filepath.Join(c.state, mirrorName)); err != nil {
		return err
	}
	c.Status.Fetch.Commit, c.Status.Fetch.Finished = c.tree.Commit, c.Now()
	return nil
}

// refuseAnotherHub lets a source move, but keeps two hubs from mixing in one state folder.
func (c *cycle) refuseAnotherHub(known []round.Version) error {
	if c.last.Source == c.Status.Source || len(known) == 0 || slices.ContainsFunc(known, func(v round.Version) bool {
		_, shared := c.tree.Find(v.Path)
		return shared
	}) {
		return nil
	}
	return fmt.Errorf("%s holds the state of %s, which has no submission in common with %s; choose another folder with --state",
		c.state, c.last.Source, c.Status.Source)
}

func (c *cycle) summarise() Summary {
	summary := Summary{Status: c.Status, Arrivals: len(c.Arrivals), Rounds: len(c.Rounds)}
	arrived := map[[2]string]bool{}
	for _, version := range c.Arrivals {
		arrived[[2]string{version.Path, version.Blob}] = true
	}
	verdicts := slices.Clone(c.strays)
	for _, r := range c.Rounds {
		verdicts = append(verdicts, r.Verdicts...)
		for _, output := range r.Outputs {
			if output.BuiltIn != nil && output.Failure != "" {
				summary.Failed = append(summary.Failed, output)
			}
		}
	}
	summary.Rejected = slices.DeleteFunc(verdicts, func(v round.Verdict) bool {
		return v.Status != round.Invalid || !arrived[[2]string{v.Path, v.Blob}] && !v.Counted
	})
	return summary
}
