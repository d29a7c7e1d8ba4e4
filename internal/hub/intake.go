package hub

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
)

// define reads the hub's definition, unless neither its files nor the date have changed.
func (c *cycle) define(ctx context.Context, known []round.Version) error {
	key := func(hub *definition.Hub) string {
		others := slices.DeleteFunc(slices.Clone(c.tree.Files), func(f source.File) bool { return hub.IsSubmission(f.Path) })
		return newKey().add(others, c.today(hub)).String()
	}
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
		c.Status.TruthKey, c.defKey = truthKey(c.def), key(c.def)
	} else {
		c.Status.TruthKey, c.defKey = c.last.TruthKey, c.hubKey
	}
	c.Status.Problems, c.Status.Window = slices.Clone(c.def.Problems), c.def.Spec.Window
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
	if c.Arrivals, err = round.Arrivals(c.tree, c.def.IsSubmission, known, c.last.Fetch, c.Status.Fetch); err != nil {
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
			version.Blob, err = c.store.Put(content)
		}
		return err
	})
	c.versions, c.strays = round.SortIn(c.def.Spec, slices.Concat(known, c.Arrivals))
	return err
}
