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
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Case is a forecast whose outcome is known.
type Case struct {
	submissions.Task
	Forecast submissions.Forecast
	Observed float64
	// Complete is false if the forecast has no quantiles, or lacks a required level. It then has no WIS.
	Complete bool
	// Filled is set if it fills a gap in the file that was on time.
	Filled bool
}

// Lacks reports whether a case is to be skipped for want of a required level. In a hubverse hub, one without any quantile is not
// if it has another form of distribution, or if the hub leaves quantiles to choice.
func (c Case) Lacks(hub *definition.Hub) bool {
	if c.Complete || hub.Hubverse == nil {
		return !c.Complete
	}
	for output := range c.Forecast.All() {
		if output.Type >= submissions.Quantile {
			return output.Type == submissions.Quantile
		}
	}
	return hub.Hubverse.RequiresQuantiles(c.Task)
}

// Score scores a complete case.
func (c Case) Score(scale scoring.Scale) scoring.Score {
	levels, values := c.Forecast.Quantiles()
	return scale.Quantiles(levels, values, c.Observed)
}

// PerPopulation is the natural scale for each 100,000 people. It is no [scoring.Scale] of its own, since it differs by stratum.
const PerPopulation scoring.Scale = "per-100000"

// ScaleFactor returns what a stratum's counts are multiplied by on a scale, and false if that needs a population that the hub lacks.
func ScaleFactor(hub *definition.Hub, scale scoring.Scale, stratum truth.Stratum) (float64, bool) {
	if scale != PerPopulation {
		return 1, true
	}
	return 1e5 / hub.Population[stratum], hub.Population[stratum] > 0
}

// An Examiner pairs forecasts with their outcomes under one truth rule.
type Examiner struct {
	Hub  *definition.Hub
	Rule truth.Rule
	// Exclusions apply besides the hub's own.
	Exclusions definition.Exclusions
}

// Cases returns the [Answers] whose outcome the rule gives. Pending counts the others.
func (e Examiner) Cases(tables ...*submissions.Table) (cases []Case, pending int, err error) {
	answers, err := Answers(e.Hub, []definition.Exclusions{e.Hub.Exclusions, e.Exclusions}, tables...)
	cases = answers[:0]
	for _, c := range answers {
		var known bool
		if c.Observed, known = e.Hub.Observed(e.Rule, c.Task); known {
			cases = append(cases, c)
		}
	}
	return cases, len(answers) - len(cases), err
}

// Answers returns the forecasts of one model in one round, without their outcomes. Where a task has no complete forecast
// in the first table, the next fills the gap; tables may be nil.
func Answers(hub *definition.Hub, exclusions []definition.Exclusions, tables ...*submissions.Table) (cases []Case, err error) {
	earlier := map[submissions.Task]int{} // position in cases
	for i, table := range tables {
		if table == nil {
			continue
		}
		tasks, err := hub.Spec.Tasks(table)
		if err != nil {
			return nil, err
		}
		hasNext := slices.ContainsFunc(tables[i+1:], func(t *submissions.Table) bool { return t != nil })
		cases = slices.Grow(cases, len(tasks))
		for at, task := range tasks {
			c := Case{Task: task, Forecast: table.Forecast(at), Filled: i > 0}
			if slices.ContainsFunc(exclusions, func(e definition.Exclusions) bool { return e.Has(c.Forecast) }) {
				continue
			}
			levels, _ := c.Forecast.Quantiles()
			c.Complete = slices.Equal(levels, hub.Spec.Levels) && len(levels) > 0
			if hub.Hubverse != nil {
				c.Complete = len(levels) > 0 && c.Forecast.MissingLevels(hub.Spec.LevelsOf(task)) == nil
			}
			if before, seen := earlier[task]; !seen {
				if cases = append(cases, c); hasNext {
					earlier[task] = len(cases) - 1
				}
			} else if cases[before].Lacks(hub) {
				cases[before] = c
			}
		}
	}
	return cases, nil
}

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
		return nil, nil //nolint:nilnil // no table is a valid outcome, which Cases accepts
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
