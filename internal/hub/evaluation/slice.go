package evaluation

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// WeekdayColumn is the weekday of the forecast date.
const WeekdayColumn = "weekday"

// A Slice is the part of a board that has one value in one column: a task column, or [WeekdayColumn].
type Slice struct {
	Column string `json:"column"`
	Value  string `json:"value"`
	// Cells are in the order of the standings, without the models that have no forecast here.
	Cells []Cell `json:"cells"`
}

// A Cell is one model's result in a slice. Mean is that of the board's metric.
type Cell struct {
	Model       string `json:"model"`
	N           int    `json:"n"`
	Mean        Number `json:"mean"`
	ScaledSkill Number `json:"scaled_relative_skill"`
	Coverage50  Number `json:"coverage_50"`
	Coverage95  Number `json:"coverage_95"`
}

// By returns the slices of one column, in order. A column in which all tasks have the same value has none.
func (b Board) By(column string) []Slice {
	return slices.DeleteFunc(slices.Clone(b.Slices), func(s Slice) bool { return s.Column != column })
}

// A dimension gives each task a number that sorts as its value should.
type dimension struct {
	column string
	number func(*submissions.Task) int
	value  func(int) string
}

func (c *conclusion) dimensions(hub *definition.Hub) []dimension {
	date := func(n int) string { return calendar.Date(n).String() }
	all := []dimension{
		{submissions.HorizonColumn, func(t *submissions.Task) int { return t.Horizon }, strconv.Itoa},
		{submissions.ForecastDateColumn, func(t *submissions.Task) int { return int(t.ForecastDate) }, date},
		{submissions.TargetEndDateColumn, func(t *submissions.Task) int { return int(t.End) }, date},
		{
			WeekdayColumn, func(t *submissions.Task) int { return (int(t.ForecastDate.Weekday()) + 6) % 7 },
			func(n int) string { return time.Weekday((n + 1) % 7).String() },
		},
	}
	known := definition.StratumValues(hub.Spec)
	for i, column := range hub.Spec.StratumColumns {
		numbers := map[truth.Stratum]int{}
		for stratum := range c.Strata {
			numbers[stratum] = slices.Index(known[column], stratum.Values()[i])
		}
		all = append(all, dimension{column, func(t *submissions.Task) int { return numbers[t.Stratum] }, func(n int) string { return known[column][n] }})
	}
	return all
}

type part struct {
	tournament *scoring.Tournament
	covered    [][2]mean // by model
}

func (c *conclusion) partsBy(d dimension) map[int]*part {
	parts := map[int]*part{}
	for _, s := range c.sheets {
		for i, task := range s.rows {
			p := parts[d.number(task.Task)]
			if p == nil {
				p = &part{scoring.NewTournament(len(c.Models)), make([][2]mean, len(c.Models))}
				parts[d.number(task.Task)] = p
			}
			p.tournament.Add(c.scoresOf(s, i))
			for model, score := range c.scoresOf(s, i) {
				if covered := s.covered[i*len(c.Models)+model]; !math.IsNaN(score) {
					p.covered[model][0].add(float64(covered[0]))
					p.covered[model][1].add(float64(covered[1]))
				}
			}
		}
	}
	return parts
}

func (c *conclusion) slices(hub *definition.Hub, b *Board) (all []Slice) {
	for _, d := range c.dimensions(hub) {
		parts := c.partsBy(d)
		if len(parts) < 2 {
			continue
		}
		for _, number := range slices.Sorted(maps.Keys(parts)) {
			slice, p := Slice{Column: d.column, Value: d.value(number)}, parts[number]
			for _, standing := range b.Standings {
				model := slices.Index(c.Models, standing.Model)
				if n, sum := p.tournament.Shared(model, model); n > 0 {
					_, scaled := c.skills(p.tournament, model, b)
					slice.Cells = append(slice.Cells, Cell{standing.Model, n, Number(sum / float64(n)), scaled, p.covered[model][0].value(), p.covered[model][1].value()})
				}
			}
			all = append(all, slice)
		}
	}
	return all
}
