package analyses

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/mortality"
)

// evaluations are those of the chosen sex: by period, the whole one first.
func (m *Mortality) evaluations() []analysis.MortalityEvaluation {
	return slices.DeleteFunc(slices.Clone(m.Report.Evaluation), func(e analysis.MortalityEvaluation) bool { return e.Sex != m.Chosen.Sex })
}

// farthest are those of the last period.
func (m *Mortality) farthest() []analysis.MortalityEvaluation {
	all := m.evaluations()
	last := all[len(all)-1].Period
	return slices.DeleteFunc(all, func(e analysis.MortalityEvaluation) bool { return e.Period != last })
}

func (m *Mortality) modelSeries(model mortality.Model) chart.Series {
	s := chart.Series{Label: m.modelLabel(model), Key: string(model)}
	switch model {
	case m.Report.Model:
	case mortality.LeeCarter:
		s.Colour, s.Dashed = chart.Orange, true
	default:
		s.Colour = chart.Green
	}
	return s
}

// published returns the first evaluation of the model whose forecast the page shows.
func (m *Mortality) published(all []analysis.MortalityEvaluation) analysis.MortalityEvaluation {
	return all[max(slices.IndexFunc(all, func(e analysis.MortalityEvaluation) bool { return e.Model == m.Report.Model }), 0)]
}

func (m *Mortality) verdict() string {
	e := m.published(m.evaluations())
	return m.T("mortality.checks.text", "year", strconv.Itoa(e.Period.From-1), "period", m.periodLabel(e.Period), "sex", m.SexLabel(e.Sex),
		"share", m.Percent(e.Coverage95, 0))
}

func (m *Mortality) scoresFigure() ui.Figure {
	t := chart.Table{Columns: []chart.Column{
		chart.TextColumn(m.T("mortality.scores.model"), "model"), chart.TextColumn(m.T("mortality.scores.years"), "years"),
		chart.NumberColumn("RMSE", "rmse"), chart.NumberColumn("WIS", "wis"),
		chart.NumberColumn(m.T("mortality.scores.within", "share", "50"), "coverage_50"),
		chart.NumberColumn(m.T("mortality.scores.within", "share", "95"), "coverage_95"),
	}}
	for _, e := range m.evaluations() {
		t.Rows = append(t.Rows, []chart.Cell{
			chart.Text(m.modelLabel(e.Model)), chart.Text(m.periodLabel(e.Period)),
			chart.Number(m.Fixed(e.RMSE, 3), e.RMSE), chart.Number(m.Fixed(e.WIS, 3), e.WIS),
			chart.Number(m.Percent(e.Coverage50, 0), e.Coverage50), chart.Number(m.Percent(e.Coverage95, 0), e.Coverage95),
		})
	}
	return ui.Figure{ID: "scores", Title: m.T("mortality.scores.title"), Subtitle: m.pooled(), Note: m.T("mortality.scores.note"), Table: &t}
}

func (m *Mortality) pooled() string {
	return m.T("mortality.pooled", "sex", locale.Capitalise(m.SexLabel(m.Chosen.Sex)))
}

func (m *Mortality) holdOutFigure() ui.Figure {
	return ui.Figure{
		ID: "hold-out", Title: m.T("mortality.hold_out.title", "year", strconv.Itoa(m.Chosen.HoldOut[0].From-1)), Subtitle: m.population(),
		Note: m.T("mortality.trends.note"),
		Chart: m.agePanels(func(a int) (all []chart.Series) {
			for _, paths := range m.Chosen.HoldOut {
				s, forecast := m.modelSeries(paths.Model), m.forecastSeries(paths.From, paths.Rates[a], deathRateBase)
				if s.X, s.Y = forecast.X, forecast.Y; paths.Model == m.Report.Model {
					s.Bands = forecast.Bands[:1]
				}
				all = append(all, s)
			}
			return all
		}),
	}
}

func (m *Mortality) errorAxis() chart.Axis {
	return chart.Axis{Title: m.T("mortality.errors.axis"), Key: "mean_error", Format: func(miss float64) string { return m.Fixed(miss, 3) }}
}

func (m *Mortality) ageErrorsFigure() ui.Figure {
	evaluations := m.farthest()
	xy := chart.XY{X: m.ageAxis(), Y: m.errorAxis(), Legend: true, Rules: []chart.Rule{{At: 0}}}
	for _, e := range evaluations {
		s, spread := m.modelSeries(e.Model), chart.Band{Label: m.T("mortality.errors.spread"), Key: "spread"}
		for _, group := range e.ByAge {
			start, _ := strconv.ParseFloat(group.Group, 64) // the job wrote it
			age := m.Report.Ages[slices.IndexFunc(m.Report.Ages, func(age analysis.MortalityAge) bool { return age.Start == start })]
			sd := math.Sqrt(max(group.RMSE*group.RMSE-group.MeanError*group.MeanError, 0))
			s.X, s.Y = append(s.X, age.Midpoint), append(s.Y, group.MeanError)
			spread.Low, spread.High = append(spread.Low, group.MeanError-sd), append(spread.High, group.MeanError+sd)
		}
		if e.Model == m.Report.Model {
			s.Bands, s.Bold = []chart.Band{spread}, true
		}
		xy.Series = append(xy.Series, s)
	}
	return ui.Figure{
		ID: "errors-by-age", Title: m.T("mortality.errors.by_age", "period", m.periodLabel(evaluations[0].Period)), Subtitle: m.pooled(),
		Note: m.T("mortality.errors.note"), Chart: xy,
	}
}

// regionErrorsFigure is a map if the hub's has every region.
func (m *Mortality) regionErrorsFigure() ui.Figure {
	e, axis, shapes := m.published(m.farthest()), m.errorAxis(), m.Map.Shapes(m.Report.Regions)
	heading, series := m.T("mortality.region"), m.modelSeries(e.Model)
	dots := chart.Intervals{Heading: heading, Key: "region", Axis: axis, Rules: []chart.Rule{{}}}
	coloured := chart.Map{Heading: heading, Key: "region", Scale: chart.Scale{Title: axis.Title, Key: axis.Key, Format: axis.Format, Diverging: true}}
	for _, group := range slices.SortedStableFunc(slices.Values(e.ByRegion), func(a, b mortality.GroupScore) int {
		return cmp.Compare(b.MeanError, a.MeanError)
	}) {
		label := m.RegionLabel(group.Group)
		dots.Labels, series.Y = append(dots.Labels, label), append(series.Y, group.MeanError)
		if shape, found := shapes[group.Group]; found {
			coloured.Regions = append(coloured.Regions, chart.Region{Label: label, Short: group.Group, Shape: shape, Value: group.MeanError})
		}
	}
	dots.Series = []chart.Series{series}
	figure := ui.Figure{
		ID: "errors-by-region", Title: m.T("mortality.errors.by_region", "period", m.periodLabel(e.Period)),
		Subtitle: locale.Capitalise(m.SexLabel(e.Sex)) + ", " + m.modelLabel(e.Model), Note: m.T("mortality.errors.note"), Chart: dots,
	}
	if len(coloured.Regions) == len(e.ByRegion) {
		figure.Chart = coloured
	}
	return figure
}
