package submissions

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A centre is implausible above plausibleFactor × (the stratum's largest reported count + plausibleOffset).
// That passes any real correction for delay, and catches a slip by a factor of 1,000 even in small counts.
const plausibleFactor, plausibleOffset = 50, 5

func (v Validator) checkForecasts(t *Table, round calendar.Date, found *Faults) {
	// Rows with faults were left out of the table; reporting them again as missing would mislead.
	whole := !slices.ContainsFunc(found.list, func(f fault) bool { return settable[f.check] == "" && f.line > 0 })
	tasks := checkDuplicates(v.Spec, t, found)
	needs := func(checks ...Check) bool {
		return !v.ErrorsOnly || slices.ContainsFunc(checks, func(c Check) bool { return v.Rules.severity(c, round) == Error })
	}
	whole = whole && needs(checkLevels, checkHorizons)
	if !needs(checkReported, checkPlausible) {
		v.Truth = nil
	}
	reported, largest := v.reportedCounts(tasks)
	for i, task := range tasks {
		f := t.Forecast(i)
		if from, to := f.rows(); from == to {
			continue
		}
		if whole {
			v.checkLevels(f, task, found)
		}
		checkOrder(f, task, found)
		v.checkPopulation(f, task, found)
		if !math.IsNaN(reported[i]) {
			checkCentres(f, task, reported[i], largest[task.Stratum], found)
		}
	}
	if whole {
		v.checkHorizons(t, tasks, found)
	}
}

// checkDuplicates also returns the tasks of a table that read has made.
func checkDuplicates(spec Spec, t *Table, found *Faults) []Task {
	tasks, err := spec.Tasks(t)
	if err != nil {
		found.AddError(checkTypes, err)
	}
	for i, task := range tasks {
		f := t.Forecast(i)
		for row, end := f.rows(); row+1 < end; row++ {
			if t.output[row] == t.output[row+1] {
				found.Add(checkUnique, "", f.line(row+1), func() string {
					return fmt.Sprintf("%s for %s is given twice (%s here, %s on line %d); keep one row",
						f.describe(row), task, f.spell(row+1), f.spell(row), f.line(row))
				})
			}
		}
	}
	return tasks
}

// reportedCounts returns what was known of each task on its forecast date, or NaN, and each stratum's largest count.
func (v Validator) reportedCounts(tasks []Task) ([]float64, map[truth.Stratum]float64) {
	reported, largest := make([]float64, len(tasks)), map[truth.Stratum]float64{}
	var view *truth.Counts
	for i, task := range tasks {
		reported[i] = math.NaN()
		if v.Truth == nil {
			continue
		}
		if view == nil || view.Date() != task.ForecastDate {
			view = v.Truth.AsOf(task.ForecastDate)
		}
		if _, seen := largest[task.Stratum]; !seen {
			largest[task.Stratum] = v.largestCount(view, task)
		}
		if !math.IsNaN(largest[task.Stratum]) {
			reported[i] = view.Sum(task.Stratum, task.End, v.Spec.Window)
		}
	}
	return reported, largest
}

// largestCount is NaN if the truth has not reached the round's oldest target, and so gives no sense of scale.
func (v Validator) largestCount(view *truth.Counts, task Task) (largest float64) {
	oldest := v.Spec.Task(task.Stratum, task.ForecastDate, slices.Min(v.Spec.Horizons)).End
	if last, has := view.LastReport(task.Stratum); !has || last < oldest {
		return math.NaN()
	}
	for end := oldest; end <= task.ForecastDate; end = v.Spec.Step.Add(end, v.Spec.Window) {
		largest = max(largest, view.Sum(task.Stratum, end, v.Spec.Window))
	}
	return largest
}

func (v Validator) checkLevels(f Forecast, task Task, found *Faults) {
	if missing := f.MissingLevels(v.Spec.Levels); len(missing) > 0 {
		from, _ := f.rows()
		found.Add(checkLevels, "", f.line(from), func() string {
			return fmt.Sprintf("the forecast for %s has no quantile at %s; give all of %s, or it is not scored",
				task, listLevels(missing), listLevels(v.Spec.Levels))
		})
	}
}

func (v Validator) checkHorizons(t *Table, tasks []Task, found *Faults) {
	given := map[truth.Stratum][]int{}
	for _, task := range tasks {
		given[task.Stratum] = append(given[task.Stratum], task.Horizon)
	}
	for i, task := range tasks {
		horizons, first := given[task.Stratum]
		if delete(given, task.Stratum); !first || len(horizons) >= len(v.Spec.Horizons) {
			continue
		}
		from, _ := t.Forecast(i).rows()
		found.Add(checkHorizons, "", t.Forecast(i).line(from), func() string {
			var missing []string
			for _, horizon := range slices.Backward(v.Spec.Horizons) {
				if !slices.Contains(horizons, horizon) {
					missing = append(missing, strconv.Itoa(horizon))
				}
			}
			return fmt.Sprintf("%s has no forecast at horizon %s; give every horizon, or the model is left out of this stratum's ensemble",
				task.Stratum, words.List(missing, 5))
		})
	}
}

func checkOrder(f Forecast, task Task, found *Faults) {
	for row, end := f.span(Quantile); row+1 < end; row++ {
		if t := f.table; t.value[row+1] < t.value[row] && t.level[row+1] > t.level[row] {
			found.Add(checkCrossing, "", f.line(row+1), func() string {
				return fmt.Sprintf("%s (%s) is below %s (%s, line %d) for %s; quantiles must not decrease",
					f.describe(row+1), f.spell(row+1), f.describe(row), f.spell(row), f.line(row), task)
			})
		}
	}
}

func (v Validator) checkPopulation(f Forecast, task Task, found *Faults) {
	people, known := v.Population[task.Stratum]
	for row, end := f.rows(); known && row < end; row++ {
		if f.table.value[row] > people {
			found.Add(checkPopulation, "", f.line(row), func() string {
				return fmt.Sprintf("%s (%s) for %s is more than its population of %s; check the unit and the model's output",
					f.describe(row), f.spell(row), task, words.Integer(int(people)))
			})
		}
	}
}

func checkCentres(f Forecast, task Task, reported, largest float64, found *Faults) {
	for _, centre := range []Output{{Type: Mean}, QuantileAt(0.5)} {
		row := f.find(centre)
		switch {
		case row < 0:
		case stats.IsBelow(f.table.value[row], reported):
			found.Add(checkReported, "", f.line(row), func() string {
				return fmt.Sprintf("%s (%s) for %s is below the %s already reported; start from the data of %s, "+
					"or the model is left out of this stratum's ensemble",
					f.describe(row), f.spell(row), task, table.FormatNumber(reported), task.ForecastDate)
			})
		case f.table.value[row] > plausibleFactor*(largest+plausibleOffset):
			found.Add(checkPlausible, "", f.line(row), func() string {
				return fmt.Sprintf("%s (%s) for %s is implausible: recent counts are at most %s; check the unit and the model's output",
					f.describe(row), f.spell(row), task, table.FormatNumber(largest))
			})
		}
	}
}

func (f Forecast) describe(row int) string {
	if output := f.output(row); output.Type == Quantile {
		return "the " + table.FormatNumber(output.Level) + " quantile"
	}
	return "the " + f.output(row).Type.String()
}

func (f Forecast) spell(row int) string { return table.FormatNumber(f.table.value[row]) }
