package round

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Board is one way of scoring: models compare only within a board.
type Board struct {
	Rule  truth.Rule
	Scale scoring.Scale
	// Group is a [definition.Hub.Group].
	Group string
}

// A Tally sums a model's scores on one board.
type Tally struct {
	Board
	Model string
	scoring.Summary
	// BaselineWIS is the sum of frozen's WIS over the same forecasts.
	BaselineWIS float64
	// Horizons has one entry for each of the hub's horizons.
	Horizons []HorizonTally
}

// A HorizonTally is the part of a [Tally] at one horizon.
type HorizonTally struct{ N, WIS float64 }

// Merge adds another tally of the same board and model.
func (t *Tally) Merge(other Tally) {
	t.Summary.Merge(other.Summary)
	t.BaselineWIS += other.BaselineWIS
	for i, h := range other.Horizons {
		if i == len(t.Horizons) {
			t.Horizons = append(t.Horizons, HorizonTally{})
		}
		t.Horizons[i].N, t.Horizons[i].WIS = t.Horizons[i].N+h.N, t.Horizons[i].WIS+h.WIS
	}
}

// Tallies scores one model's table of one round on all of the hub's boards.
func Tallies(hub *definition.Hub, model string, table *submissions.Table) ([]Tally, error) {
	var tallies []Tally
	var then *truth.Counts
	for _, rule := range hub.TruthRules() {
		cases, _, err := Examiner{Hub: hub, Rule: rule}.Cases(table)
		if err != nil {
			return nil, err
		}
		for _, c := range cases {
			// Until a later report has come, the outcome is the count that the nowcast was correcting.
			if c.ForecastDate >= hub.Truth.Date() && hub.Hubverse == nil {
				break
			}
			levels, _ := c.Forecast.Quantiles()
			if !c.Complete && !c.Lacks(hub) { // it is of other output types
				continue
			}
			if then == nil {
				then = hub.KnownOn(c.ForecastDate)
			}
			frozen := max(then.Standing(c.Stratum, c.End, hub.Spec.Window), 0)
			horizon := slices.Index(hub.Spec.Horizons, c.Horizon)
			for _, scale := range []scoring.Scale{scoring.Natural, scoring.Log} {
				board := Board{rule, scale, hub.Group(c.Stratum)}
				at := slices.IndexFunc(tallies, func(t Tally) bool { return t.Board == board })
				if at < 0 {
					at = len(tallies)
					tallies = append(tallies, Tally{Board: board, Model: model, Horizons: make([]HorizonTally, len(hub.Spec.Horizons))})
				}
				tallies[at].add(c, horizon, pointWIS(levels, scale.Apply(c.Observed)-scale.Apply(frozen)))
			}
		}
	}
	return tallies, nil
}

func (t *Tally) add(c Case, horizon int, baselineWIS float64) {
	if !c.Complete || horizon < 0 {
		t.Skipped++
		return
	}
	score := c.Score(t.Scale)
	t.Add(score)
	t.BaselineWIS += baselineWIS
	t.Horizons[horizon].N++
	t.Horizons[horizon].WIS += score.WIS
}

// pointWIS is the WIS of a forecast whose quantiles all fall short by the same amount.
func pointWIS(levels []float64, shortfall float64) (wis float64) {
	for _, level := range levels {
		wis += 2 * math.Max(level*shortfall, (level-1)*shortfall)
	}
	return wis / float64(len(levels))
}
