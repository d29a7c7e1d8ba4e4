// Package ensemble decides which models are members of an ensemble, and combines their forecasts.
//
// [Combine] combines any forecasts by a [Method]. A hub first applies its [Rule], whose [Selection] says for each stratum who is in
// and why the others are not. [Train] learns weights from past rounds.
package ensemble

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Member is one model's forecasts of a round.
type Member struct {
	Model string
	Table *submissions.Table
	// Weight counts in the weighted methods and the linear pool. Zero means 1.
	Weight float64
}

// Combine applies no rule of membership: each value combines those of the members that give it. The members' tables
// must have the same task columns. Samples have no counterparts in other models: under any method they are pooled, each with its
// model before its id.
func Combine(method Method, members []Member) (*submissions.Table, error) {
	return combine(method, members, func(int, int) bool { return true })
}

// A voice is one member's forecast of a task.
type voice struct {
	submissions.Forecast
	model  string
	weight float64
}

func (v voice) lacksQuantiles() bool {
	levels, _ := v.Quantiles()
	return len(levels) == 0
}

// gather returns a builder that has the tasks, and the voices on each.
func gather(members []Member, takes func(member, forecast int) bool) (*submissions.Builder, [][]voice, error) {
	if len(members) == 0 {
		return nil, nil, errors.New("an ensemble needs at least one member")
	}
	columns := members[0].Table.Columns()
	builder := submissions.NewBuilder(columns...)
	var voices [][]voice
	for m, member := range members {
		if !slices.Equal(member.Table.Columns(), columns) {
			return nil, nil, fmt.Errorf("%s has the task columns %q, but %s has %q", member.Model, member.Table.Columns(), members[0].Model, columns)
		}
		if !(member.Weight >= 0 && member.Weight < math.MaxFloat32) {
			return nil, nil, fmt.Errorf("%s has the weight %v; give a positive number", member.Model, member.Weight)
		}
		for i := range member.Table.Len() {
			if forecast := member.Table.Forecast(i); takes(m, i) {
				task := builder.Task(forecast.Tasks()...)
				if task == len(voices) {
					voices = append(voices, nil)
				}
				voices[task] = append(voices[task], voice{forecast, member.Model, cmp.Or(member.Weight, 1)})
			}
		}
	}
	return builder, voices, nil
}

func combine(method Method, members []Member, takes func(member, forecast int) bool) (*submissions.Table, error) {
	if _, err := ParseMethod(string(method)); err != nil {
		return nil, err
	}
	if method == Trained {
		return nil, errors.New("the trained ensemble learns from past rounds under the membership rule; do not name its members")
	}
	builder, tasks, err := gather(members, takes)
	if err != nil {
		return nil, err
	}
	for task, voices := range tasks {
		for _, output := range outputsOf(voices) {
			builder.Add(task, output, method.value(voices, output))
		}
		poolSamples(builder, task, voices)
	}
	return builder.Table(), nil
}

func poolSamples(builder *submissions.Builder, task int, voices []voice) {
	for _, v := range voices {
		outputs, values := v.Outputs(submissions.Sample)
		for i, output := range outputs {
			builder.Add(task, submissions.Output{Type: submissions.Sample, ID: v.model + "/" + output.ID}, values[i])
		}
	}
}

func outputsOf(voices []voice) (outputs []submissions.Output) {
	for _, v := range voices {
		for output := range v.All() {
			if output.Type != submissions.Sample && !slices.Contains(outputs, output) {
				outputs = append(outputs, output)
			}
		}
	}
	return outputs
}
