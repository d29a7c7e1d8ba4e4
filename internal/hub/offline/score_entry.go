package offline

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// An entryScorer scores one model's forecasts of a round.
type entryScorer struct {
	marker
	model  string
	result *roundScores
	tasks  *taskScores
	// parts are the sets of output types that are scored together: all that are kept, or each by itself.
	parts  [][]submissions.OutputType
	values []string
}

func (sc *scorer) scoreEntry(entry round.Entry, result *roundScores, tasks *taskScores) error {
	cases, err := round.Answers(sc.Hub, []definition.Exclusions{sc.Hub.Exclusions, sc.Exclusions}, entry.OnTime, entry.Late, entry.Retrospective)
	e := entryScorer{marker: marker{scorer: sc}, model: entry.Model, result: result, tasks: tasks, values: make([]string, len(sc.By))}
	for kind := submissions.Mean; kind <= submissions.Sample; kind++ {
		switch inLayout := sc.Hub.Hubverse != nil || kind == submissions.Mean || kind == submissions.Quantile; {
		case !inLayout || !sc.keeps(typeColumn, kind.String()):
		case len(e.parts) == 0 || slices.Contains(sc.By, typeColumn):
			e.parts = append(e.parts, []submissions.OutputType{kind})
		default:
			e.parts[0] = append(e.parts[0], kind)
		}
	}
	for _, e.Case = range cases {
		if !slices.ContainsFunc(sc.Where, func(w Condition) bool {
			return w.Column != ModelColumn && w.Column != typeColumn && !w.keeps(e.cell(w.Column, 0))
		}) {
			e.scoreCase()
		}
	}
	return err
}

func (e *entryScorer) cell(column string, kind submissions.OutputType) string {
	switch column {
	case ModelColumn:
		return e.model
	case groupColumn:
		return e.Hub.Group(e.Stratum)
	case weekdayColumn:
		return e.ForecastDate.Weekday().String()
	case typeColumn:
		return kind.String()
	}
	return e.Forecast.Task(slices.Index(e.columns, column))
}

func (e *entryScorer) scoreCase() {
	e.Observed, e.known = e.Hub.Observed(e.Rule, e.Task)
	e.result.otherHorizons = e.result.otherHorizons || len(e.Backtests) > 0 && !slices.Contains(e.Hub.Spec.Horizons, e.Horizon)
	var scalable bool
	if e.factor, scalable = round.ScaleFactor(e.Hub, e.Scale, e.Stratum); !scalable {
		e.result.unscalable++
		return
	}
	scored := false
	for _, kinds := range e.parts {
		for i, column := range e.By {
			e.values[i] = e.cell(column, kinds[0])
		}
		scored = e.scorePart(kinds) || scored
	}
	if !scored && !e.known {
		e.result.pending++
	}
}

func (e *entryScorer) scorePart(kinds []submissions.OutputType) (scored bool) {
	group, hasQuantiles := e.result.groups.Of(e.values...), slices.Contains(kinds, submissions.Quantile)
	if e.Lacks(e.Hub) {
		if e.known && hasQuantiles {
			group.Skipped++
		}
		return false
	}
	measures := e.result.measuresOf(group)
	for _, kind := range kinds {
		scored = e.mark(kind, measures) || scored
	}
	if scored {
		measures.Forecasts++
	}
	if hasQuantiles && e.Complete && e.known {
		score, modelAt := e.Case.Score(e.Scale).Times(e.factor), slices.Index(e.By, ModelColumn)
		if group.Add(score); modelAt >= 0 {
			e.tasks.add(e.Task, slices.Index(e.models, e.model), score.WIS, func() string { return contestOf(e.values, modelAt) })
		}
	}
	return scored
}
