package scoring

import "math"

// A Tournament compares models in pairs, each pair on the forecasts that both made. So a model gains nothing by skipping
// hard days. Models are numbered from 0.
type Tournament struct {
	models int
	// At a*models+b: the sum of a's scores on the forecasts that it shares with b, and their number.
	sums   []float64
	shared []int
}

// NewTournament returns an empty tournament of some models.
func NewTournament(models int) *Tournament {
	return &Tournament{models, make([]float64, models*models), make([]int, models*models)}
}

// Add adds the models' scores of one task, with NaN for a model that has none. Scores must not be negative.
func (t *Tournament) Add(scores []float64) {
	for a, score := range scores {
		if math.IsNaN(score) {
			continue
		}
		sums, shared := t.sums[a*t.models:], t.shared[a*t.models:]
		for b, other := range scores {
			if !math.IsNaN(other) {
				sums[b] += score
				shared[b]++
			}
		}
	}
}

// Merge adds all of another tournament of the same models.
func (t *Tournament) Merge(other *Tournament) {
	for i := range t.sums {
		t.sums[i] += other.sums[i]
		t.shared[i] += other.shared[i]
	}
}

// Shared returns the number of forecasts that two models both made, and the sum of the first's scores on them.
func (t *Tournament) Shared(a, b int) (n int, sum float64) {
	return t.shared[a*t.models+b], t.sums[a*t.models+b]
}

// Ratio returns a's mean score over b's on their shared forecasts: NaN if there are none, and 1 if both are 0.
func (t *Tournament) Ratio(a, b int) float64 {
	n, own := t.Shared(a, b)
	_, other := t.Shared(b, a)
	if n > 0 && own == other {
		return 1
	}
	return own / other
}

// RelativeSkill is the geometric mean of a model's ratios to every model with which it shares a forecast, itself included,
// as in scoringutils. Lower is better. Divided by a baseline's, it is the scaled relative skill. A pair in which just one model is
// flawless has no finite ratio and would decide everything, so it is left out.
func (t *Tournament) RelativeSkill(model int) float64 {
	var sum, n float64
	for other := range t.models {
		if ratio := t.Ratio(model, other); ratio > 0 && !math.IsInf(ratio, 0) {
			sum, n = sum+math.Log(ratio), n+1
		}
	}
	return math.Exp(sum / n)
}
