package findings

import (
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// A View draws the figures of one board. A figure that the board has no data for has no ID, and [Chapters] leaves it out.
type View struct {
	Words
	evaluation.Board
	Palette Palette
	// Subject says which strata the board is of, and Suffix keeps its figures' ids apart from those of others on the page.
	Subject, Suffix string
}

func (v View) figure(id, title, note string) ui.Figure {
	return ui.Figure{
		ID: id + v.Suffix, Title: title, Note: note,
		Subtitle: v.T("board.subtitle", "subject", v.Subject, "rule", v.Words.Rule(v.Board.Rule), "scale", v.Words.Scale(v.Board.Scale)),
	}
}

func (v View) metric() string { return v.Measure(v.Metric) }

// ImmatureShare is the percentage of the outcomes that can still change. It rounds up, so that 0% means none.
func (v View) ImmatureShare() string {
	return v.Percent(math.Ceil(100*float64(v.Immature)/float64(v.Tasks))/100, 0)
}

// rivals leave out the baseline, whose errors would dwarf the others'.
func (v View) rivals() []evaluation.Standing {
	if rivals := slices.DeleteFunc(v.Ranked(), func(s evaluation.Standing) bool { return s.Model == v.Baseline }); len(rivals) > 0 {
		return rivals
	}
	return v.Ranked()
}

// numbersOf returns one number of each standing.
func numbersOf(standings []evaluation.Standing, of func(evaluation.Standing) evaluation.Number) (values []float64) {
	for _, s := range standings {
		values = append(values, float64(of(s)))
	}
	return values
}

func modelsOf(standings []evaluation.Standing) (ids []string) {
	for _, s := range standings {
		ids = append(ids, s.Model)
	}
	return ids
}

// Lead says who is first, and by how much.
func (v View) Lead() string {
	ranked := v.Ranked()
	switch {
	case len(ranked) == 0:
		return v.T("board.lead_none")
	case ranked[0].Model == v.Baseline:
		return v.T("board.lead_baseline", "baseline", v.Baseline)
	case !ranked[0].ScaledSkill.Known():
		return v.T("board.lead_plain", "model", ranked[0].Model)
	}
	return v.T("board.lead", "model", ranked[0].Model, "share", v.Percent(1-float64(ranked[0].ScaledSkill), 0), "baseline", v.Baseline)
}

// noise says which differences from the ensemble are real. It names at most so many models for each verdict.
func (v View) noise(most int) string {
	var parts []string
	for _, verdict := range []evaluation.Verdict{evaluation.Better, evaluation.WithinNoise, evaluation.Worse} {
		if ids := modelsOf(slices.DeleteFunc(v.rivals(), func(s evaluation.Standing) bool { return s.Verdict() != verdict })); len(ids) > most {
			parts = append(parts, v.N("verdict.of."+verdictKeys[verdict], len(ids), "models", v.N("verdict.models", len(ids))))
		} else if len(ids) > 0 {
			parts = append(parts, v.N("verdict.of."+verdictKeys[verdict], len(ids), "models", v.List(ids, most)))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return v.T("verdict.sentence", "ensemble", v.Ensemble, "verdicts", strings.Join(parts, "; "))
}

var verdictKeys = map[evaluation.Verdict]string{
	evaluation.Better: "better", evaluation.Worse: "worse", evaluation.WithinNoise: "noise",
}

// A Palette gives each model one look in all the charts of a page.
type Palette []string

// NewPalette gives the most distinct looks to the leaders of the first board.
func NewPalette(boards ...evaluation.Board) (p Palette) {
	for _, b := range boards {
		for _, s := range b.Ranked() {
			if s.Model != b.Baseline && s.Model != b.Ensemble && !slices.Contains(p, s.Model) {
				p = append(p, s.Model)
			}
		}
	}
	return p
}

func (p Palette) series(b evaluation.Board, model string) chart.Series {
	s := chart.Series{Label: model, Key: model}
	switch i := max(slices.Index(p, model), 0); model {
	case b.Ensemble:
		s.Colour, s.Bold = chart.Ink, true
	case b.Baseline:
		s.Colour, s.Dashed = chart.Muted, true
	default:
		s.Colour, s.Dashed = chart.Nth(i), i >= chart.Distinct
	}
	return s
}
