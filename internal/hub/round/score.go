package round

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Case is a forecast with its task. Whoever scores it fills in its outcome.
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
