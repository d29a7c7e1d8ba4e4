package hub

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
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
	c.Status.Alerts = alerts.Find(c.def.Truth.AsOf(c.Status.Current), c.def.Main, c.def.Holidays)
	if date == 0 && !c.Status.Archive {
		c.Status.Alerts = append(c.Status.Alerts, alerts.Overdue(c.def.Truth, c.today(c.def), c.def.Holidays)...)
	}
	if err := c.workThroughRounds(ctx); err != nil {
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
	if c.tree, err = source.Fetch(ctx, c.location, c.options.Config.Git, filepath.Join(c.state, mirrorName)); err != nil {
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

// define reads the hub's definition, unless neither its files nor the date have changed.
func (c *cycle) define(ctx context.Context, known []round.Version) error {
	others := slices.DeleteFunc(slices.Clone(c.tree.Files), func(f source.File) bool { return definition.IsSubmission(f.Path) })
	key := func(hub *definition.Hub) string { return newKey().add(others, c.today(hub)).String() }
	if c.def = c.hub; c.def == nil || key(c.def) != c.hubKey {
		lastGood, err := c.store.Inputs(ctx)
		if err != nil {
			return err
		}
		c.def, err = definition.Load(c.tree, c.loadOptions(lastGood, c.Status.Fetch.Finished))
		if err == nil {
			err = c.refuseAnotherTarget(len(known) > 0)
		}
		if err != nil {
			return err
		}
		c.Inputs = c.def.Inputs
		c.Status.TruthKey = truthKey(c.def)
	} else {
		c.Status.TruthKey = c.last.TruthKey
	}
	c.defKey, c.Status.Problems, c.Status.Window = key(c.def), slices.Clone(c.def.Problems), c.def.Spec.Window
	return nil
}

// refuseAnotherTarget keeps past nowcasts of one sum from being shown and scored as those of another.
func (c *cycle) refuseAnotherTarget(hasSubmissions bool) error {
	if !hasSubmissions || c.last.Window == c.def.Spec.Window {
		return nil
	}
	return fmt.Errorf("tasks.window is %d, but the submissions so far are of sums over %d; change it back, or start a new state folder with --state",
		c.def.Spec.Window, c.last.Window)
}

func (d *Daemon) loadOptions(lastGood []definition.Input, now time.Time) definition.Options {
	return definition.Options{Operator: d.options.Config, Tolerant: true, LastGood: lastGood, Now: now}
}

func (c *cycle) today(hub *definition.Hub) calendar.Date {
	return calendar.Of(c.Status.Fetch.Finished.In(hub.Settings.TimeZone.Location))
}

// takeIn gives the new versions of submissions their arrival times, and keeps their content.
func (c *cycle) takeIn(ctx context.Context, known []round.Version) (err error) {
	if c.Arrivals, err = round.Arrivals(c.tree, known, c.last.Fetch, c.Status.Fetch); err != nil {
		return fmt.Errorf("the source's history cannot be read: %w", err)
	}
	err = c.options.Progress.Each(ctx, "reading files", len(c.Arrivals), func(i int) error {
		version := &c.Arrivals[i]
		if version.Deleted() {
			return nil
		}
		content, err := c.tree.Read(version.File)
		if unreadable, is := errors.AsType[*source.UnreadableError](err); is {
			version.Unreadable = unreadable.Reason
			return nil
		}
		if err == nil {
			version.Blob, err = c.store.Put(ctx, content)
		}
		return err
	})
	c.versions, c.strays = round.Sort(slices.Concat(known, c.Arrivals))
	return err
}

// archiveAge is the age, in days, of the newest truth and submission above which a hub is an archive.
const archiveAge = 31

func (c *cycle) chooseCurrent(asked calendar.Date) error {
	counts, today := c.def.Truth, c.today(c.def)
	standing := map[calendar.Date]int{}
	for date, versions := range c.versions {
		if n := round.Standing(versions); n > 0 && date <= today {
			standing[date] = n
		}
	}
	submitted := slices.Sorted(maps.Keys(standing))
	c.Status.Current, c.Status.Archive = counts.Date(), today-counts.Date() > archiveAge
	for _, date := range submitted {
		// A weekly report serves every date until the next is due. The round is the one that most teams have used.
		if date > counts.Date() && date < counts.Step().Add(counts.Date(), 1) && standing[date] > standing[c.Status.Current] {
			c.Status.Current = date
		}
	}
	if n := len(submitted); n > 0 {
		if c.Status.Archive = c.Status.Archive && today-submitted[n-1] > archiveAge; c.Status.Archive {
			c.Status.Current = submitted[n-1]
		}
	}
	if asked == 0 {
		return nil
	}
	if c.Status.Current = asked; len(counts.AsOf(asked).Strata()) == 0 || asked >= counts.Step().Add(counts.Date(), 1) {
		return fmt.Errorf("the truth has no report for %s; choose a date from %s to %s", asked, counts.FirstReference(), counts.Date())
	}
	return nil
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
