package hub

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// republish publishes the last saved cycle without the source, which may be out of reach.
func (d *Daemon) republish(ctx context.Context) error {
	status, err := d.store.Status(ctx)
	if err != nil || status.Source == "" {
		return err
	}
	inputs, err := d.store.Inputs(ctx)
	if err != nil {
		return err
	}
	def, err := definition.Restore(d.loadOptions(inputs, status.Fetch.Finished))
	if err != nil {
		return err
	}
	versions, err := d.store.Versions(ctx)
	if err != nil {
		return err
	}
	heads, err := d.store.Heads(ctx)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(slices.Collect(maps.Values(heads)), func(h store.Head) bool { return h.Keys.Files == "" }) {
		status.Problems = append(status.Problems, "The hub's database was rebuilt. Submissions and scores are missing until the next update.")
	}
	_, strays := round.SortIn(def.Spec, versions)
	return d.publish(ctx, def, status, strays, heads)
}

func (c *cycle) publishCycle(ctx context.Context) error {
	if last := c.Snapshot(); c.idle && last != nil {
		next := *last
		next.Status = c.Status
		c.snapshot.Store(&next)
		return nil
	}
	return c.publish(ctx, c.def, c.Status, c.strays, c.heads)
}

// publish takes over from the last snapshot the outlines of the rounds that have not changed, and its boards if nothing has.
func (d *Daemon) publish(ctx context.Context, def *definition.Hub, status store.Status, strays []round.Verdict, heads map[calendar.Date]store.Head) (err error) {
	if !d.options.Publish {
		return nil
	}
	last := cmp.Or(d.Snapshot(), &Snapshot{})
	next := &Snapshot{
		Hub: def, Status: status, Strays: strays, Rounds: make([]Outline, 0, len(heads)),
		store: d.store, results: newMemo[store.Result](cachedResults), boards: newMemo[evaluation.Board](cachedBoards),
	}
	before := &shape{}
	for _, date := range slices.Sorted(maps.Keys(heads)) {
		outline := last.Outline(date)
		if outline.blob != heads[date].Blob {
			r, err := d.store.Round(ctx, date)
			if err != nil {
				return err
			}
			outline = outlineOf(r, before)
		}
		outline.closed = heads[date].Keys.Closed
		next.Rounds, before = append(next.Rounds, outline), outline.shape
	}
	if last.Hub == def && slices.Equal(last.Rounds, next.Rounds) {
		next.boards = last.boards
	}
	if next.Documents, err = d.store.Documents(ctx); err != nil {
		return err
	}
	next.listModels()
	d.snapshot.Store(next)
	d.changeHealth(func(h *Health) { h.Counts = next.counts() })
	return nil
}
