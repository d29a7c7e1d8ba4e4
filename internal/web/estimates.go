package web

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// An estimate is what pages show of one forecast. What the model did not give is NaN.
type estimate struct {
	end                          calendar.Date
	mean, median                 float64
	low95, low50, high50, high95 float64
}

var noEstimate = estimate{0, math.NaN(), math.NaN(), math.NaN(), math.NaN(), math.NaN(), math.NaN()}

func estimateOf(end calendar.Date, forecast submissions.Forecast) estimate {
	value := func(outputs ...submissions.Output) float64 {
		for _, output := range outputs {
			if value, has := forecast.Value(output); has {
				return value
			}
		}
		return math.NaN()
	}
	at := submissions.QuantileAt
	return estimate{
		end, value(submissions.Output{Type: submissions.Mean}), value(at(0.5), submissions.Output{Type: submissions.Median}),
		value(at(0.025)), value(at(0.25)), value(at(0.75)), value(at(0.975)),
	}
}

// centre is the median or the mean, whichever is asked for, or else the other.
func (e estimate) centre(mean bool) float64 {
	if mean && !math.IsNaN(e.mean) || math.IsNaN(e.median) {
		return e.mean
	}
	return e.median
}

// estimates are those of one file, by stratum, oldest first.
type estimates map[truth.Stratum][]estimate

// A shelf keeps the estimates of files that pages have read, as long as the hub's definition stays the same.
type shelf struct {
	mutex sync.Mutex
	hub   *definition.Hub
	files map[string]estimates
	size  int
}

// mostShelved estimates take about 30 MB.
const mostShelved = 500_000

func (s *shelf) get(of *definition.Hub, blob string) estimates {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.hub != of {
		return nil
	}
	return s.files[blob]
}

func (s *shelf) put(of *definition.Hub, blob string, file estimates, size int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.hub != of || s.size+size > mostShelved {
		s.hub, s.files, s.size = of, map[string]estimates{}, 0
	}
	s.files[blob], s.size = file, s.size+size
}

func (v *visit) readEstimates(published hub.Published) (estimates, error) {
	if file := v.shelf.get(v.Hub, published.Blob); file != nil {
		return file, nil
	}
	forecasts, err := v.Table(published)
	if err != nil || forecasts == nil {
		return nil, err
	}
	tasks, err := v.Hub.Spec.Tasks(forecasts)
	if err != nil {
		return nil, err
	}
	file := estimates{}
	for i, task := range tasks {
		if e := estimateOf(task.End, forecasts.Forecast(i)); task.End != 0 && !math.IsNaN(e.centre(false)) {
			file[task.Stratum] = append(file[task.Stratum], e)
		}
	}
	for _, series := range file {
		slices.SortFunc(series, func(a, b estimate) int { return cmp.Compare(a.end, b.end) })
	}
	v.shelf.put(v.Hub, published.Blob, file, len(tasks))
	return file, nil
}
