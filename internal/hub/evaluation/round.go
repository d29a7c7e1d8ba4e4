package evaluation

import (
	"math"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Round holds the forecasts of one forecast date.
type Round struct {
	Date    calendar.Date
	Entries []Entry
}

// An Entry is one model's forecasts in a round.
type Entry struct {
	Model     string
	Forecasts []Forecast
}

// A Forecast is all that the scores need of one task's rows.
type Forecast struct {
	submissions.Task
	// Levels and Values are empty if a required level is missing.
	Levels, Values, Samples []float64
	// Mean is NaN if none was given.
	Mean float64
	// Filled is set if the forecast came after its deadline, and fills a gap.
	Filled bool
}

// NewEntry takes a model's [round.Answers], and passes over those that give neither quantiles nor samples, such as categories.
func NewEntry(hub *definition.Hub, model string, cases []round.Case) Entry {
	entry := Entry{model, make([]Forecast, 0, len(cases))}
	for _, c := range cases {
		f := Forecast{Task: c.Task, Samples: c.Forecast.Samples(), Mean: math.NaN(), Filled: c.Filled}
		if !c.Complete && !c.Lacks(hub) && len(f.Samples) == 0 {
			continue
		}
		if c.Complete {
			f.Levels, f.Values = c.Forecast.Quantiles()
		}
		if mean, has := c.Forecast.Value(submissions.Output{Type: submissions.Mean}); has {
			f.Mean = mean
		}
		entry.Forecasts = append(entry.Forecasts, f)
	}
	return entry
}
