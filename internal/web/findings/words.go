// Package findings shows evaluations: the figures of a board, which the leaderboard and the reports share, and whole reports.
// It needs no request and no hub, so a report can also be one file.
package findings

import (
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Words put a hub's terms into a language.
type Words struct {
	*locale.Locale
	Step calendar.Step
	// Label returns the hub's name for a code or a column, or else the code.
	Label func(code string) string
	// ModelLink is nil where models have no pages.
	ModelLink func(id string) string
}

// Rule returns "as published 40 days later".
func (w Words) Rule(rule truth.Rule) string {
	if steps, is := rule.Maturity(); is {
		return w.T("rule.maturity", "steps", w.N("age."+w.Step.String(), steps))
	}
	if date, is := rule.Date(); is {
		return w.T("rule.date", "date", w.Date(date))
	}
	return w.T("rule." + rule.String())
}

// Group names one of the hub's groups of strata.
func (w Words) Group(group string) string {
	if target, strata, hasTarget := strings.Cut(group, ": "); hasTarget {
		return locale.Capitalise(w.Label(target)) + " – " + w.Group(strata)
	}
	if label := w.Label(group); label != group && !w.Has("column."+group) {
		return locale.Capitalise(label)
	}
	if group == definition.TotalGroup || group == definition.FlatGroup {
		return w.T("group." + group)
	}
	columns := strings.Split(group, "+")
	for i, column := range columns {
		columns[i] = w.column(column)
	}
	return w.T("group.by", "columns", w.List(columns, len(columns)))
}

func (w Words) column(column string) string {
	if label := w.Label(column); label != column || !w.Has("column."+column) {
		return strings.ReplaceAll(label, "_", " ")
	}
	return w.T("column." + column)
}

// Measure names a measure in few words.
func (w Words) Measure(m evaluation.Measure) string { return w.T("measure." + m.String()) }

// Scale names a scale.
func (w Words) Scale(scale scoring.Scale) string { return w.T("scale." + string(scale)) }

// Gaps names a treatment of gaps.
func (w Words) Gaps(gaps evaluation.Gaps) string { return w.T("gaps." + string(gaps)) }

func (w Words) model(id string) chart.Cell {
	cell := chart.Text(id)
	if w.ModelLink != nil {
		cell.Link = w.ModelLink(id)
	}
	return cell
}

func (w Words) score(n evaluation.Number) chart.Cell {
	return chart.Number(w.Significant(float64(n), 3), float64(n))
}

func (w Words) share(n evaluation.Number) chart.Cell {
	return chart.Number(w.Percent(float64(n), 0), float64(n))
}

func (w Words) count(n int) chart.Cell { return chart.Number(w.Integer(n), float64(n)) }

func (w Words) measured(m evaluation.Measure, n evaluation.Number) chart.Cell {
	switch m {
	case evaluation.Coverage50, evaluation.Coverage95:
		return w.share(n)
	case evaluation.Bias:
		return chart.Number(w.Fixed(float64(n), 2), float64(n))
	default:
		return w.score(n)
	}
}

// skillOf is scaled to the baseline, if the board has one.
func skillOf(s evaluation.Standing) evaluation.Number {
	if s.ScaledSkill.Known() {
		return s.ScaledSkill
	}
	return s.RelativeSkill
}
