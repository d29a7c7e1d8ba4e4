package pandemic

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// Results are the runs of one scenario.
type Results struct {
	model   *model
	standIn bool
	runs    []Run // by number
}

// Collect takes the runs that batches of a network and scenario gave, in any order. It refuses a gap or a repeat in their numbers.
func Collect(n Network, s Scenario, runs []Run) (*Results, error) {
	m, err := newModel(n, s)
	if err != nil {
		return nil, err
	}
	if len(runs) == 0 {
		return nil, errors.New("there are no runs to collect")
	}
	runs = slices.SortedFunc(slices.Values(runs), func(a, b Run) int { return a.Number - b.Number })
	for i, run := range runs {
		if i > 0 && run.Number != runs[i-1].Number+1 {
			return nil, fmt.Errorf("run %d follows run %d; each run must be there once", run.Number, runs[i-1].Number)
		}
		days := len(run.Daily[0])
		if len(run.Cities) != len(n.Cities) || days > s.Days || len(run.Daily[1]) != days || len(run.Daily[2]) != days {
			return nil, fmt.Errorf("run %d is not of this network and scenario", run.Number)
		}
	}
	return &Results{m, n.StandIn, runs}, nil
}

// weekEnds returns the last day of each week that ends within the scenario.
func (r *Results) weekEnds() []calendar.Date {
	s, ends := r.model.scenario, []calendar.Date{}
	for end := s.Start + calendar.Date(6-s.daysBefore()); end <= s.end(); end += 7 {
		ends = append(ends, end)
	}
	return ends
}

// Weekly returns each city's weekly infections as a hub's forecasts: a mean and the usual seven quantiles. The forecast date
// is the scenario's start. A last week that the scenario cuts short is left out. The spec writes the table as a submission.
func (r *Results) Weekly() (submissions.Spec, *submissions.Table) {
	start, ends := r.model.scenario.Start, r.weekEnds()
	spec := submissions.Spec{
		StratumColumns: []string{"location"}, Step: calendar.Weekly, Origin: start - calendar.Date(r.model.scenario.daysBefore()+1),
		Window: 1, Levels: stats.UsualLevels(),
	}
	for _, end := range ends {
		spec.Horizons = append(spec.Horizons, spec.Step.Between(spec.Step.Floor(start, spec.Origin), end))
	}
	builder, counts := submissions.NewBuilder(spec.Columns()...), make([]float64, len(r.runs))
	for i, city := range r.model.cities {
		for week, end := range ends {
			for j, run := range r.runs {
				counts[j] = float64(run.Cities[i].inWeek(week))
			}
			slices.Sort(counts)
			task := builder.Task(city.Name, start.String(), end.String(), strconv.Itoa(spec.Horizons[week]))
			builder.Add(task, submissions.Output{Type: submissions.Mean}, stats.Round(stats.Mean(counts), 3))
			for _, level := range spec.Levels {
				builder.Add(task, submissions.QuantileAt(level), stats.Round(stats.Quantile(counts, level), 3))
			}
		}
	}
	return spec, builder.Table()
}
