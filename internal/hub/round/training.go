package round

import (
	"context"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/pooled"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Past gives access to the files of earlier rounds.
type Past struct {
	Judge  Judge
	Rounds map[calendar.Date][]Version
}

// Combine makes the ensemble of the build's method, and notes in the build what it was weighted by.
func (b *EnsembleBuild) Combine(ctx context.Context, hub *definition.Hub, date calendar.Date, selection *ensemble.Selection, past Past) (*submissions.Table, error) {
	table, err := b.combine(ctx, hub, date, selection, past)
	if err != nil {
		return nil, err
	}
	return Fit(hub, table)
}

func (b *EnsembleBuild) combine(ctx context.Context, hub *definition.Hub, date calendar.Date, selection *ensemble.Selection, past Past) (*submissions.Table, error) {
	if b.Method == ensemble.Trained {
		var err error
		if b.Training, err = train(ctx, hub, date, past); err != nil {
			return nil, err
		}
		return selection.CombineTrained(b.Training, hub.Group)
	}
	if b.Method != ensemble.Mean && b.Method != ensemble.Median {
		b.Weights = map[string]float64{}
		for model, weight := range hub.Settings.Ensemble.Weights {
			b.Weights[model] = float64(weight)
		}
	}
	return selection.Combine(b.Method)
}

// The trained ensemble learns from this many rounds, and from the targets that ended at least this many days before its date.
const trainingRounds, settlingDays = 28, 7

// train scores the submitted models' recent rounds against pooled's nowcast, as of the date, of the same targets.
func train(ctx context.Context, hub *definition.Hub, date calendar.Date, past Past) (ensemble.Training, error) {
	dates := slices.DeleteFunc(slices.Sorted(maps.Keys(past.Rounds)), func(d calendar.Date) bool {
		return d >= date || d < hub.Spec.Step.Add(date, -trainingRounds)
	})
	request := hub.Request(date)
	request.Strata = slices.DeleteFunc(request.Strata, func(s truth.Stratum) bool { return !hub.IsCount(s) })
	if len(dates) == 0 || len(request.Strata) == 0 {
		return nil, nil
	}
	request.Horizons, request.Levels = submissions.HorizonsBack(trainingRounds+1-min(slices.Min(request.Horizons), 0)), nil
	result, err := models.Run(ctx, pooled.Model{}, request)
	if err != nil {
		return nil, err
	}
	outcomes := map[submissions.Task]float64{}
	for _, nowcast := range result.Strata {
		for h, estimate := range nowcast.Estimates {
			if end := request.End(request.Horizons[h]); end <= date-settlingDays {
				outcome, mature := request.Truth.Observed(truth.MaturityRule(hub.Maturity), nowcast.Stratum, end, request.Window)
				if !mature {
					outcome = estimate.Mean
				}
				outcomes[submissions.Task{Stratum: nowcast.Stratum, End: end}] = outcome
			}
		}
	}
	past.Judge.OnTimeOnly, past.Judge.ErrorsOnly = true, true
	var selections []*ensemble.Selection
	for _, earlier := range dates {
		// A deadline may lie days after its round; what arrived after this round's cannot have been known.
		deadline, _ := hub.Settings.DeadlineOf(date)
		versions := slices.DeleteFunc(slices.Clone(past.Rounds[earlier]), func(v Version) bool { return v.Arrived.After(deadline) })
		entries, verdicts, err := past.Judge.Round(earlier, versions)
		if err != nil {
			return nil, err
		}
		candidates, _ := Candidates(hub, entries, verdicts)
		selection, err := Select(hub, earlier, candidates)
		if err != nil {
			return nil, err
		}
		selections = append(selections, selection)
	}
	return ensemble.Train(selections, hub.Group, func(task submissions.Task) (float64, bool) {
		outcome, known := outcomes[submissions.Task{Stratum: task.Stratum, End: task.End}]
		return outcome, known
	})
}
