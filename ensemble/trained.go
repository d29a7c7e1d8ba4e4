package ensemble

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Training is what past rounds have taught, for each group of strata. An empty one gives the plain mean.
type Training []Lesson

// A Lesson has the weights of one group's models, and the factor on the distance of its quantiles from the median.
type Lesson struct {
	Group    string             `json:"group"`
	Weights  map[string]float64 `json:"weights"`
	Widening float64            `json:"widening"`
}

// An example is a past task whose outcome is known, or has been estimated.
type example struct {
	voices  []voice
	levels  []float64
	outcome float64
}

// Train learns from past rounds. Outcome must use only what was known on the date that the training is for.
//
// A model's weight is (the mean ensemble's WIS / its own)², on the forecasts in which it was a member. The widening is the one,
// from 0.8 to 2, that would have given the weighted mean its lowest WIS.
func Train(past []*Selection, groupOf func(truth.Stratum) string, outcome func(submissions.Task) (float64, bool)) (Training, error) {
	examples := map[string][]example{}
	for _, s := range past {
		if !s.Any() {
			continue
		}
		_, tasks, voices, err := s.gather()
		if err != nil {
			return nil, err
		}
		for i, task := range tasks {
			given, group := slices.DeleteFunc(voices[i], voice.lacksQuantiles), groupOf(task.Stratum)
			levels := s.levels(task, given)
			if value, known := outcome(task); known && len(levels) > 0 {
				examples[group] = append(examples[group], example{given, levels, value})
			}
		}
	}
	var training Training
	for _, group := range slices.Sorted(maps.Keys(examples)) {
		lesson := Lesson{Group: group, Weights: learnWeights(examples[group])}
		lesson.learnWidening(examples[group])
		training = append(training, lesson)
	}
	return training, nil
}

func (s *Selection) gather() (*submissions.Builder, []submissions.Task, [][]voice, error) {
	builder, voices, err := gather(s.candidates, s.takes)
	if err != nil {
		return nil, nil, nil, err
	}
	tasks, err := s.spec.Tasks(builder.Table())
	return builder, tasks, voices, err
}

// levels returns those of a task's that some member gives. Under a [Rule] with an Objection, that need not be all.
func (s *Selection) levels(task submissions.Task, voices []voice) (levels []float64) {
	for _, level := range s.spec.LevelsOf(task) {
		if slices.ContainsFunc(voices, func(v voice) bool { _, has := v.Value(submissions.QuantileAt(level)); return has }) {
			levels = append(levels, level)
		}
	}
	return levels
}

func learnWeights(examples []example) map[string]float64 {
	own, ofMean := map[string]float64{}, map[string]float64{}
	for _, e := range examples {
		mean := scoring.Quantiles(e.levels, Lesson{}.quantiles(e.voices, e.levels), e.outcome).WIS
		for _, v := range e.voices {
			given, values := v.Quantiles()
			own[v.model], ofMean[v.model] = own[v.model]+scoring.Quantiles(given, values, e.outcome).WIS, ofMean[v.model]+mean
		}
	}
	weights := map[string]float64{}
	for model, wis := range own {
		skill := (ofMean[model] + 1) / (wis + 1)
		weights[model] = max(math.Round(1000*skill*skill)/1000, 0.001)
	}
	return weights
}

func (l *Lesson) learnWidening(examples []example) {
	const least, steps = 0.8, 13
	var losses [steps]float64
	for _, e := range examples {
		plain := l.quantiles(e.voices, e.levels)
		for i := range losses {
			losses[i] += scoring.Quantiles(e.levels, widen(plain, e.levels, least+float64(i)/10), e.outcome).WIS
		}
	}
	l.Widening = math.Round(10*least+float64(slices.Index(losses[:], slices.Min(losses[:])))) / 10
}

// weigh gives a model without a past the median weight.
func (l Lesson) weigh(voices []voice) []voice {
	voices = slices.Clone(voices)
	for i, v := range voices {
		if voices[i].weight = cmp.Or(l.Weights[v.model], 1); l.Weights[v.model] == 0 && len(l.Weights) > 0 {
			voices[i].weight = slices.Sorted(maps.Values(l.Weights))[len(l.Weights)/2]
		}
	}
	return voices
}

func (l Lesson) quantiles(voices []voice, levels []float64) []float64 {
	voices = l.weigh(voices)
	values := make([]float64, len(levels))
	for i, level := range levels {
		values[i] = WeightedMean.value(voices, submissions.QuantileAt(level))
	}
	return values
}

func widen(values, levels []float64, factor float64) []float64 {
	middle, _ := slices.BinarySearch(levels, 0.5)
	centre, widened := values[min(middle, len(values)-1)], make([]float64, len(values))
	for i, value := range values {
		widened[i] = max(centre+factor*(value-centre), min(value, 0))
	}
	return widened
}

// CombineTrained combines the members of each stratum that has enough, as a training says.
func (s *Selection) CombineTrained(training Training, groupOf func(truth.Stratum) string) (*submissions.Table, error) {
	builder, tasks, voices, err := s.gather()
	if err != nil {
		return nil, err
	}
	for i, task := range tasks {
		lesson := Lesson{Widening: 1}
		if at := slices.IndexFunc(training, func(l Lesson) bool { return l.Group == groupOf(task.Stratum) }); at >= 0 {
			lesson = training[at]
		}
		for _, output := range outputsOf(voices[i]) {
			if output.Type != submissions.Quantile {
				builder.Add(i, output, WeightedMean.value(lesson.weigh(voices[i]), output))
			}
		}
		if levels := s.levels(task, voices[i]); len(levels) > 0 {
			for k, value := range widen(lesson.quantiles(voices[i], levels), levels, lesson.Widening) {
				builder.Add(i, submissions.QuantileAt(levels[k]), value)
			}
		}
		poolSamples(builder, i, voices[i])
	}
	return builder.Table(), nil
}
