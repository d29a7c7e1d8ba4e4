package round

import (
	"context"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/epinowcast"
	"github.com/nowcasthub/nowcasthub/models/frozen"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// nameOf tells the models that forecast from the others.
func nameOf(model models.Nowcaster) string {
	switch model.(type) {
	case frozen.Model:
		return builtin.Frozen
	case epinowcast.Model:
		return "epinowcast"
	}
	return ""
}

// Baseline runs a model on the hub's main strata, and on any other that one of the tables has. It returns nil for a date
// before the first report.
func Baseline(ctx context.Context, hub *definition.Hub, model models.Nowcaster, date calendar.Date, tables []*submissions.Table) (*submissions.Table, error) {
	request := hub.Request(date)
	others := map[truth.Stratum]bool{}
	for _, table := range tables {
		tasks, err := hub.Spec.Tasks(table)
		if err != nil {
			return nil, err
		}
		for i, task := range tasks {
			if (i == 0 || task.Stratum != tasks[i-1].Stratum) && !slices.Contains(hub.Main, task.Stratum) {
				others[task.Stratum] = true
			}
		}
	}
	if len(request.Strata) == 0 {
		return nil, nil //nolint:nilnil // no table is a valid outcome, which Answers accepts
	}
	request.Strata = append(request.Strata, slices.SortedFunc(maps.Keys(others), truth.Stratum.Compare)...)
	if hub.Hubverse != nil {
		request.Strata = slices.DeleteFunc(request.Strata, func(s truth.Stratum) bool { return !request.Truth.Has(s) })
	}
	request, err := hub.Suit(nameOf(model), request)
	if err != nil {
		return nil, err
	}
	result, err := models.Run(ctx, model, request)
	if err != nil {
		return nil, err
	}
	if hub.Hubverse != nil {
		return hub.Hubverse.Fit(hub.Spec, result.Table(request))
	}
	return result.Table(request), nil
}
