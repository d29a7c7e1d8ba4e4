package evaluation

import (
	"context"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Question says which forecasts to compare, and how. Its answer is a [Board].
type Question struct {
	Rule  truth.Rule
	Scale scoring.Scale
	// Metric ranks the models.
	Metric Measure
	Strata map[truth.Stratum]bool
	// FirstHorizon and LastHorizon are inclusive.
	FirstHorizon, LastHorizon int
	Gaps                      Gaps

	Models []string
	// Baseline is what relative skill is scaled to. Each model gets an interval for its ratio to the first of the Ensembles
	// that has scores.
	Baseline  string
	Ensembles []string
	// LeastCompleteness is the share of the tasks below which a model has no rank.
	LeastCompleteness float64
	Bootstrap         scoring.Bootstrap
	Depth             Depth
}

// DefaultCompleteness is the usual share of the tasks below which a model has no rank.
const DefaultCompleteness = 0.5

// Gaps says what becomes of a task that a model did not answer in time.
type Gaps string

// The treatments of gaps.
const (
	// LeaveGaps leaves the task out for that model.
	LeaveGaps Gaps = "leave"
	// FillGaps takes the model's late or retrospective forecast, if it has one.
	FillGaps Gaps = "retrospective"
	// SharedOnly leaves the task out for every model.
	SharedOnly Gaps = "shared"
)

// Treatments returns them all, the default first.
func Treatments() []Gaps { return []Gaps{LeaveGaps, FillGaps, SharedOnly} }

// Depth says how much of a [Board] is wanted.
type Depth int

// Each depth includes those before it.
const (
	Ranking    Depth = iota // the standings
	Tests                   // with calibration, intervals and pairs
	Breakdowns              // with the scores by horizon, date and stratum
)

// Answer returns a board for each question. It calls load once for each of the rounds, on all cores, and keeps only scores.
// The result does not depend on the number of cores.
func Answer(ctx context.Context, hub *definition.Hub, questions []Question, rounds int, load func(i int) (Round, error), display progress.Display) ([]Board, error) {
	sheets := make([][]*sheet, len(questions))
	for i := range sheets {
		sheets[i] = make([]*sheet, rounds)
	}
	err := display.Each(ctx, "scoring rounds", rounds, func(i int) error {
		r, err := load(i)
		if err != nil {
			return err
		}
		tasks := indexTasks(r)
		for q := range questions {
			sheets[q][i] = questions[q].mark(hub, r, tasks)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	boards := make([]Board, len(questions))
	return boards, parallel.Each(ctx, len(questions), func(q int) error {
		boards[q], sheets[q] = questions[q].conclude(hub, sheets[q]), nil
		return nil
	})
}
