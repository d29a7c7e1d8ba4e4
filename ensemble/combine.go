// Package ensemble decides which models are members of an ensemble, and combines their forecasts.
package ensemble

import (
	"errors"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Method combines the members' values of one output.
type Method string

const (
	// Mean is the quantile-wise mean.
	Mean Method = "mean"
	// Median is the quantile-wise median; of an even number of members, the mean of the middle two.
	Median Method = "median"
)

// ParseMethod reads the name of a method.
func ParseMethod(text string) (Method, error) {
	names := []string{string(Mean), string(Median)}
	if !slices.Contains(names, text) {
		return "", fmt.Errorf("%s is not an ensemble method; %s", words.Quote(text), words.Choose(text, names))
	}
	return Method(text), nil
}

// combine sorts the values, so that the result does not depend on the order of the members, and never crosses if none does.
func (m Method) combine(values []float64) float64 {
	slices.Sort(values)
	if m == Median {
		return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
	}
	return stats.Mean(values)
}

// A Member is one model's forecasts of a round.
type Member struct {
	Model string
	Table *submissions.Table
}

// Combine applies no rule of membership: each value combines those of the members that give it. The members' tables
// must have the same task columns. Samples are left out, since they have no counterparts in other models.
func Combine(method Method, members []Member) (*submissions.Table, error) {
	return combine(method, members, func(int, int) bool { return true })
}

type cell struct {
	task   int
	output submissions.Output
}

func combine(method Method, members []Member, takes func(member, forecast int) bool) (*submissions.Table, error) {
	if _, err := ParseMethod(string(method)); err != nil {
		return nil, err
	}
	if len(members) == 0 {
		return nil, errors.New("an ensemble needs at least one member")
	}
	columns := members[0].Table.Columns()
	builder := submissions.NewBuilder(columns...)
	var cells []cell
	var values [][]float64
	index := map[cell]int{}
	for m, member := range members {
		if !slices.Equal(member.Table.Columns(), columns) {
			return nil, fmt.Errorf("%s has the task columns %q, but %s has %q", member.Model, member.Table.Columns(), members[0].Model, columns)
		}
		for i := range member.Table.Len() {
			if !takes(m, i) {
				continue
			}
			forecast := member.Table.Forecast(i)
			task := builder.Task(forecast.Tasks()...)
			for output, value := range forecast.All() {
				if output.Type == submissions.Sample {
					continue
				}
				at, seen := index[cell{task, output}]
				if !seen {
					at = len(cells)
					index[cell{task, output}] = at
					cells, values = append(cells, cell{task, output}), append(values, make([]float64, 0, len(members)))
				}
				values[at] = append(values[at], value)
			}
		}
	}
	for i, c := range cells {
		builder.Add(c.task, c.output, method.combine(values[i]))
	}
	return builder.Table(), nil
}
