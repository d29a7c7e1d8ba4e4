package mortality

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// HeldOut returns the periods on which a result is usually judged: all years after the fit that the data have, and among
// them the paper's two, 4 to 6 and 8 to 10 years ahead. There are none if no year was held out.
func (r *Result) HeldOut(data *Data) (periods []Period) {
	end, last := r.Fitted.To, min(r.Forecast.To, data.years[len(data.years)-1])
	for _, period := range []Period{{end + 1, last}, {end + 4, end + 6}, {end + 8, end + 10}} {
		if period.From <= period.To && period.To <= last {
			periods = append(periods, period)
		}
	}
	return periods
}

// A Score judges N forecasts of the log rate. An error is the median less what was observed.
type Score struct {
	N         int     `json:"n"`
	RMSE      float64 `json:"rmse"`
	MeanError float64 `json:"mean_error"`
	// These are the means of those in [scoring.Score].
	WIS        float64 `json:"wis"`
	Coverage50 float64 `json:"coverage_50"`
	Coverage95 float64 `json:"coverage_95"`
}

// A GroupScore is the score of one age group, region or year.
type GroupScore struct {
	Group string `json:"group"`
	Score
}

// An Evaluation has the scores of one sex in one period. Age groups are named by their start.
type Evaluation struct {
	Sex    string `json:"sex"`
	Period Period `json:"period"`
	Score
	ByAge    []GroupScore `json:"by_age"`
	ByRegion []GroupScore `json:"by_region"`
	ByYear   []GroupScore `json:"by_year"`
}

// Evaluate scores a table like [Result.Rates], for each sex and period that it shares with the data. Zero and absent rates
// are left out. Forecasts need the levels 0.025, 0.25, 0.5, 0.75 and 0.975, and positive values.
func Evaluate(data *Data, rates *submissions.Table, periods []Period) (evaluations []Evaluation, err error) {
	scored, err := scoreAll(data, rates)
	if err != nil {
		return nil, err
	}
	for _, sex := range data.sexes {
		for _, period := range periods {
			cells := slices.DeleteFunc(slices.Clone(scored), func(c scoredCell) bool { return c.Sex != sex || !period.has(c.Year) })
			if len(cells) == 0 {
				continue
			}
			evaluations = append(evaluations, Evaluation{
				Sex: sex, Period: period, Score: summarise(cells),
				ByAge:    scoreBy(cells, func(c scoredCell) float64 { return c.Age.Start }),
				ByRegion: scoreBy(cells, func(c scoredCell) string { return c.Region }),
				ByYear:   scoreBy(cells, func(c scoredCell) int { return c.Year }),
			})
		}
	}
	return evaluations, nil
}

type scoredCell struct {
	Cell
	miss  float64
	score scoring.Score
}

func scoreAll(data *Data, rates *submissions.Table) (scored []scoredCell, err error) {
	if !slices.Equal(rates.Columns(), taskColumns) {
		return nil, fmt.Errorf("the table has the columns %q, not %q", rates.Columns(), taskColumns)
	}
	var logs []float64
	for i := range rates.Len() {
		forecast := rates.Forecast(i)
		year, yearErr := strconv.Atoi(forecast.Task(2))
		age, ageErr := strconv.ParseFloat(forecast.Task(3), 64)
		levels, values := forecast.Quantiles()
		if yearErr != nil || ageErr != nil || forecast.MissingLevels([]float64{0.025, 0.25, 0.5, 0.75, 0.975}) != nil || !(slices.Min(values) > 0) {
			return nil, fmt.Errorf("the forecast %q cannot be scored: it needs a year, an age, and positive quantiles at the levels "+
				"0.025, 0.25, 0.5, 0.75 and 0.975", forecast.Tasks())
		}
		c := Cell{Region: forecast.Task(0), Sex: forecast.Task(1), Year: year, Age: AgeGroup{Start: age}}
		if c.Rate = data.Rate(c.Region, c.Sex, year, age); c.Rate > 0 {
			logs = logs[:0]
			for _, value := range values {
				logs = append(logs, math.Log(value))
			}
			observed := math.Log(c.Rate)
			scored = append(scored, scoredCell{c, logs[slices.Index(levels, 0.5)] - observed, scoring.Quantiles(levels, logs, observed)})
		}
	}
	return scored, nil
}

func summarise(cells []scoredCell) Score {
	var summary scoring.Summary
	var sum, squares float64
	for _, c := range cells {
		summary.Add(c.score)
		sum, squares = sum+c.miss, squares+c.miss*c.miss
	}
	n, mean := float64(len(cells)), summary.Mean()
	return Score{len(cells), math.Sqrt(squares / n), sum / n, mean.WIS, mean.Coverage50, mean.Coverage95}
}

func scoreBy[K cmp.Ordered](cells []scoredCell, key func(scoredCell) K) (scores []GroupScore) {
	groups := map[K][]scoredCell{}
	for _, c := range cells {
		groups[key(c)] = append(groups[key(c)], c)
	}
	for _, k := range slices.Sorted(maps.Keys(groups)) {
		scores = append(scores, GroupScore{fmt.Sprint(k), summarise(groups[k])})
	}
	return scores
}
