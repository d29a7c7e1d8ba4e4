package jobs

import (
	"context"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/queue"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

// A runRange is a part of a scenario's runs.
type runRange struct{ First, Count int }

var pandemicKind = queue.Kind[pandemic.Batch, runRange, []pandemic.Run]{
	Name: "pandemic",
	Run: func(ctx context.Context, all *pandemic.Batch, runs runRange) ([]pandemic.Run, error) {
		batch := *all
		batch.First, batch.Count = runs.First, runs.Count
		return batch.Run(ctx)
	},
}

// Simulate makes all runs of a scenario, in batches of a hundredth, and of at most 100 runs.
func (r Runner) Simulate(ctx context.Context, all pandemic.Batch, display progress.Display) (*pandemic.Results, error) {
	batches, err := all.Split(min(all.Count/100, 100))
	if err != nil {
		return nil, err
	}
	shared, runs := queue.Share(&all), make([][]pandemic.Run, len(batches))
	err = display.EachOf(ctx, all.Scenario.Name, r.Width(), len(batches), func(i int) (err error) {
		runs[i], err = pandemicKind.Do(ctx, r.queue(), shared, runRange{batches[i].First, batches[i].Count})
		return err
	})
	if err != nil {
		return nil, err
	}
	return pandemic.Collect(all.Network, all.Scenario, slices.Concat(runs...))
}
