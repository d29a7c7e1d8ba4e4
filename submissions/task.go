package submissions

import (
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/truth"
)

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
	if err := s.checkColumns(t); err != nil {
		return nil, err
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
