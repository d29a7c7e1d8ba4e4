package round

import (
	"context"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Case is a forecast whose outcome is known.
type Case struct {
	submissions.Task
	Forecast submissions.Forecast
	Observed float64
	// Complete is false if the forecast lacks a required level. It is then not scored, but counted as skipped.
	Complete bool
}

// Score scores a complete case.
func (c Case) Score(scale scoring.Scale) scoring.Score {
	levels, values := c.Forecast.Quantiles()
	return scale.Quantiles(levels, values, c.Observed)
}

// An Examiner pairs forecasts with their outcomes under one truth rule.
type Examiner struct {
	Hub  *definition.Hub
	Rule truth.Rule
	// Exclusions apply besides the hub's own.
	Exclusions definition.Exclusions
}

// Cases returns the cases of one model in one round. Where a task has no complete forecast in the first table, the
// next fills the gap; tables may be nil. Pending counts the forecasts whose outcome the rule does not give yet.
func (e Examiner) Cases(tables ...*submissions.Table) (cases []Case, pending int, err error) {
	tables = slices.DeleteFunc(slices.Clone(tables), func(t *submissions.Table) bool { return t == nil })
	earlier := map[submissions.Task]int{} // position in cases, or -1 if pending
	for _, table := range tables {
		tasks, err := e.Hub.Spec.Tasks(table)
		if err != nil {
			return nil, 0, err
		}
		cases = slices.Grow(cases, len(tasks))
		for i, task := range tasks {
			c := Case{Task: task, Forecast: table.Forecast(i)}
			if e.Hub.Exclusions.Has(c.Forecast) || e.Exclusions.Has(c.Forecast) {
				continue
			}
			levels, _ := c.Forecast.Quantiles()
			var known bool
			c.Complete = slices.Equal(levels, e.Hub.Spec.Levels)
			c.Observed, known = e.Hub.Truth.Observed(e.Rule, task.Stratum, task.End, e.Hub.Spec.Window)
			at, seen := earlier[task]
			switch {
			case seen && at >= 0 && !cases[at].Complete:
				cases[at] = c
			case seen:
			case known:
				at, cases = len(cases), append(cases, c)
			default:
				at, pending = -1, pending+1
			}
			if len(tables) > 1 {
				earlier[task] = at
			}
		}
	}
	return cases, pending, nil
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
		return nil, nil //nolint:nilnil // no table is a valid outcome, which Cases accepts
	}
	request.Strata = append(request.Strata, slices.SortedFunc(maps.Keys(others), truth.Stratum.Compare)...)
	result, err := models.Run(ctx, model, request)
	if err != nil {
		return nil, err
	}
	return result.Table(request), nil
}
