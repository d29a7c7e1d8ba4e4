package evaluation

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Board compares models on one set of tasks, under one truth rule and on one scale.
type Board struct {
	Rule   truth.Rule    `json:"truth"`
	Scale  scoring.Scale `json:"scale"`
	Metric Measure       `json:"metric"`
	// Baseline and Ensemble are empty if they have no scores.
	Baseline string `json:"baseline,omitempty"`
	Ensemble string `json:"ensemble,omitempty"`
	// Tasks counts those with a forecast and an outcome, Immature those of them whose outcome can still change, and Pending
	// those that wait for theirs. Rounds counts the forecast dates that have any.
	Rounds   int `json:"rounds"`
	Tasks    int `json:"tasks"`
	Immature int `json:"immature"`
	Pending  int `json:"pending"`
	// Standings are sorted by rank, with the unranked last. Unscored are the models whose forecasts all lack what the metric needs.
	Standings []Standing `json:"standings"`
	Unscored  []string   `json:"unscored,omitempty"`
	Pairs     []Pair     `json:"pairs,omitempty"`
	Slices    []Slice    `json:"slices,omitempty"`
}

// A Standing is one model's result.
type Standing struct {
	Model string `json:"model"`
	// Rank is by relative skill. It is 0 for a model with too few forecasts.
	Rank int `json:"rank"`
	// N counts the scored forecasts, of which Filled were retrospective and Immature have an outcome that can still change.
	// Skipped ones lacked what the metric needs. Completeness is N over the board's tasks.
	N            int    `json:"n"`
	Filled       int    `json:"filled"`
	Immature     int    `json:"immature"`
	Skipped      int    `json:"skipped"`
	Completeness Number `json:"completeness"`
	// Means are by [Measure], each over the scored forecasts to which it applies.
	Means         [measureCount]Number `json:"means"`
	RelativeSkill Number               `json:"relative_skill"`
	ScaledSkill   Number               `json:"scaled_relative_skill"`
	// MeanRank averages the model's place in each task, from 0 for the best to 1 for the worst.
	MeanRank Number `json:"mean_rank"`
	// Ratio is to the ensemble on their shared forecasts, with a 95% interval from blocks of Block rounds.
	Ratio       Number     `json:"ratio"`
	Lower       Number     `json:"lower"`
	Upper       Number     `json:"upper"`
	Block       int        `json:"block,omitempty"`
	Calibration []Coverage `json:"calibration,omitempty"`
}

// A Coverage is a [scoring.LevelCoverage].
type Coverage struct {
	Level    float64 `json:"level"`
	Quantile Number  `json:"quantile"`
	Interval Number  `json:"interval"`
}

// A Pair compares two models on their N shared forecasts. A board has both orders of each pair.
type Pair struct {
	Model     string `json:"model"`
	Against   string `json:"against"`
	N         int    `json:"n"`
	Ratio     Number `json:"ratio"`
	P         Number `json:"p"`
	AdjustedP Number `json:"adjusted_p"`
}

// A Verdict says how a model compares with the ensemble.
type Verdict string

// The verdicts.
const (
	Untested    Verdict = ""
	Better      Verdict = "better"
	Worse       Verdict = "worse"
	WithinNoise Verdict = "within noise"
)

// Verdict goes by whether the interval holds 1.
func (s Standing) Verdict() Verdict {
	switch {
	case !s.Lower.Known():
		return Untested
	case s.Upper < 1:
		return Better
	case s.Lower > 1:
		return Worse
	}
	return WithinNoise
}

// Standing returns a model's standing, if it has scores.
func (b Board) Standing(model string) (Standing, bool) {
	if i := slices.IndexFunc(b.Standings, func(s Standing) bool { return s.Model == model }); i >= 0 {
		return b.Standings[i], true
	}
	return Standing{}, false
}

// Ranked returns the standings that have a rank.
func (b Board) Ranked() []Standing {
	return slices.DeleteFunc(slices.Clone(b.Standings), func(s Standing) bool { return s.Rank == 0 })
}

// Ratio returns a model's mean score over another's on the forecasts that they share, or no number. It takes the depth [Tests].
func (b Board) Ratio(model, against string) Number {
	if i := slices.IndexFunc(b.Pairs, func(p Pair) bool { return p.Model == model && p.Against == against }); i >= 0 {
		return b.Pairs[i].Ratio
	}
	if model == against {
		return 1
	}
	return noNumber()
}
