package hub

import (
	"cmp"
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

// Cycle runs one cycle. A date other than 0 is taken as the current round. If it fails, what is published stays as it was.
func (d *Daemon) Cycle(ctx context.Context, date calendar.Date) (Summary, error) {
	d.cycling.Lock()
	defer d.cycling.Unlock()
	started := time.Now()
	d.adoptConfig()
	var c *cycle
	err := d.adoptBackup(ctx)
	for done := (repairs{}); err == nil; err = d.mend(ctx, err, &done) {
		c = &cycle{Daemon: d, thorough: d.verifyNext.Load(), previousLull: d.lull}
		c.Status.Chosen, d.lull = date != 0, nil
		if err = parallel.Guard(func() error { return c.run(ctx, date) }); err == nil {
			d.lull = c.followingLull()
			break
		}
	}
	var summary Summary
	if err = explainDisk(d.state, err); err == nil {
		summary = c.summarise()
	}
	summary.Took, summary.Repairs, d.untold = time.Since(started), d.untold, nil
	if ctx.Err() == nil || err == nil {
		d.noteOutcome(&summary, err)
	}
	return summary, err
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
	// heads are those of all rounds, as this cycle leaves them.
	heads map[calendar.Date]store.Head
	// nextDeadline is the earliest of the open rounds, if there are any.
	nextDeadline time.Time

	previousLull *lull
	idle         bool // whether that holds

	thorough      bool // see [Daemon.Verify]
	stages        []Stage
	recordFailure error
}

func (c *cycle) run(ctx context.Context, date calendar.Date) error {
	defer func() {
		if c.tree != nil {
			_ = c.tree.Close() // it was only read
		}
	}()
	// Once the cycle is saved, it is finished even if a shutdown has begun.
	saved := context.WithoutCancel(ctx)
	for _, stage := range []struct {
		name string
		run  func() error
	}{
		{"check", func() error { return c.check(ctx) }},
		{"fetch", func() error { return c.fetch(ctx) }},
		{"read", c.unlessIdle(func() error { return c.read(ctx, date) })},
		{"rounds", c.unlessIdle(func() error { return c.workThroughRounds(ctx) })},
		{"documents", c.unlessIdle(func() error { return c.workThroughDocuments(ctx) })},
		{"save", func() error { return c.save(ctx) }},
		{"record", func() error { c.recordFailure = c.keepRecord(saved); return nil }},
		{"publish", func() error { return c.publishCycle(saved) }},
		{"push", func() error { c.recordFailure = cmp.Or(c.recordFailure, c.pushRecord(ctx)); return nil }},
	} {
		started := time.Now()
		if err := stage.run(); err != nil {
			return cmp.Or(c.sourceDamage(), err)
		}
		c.stages = append(c.stages, Stage{stage.name, time.Since(started)})
	}
	return nil
}

func (c *cycle) check(ctx context.Context) (err error) {
	if c.thorough {
		if err := c.store.Check(ctx); err != nil {
			return err
		}
	}
	c.last, err = c.store.Status(ctx)
	return err
}

// read takes in what has changed in the source.
func (c *cycle) read(ctx context.Context, date calendar.Date) error {
	if err := c.tree.List(); err != nil {
		return err
	}
	if c.thorough {
		if err := c.mendFiles(ctx); err != nil {
			return err
		}
		c.verifyNext.Store(false)
	}
	if err := c.store.Sweep(ctx, c.thorough); err != nil {
		return err
	}
	known, err := c.store.Versions(ctx)
	if err != nil {
		return err
	}
	if err := c.refuseAnotherHub(known); err != nil {
		return err
	}
	keys, err := c.readTeamKeys()
	if err != nil {
		return err
	}
	reverted, err := c.revertUnsignedMetadata(ctx, keys)
	if err != nil {
		return err
	}
	if err := c.define(ctx, known); err != nil {
		return err
	}
	c.Status.Problems = append(c.Status.Problems, reverted...)
	if err := c.takeIn(ctx, known); err != nil {
		return err
	}
	if err := c.refuseUnsigned(keys, known); err != nil {
		return err
	}
	if err := c.chooseCurrent(date); err != nil {
		return err
	}
	c.findAlerts(date)
	return nil
}

// sourceDamage overrides what the cycle made of a file that it could not read, such as doing without it.
func (c *cycle) sourceDamage() error {
	if c.tree == nil || c.tree.Damage() == nil {
		return nil
	}
	return fmt.Errorf("the repository of %s cannot be read: %w", c.Status.Source, c.tree.Damage())
}

func (c *cycle) save(ctx context.Context) error {
	if err := c.sourceDamage(); err != nil {
		return err
	}
	if err := c.store.Save(ctx, c.Cycle); err != nil {
		// The database may have the cycle though the journal has not, so nothing is taken for known.
		c.hubKey, c.recordChecked = "", false
		return fmt.Errorf("the cycle cannot be saved: %w", err)
	}
	c.hub, c.hubKey = c.def, c.defKey
	return nil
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
	c.carryOverLull()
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
