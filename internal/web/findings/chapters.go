package findings

import (
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Chapter is a heading with the figures that answer one question.
type Chapter struct {
	ID, Title, Text string
	Figures         []ui.Figure
}

// Chapters draws some boards of one analysis, chapter by chapter. The columns are the hub's stratum columns.
func Chapters(w Words, views []View, measures []evaluation.Measure, columns []string) (chapters []Chapter) {
	add := func(id, title string, draw func(View) []ui.Figure) {
		c := Chapter{ID: id, Title: title}
		for _, v := range views {
			c.Figures = append(c.Figures, slices.DeleteFunc(draw(v), func(f ui.Figure) bool { return f.ID == "" })...)
		}
		if len(c.Figures) > 0 {
			chapters = append(chapters, c)
		}
	}
	half := func(f ui.Figure) ui.Figure {
		f.Half = true
		return f
	}
	add("overall", w.T("chapter.overall"), func(v View) []ui.Figure { return []ui.Figure{v.table(measures), v.ratios(), v.split()} })
	add("horizons", w.T("chapter.horizon"), func(v View) []ui.Figure {
		return []ui.Figure{half(v.along(submissions.HorizonColumn)), v.coverageByHorizon()}
	})
	add("dates", w.T("chapter.date"), func(v View) []ui.Figure {
		if len(v.By(submissions.HorizonColumn)) == 0 { // with one horizon, the two dates are as one
			return []ui.Figure{v.along(submissions.ForecastDateColumn)}
		}
		return []ui.Figure{v.along(submissions.ForecastDateColumn), v.along(submissions.TargetEndDateColumn)}
	})
	for i, column := range columns {
		add("strata-"+strconv.Itoa(i+1), w.T("group.by", "columns", w.column(column)), func(v View) []ui.Figure { return []ui.Figure{v.across(column)} })
	}
	add("weekdays", w.T("chapter.weekday"), func(v View) []ui.Figure { return []ui.Figure{half(v.along(evaluation.WeekdayColumn))} })
	add("calibrated", w.T("chapter.calibration"), func(v View) []ui.Figure { return []ui.Figure{v.coverage(), v.calibration()} })
	add("pairs", w.T("chapter.pairs"), func(v View) []ui.Figure { return []ui.Figure{v.pairwise()} })
	return chapters
}

// rows puts neighbouring half figures side by side. One that would stand alone gets the whole width.
func (c Chapter) rows() (rows [][]ui.Figure) {
	for rest := c.Figures; len(rest) > 0; {
		if len(rest) > 1 && rest[0].Half && rest[1].Half {
			rows, rest = append(rows, rest[:2]), rest[2:]
			continue
		}
		whole := rest[0]
		whole.Half = false
		rows, rest = append(rows, []ui.Figure{whole}), rest[1:]
	}
	return rows
}
