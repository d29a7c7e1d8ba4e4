package submissions

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/truth"
)

// The task columns that follow the stratum columns in a table of nowcasts.
const (
	ForecastDateColumn  = "forecast_date"
	TargetEndDateColumn = "target_end_date"
	HorizonColumn       = "horizon"
)

// notDated stands for the target end date and the horizon of a task that has neither.
const notDated = "NA"

// A Spec is what a hub asks its teams for.
type Spec struct {
	StratumColumns []string
	// Strata are those that a file may have. It need not have all.
	Strata []truth.Stratum
	Step   calendar.Step
	// Origin is any reference date. It fixes the weekday on which the targets of a weekly hub end.
	Origin calendar.Date
	// Window is the number of reference dates that a target sums.
	Window int
	// Horizons are in steps; 0 is the newest reference date on or before the forecast date.
	Horizons []int
	// Shift is the number of steps by which the hub's horizon 0 ends after that date. Few hubs have one.
	Shift int `json:",omitempty"`
	// Levels are the required levels of quantiles, ascending. Where they differ between tasks, [Spec.LevelsOf] has each task's.
	Levels []float64
	// Target is the name in the target column: "inc hosp" in "-3 day ahead inc hosp". If it is empty, files are
	// written with a horizon column, and may have either.
	Target string
	// Pathogen is the value of the pathogen column. If it is empty, that column is optional.
	Pathogen string
	// Dialect is nil in the German layout.
	Dialect Dialect `json:"-"`
}

// DefaultSpec returns the usual tasks for some counts: a mean and seven quantiles of the 7-day sums at horizons 0 to
// -28, or of the weekly counts at horizons 0 to -3.
func DefaultSpec(counts *truth.Counts) Spec {
	spec := Spec{
		StratumColumns: counts.Columns(), Strata: counts.Strata(), Step: counts.Step(), Origin: counts.LastReference(),
		Window: 7, Horizons: HorizonsBack(28), Levels: []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975},
	}
	if spec.Step == calendar.Weekly {
		spec.Window, spec.Horizons = 1, HorizonsBack(3)
	}
	return spec
}

// HorizonsBack returns the horizons -n to 0.
func HorizonsBack(n int) []int {
	horizons := make([]int, n+1)
	for i := range horizons {
		horizons[i] = i - n
	}
	return horizons
}

// Columns returns the task columns of the hub's tables.
func (s Spec) Columns() []string {
	return append(slices.Clone(s.StratumColumns), ForecastDateColumn, TargetEndDateColumn, HorizonColumn)
}

// A Task is what one nowcast is about, as typed values.
type Task struct {
	Stratum      truth.Stratum
	ForecastDate calendar.Date
	End          calendar.Date // the last reference date of the window; 0 for a target without one, such as a season's peak
	Horizon      int
}

// Task returns the task of a stratum at a horizon.
func (s Spec) Task(stratum truth.Stratum, forecastDate calendar.Date, horizon int) Task {
	return Task{stratum, forecastDate, s.Step.Add(s.Step.Floor(forecastDate, s.Origin), horizon+s.Shift), horizon}
}

// Values returns the task's value in each of [Spec.Columns].
func (t Task) Values() []string {
	if t.End == 0 {
		return append(t.Stratum.Values(), t.ForecastDate.String(), notDated, notDated)
	}
	return append(t.Stratum.Values(), t.ForecastDate.String(), t.End.String(), strconv.Itoa(t.Horizon))
}

// String names the task in messages: "DE-BY, 00+, 2022-01-30".
func (t Task) String() string {
	if t.End == 0 {
		return t.Stratum.String()
	}
	return t.Stratum.String() + ", " + t.End.String()
}

// Tasks returns the task of each forecast of a table that has the hub's columns.
func (s Spec) Tasks(t *Table) ([]Task, error) {
	if !slices.Equal(t.columns, s.Columns()) {
		return nil, fmt.Errorf("the table has the columns %q, but the hub has %q", t.columns, s.Columns())
	}
	if t.tasks != nil {
		return slices.Clone(t.tasks), nil
	}
	n := len(s.StratumColumns)
	forecastDates, err := parseWords(t.words[n], calendar.Parse)
	if err != nil {
		return nil, err
	}
	ends, err := parseWords(t.words[n+1], calendar.Parse)
	if err != nil {
		return nil, err
	}
	horizons, err := parseWords(t.words[n+2], strconv.Atoi)
	if err != nil {
		return nil, err
	}
	tasks := make([]Task, t.Len())
	values := make([]string, n)
	var stratum truth.Stratum
	for i := range tasks {
		changed := i == 0
		for column := range values {
			values[column] = t.Forecast(i).Task(column)
			changed = changed || t.codes[column][i] != t.codes[column][i-1]
		}
		if changed {
			stratum = truth.NewStratum(values...)
		}
		tasks[i] = Task{stratum, forecastDates[t.codes[n][i]], ends[t.codes[n+1][i]], horizons[t.codes[n+2][i]]}
	}
	return tasks, nil
}

func parseWords[T calendar.Date | int](words []string, parse func(string) (T, error)) (values []T, err error) {
	values = make([]T, len(words))
	for i, word := range words {
		if word == notDated {
			continue
		}
		if values[i], err = parse(word); err != nil {
			return nil, err
		}
	}
	return values, nil
}
