package analyses

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/mortality"
)

const deathRateBase = 100_000

func (m *Mortality) yearAxis() chart.Axis {
	return chart.Axis{Title: m.T("mortality.year"), Key: "year", Unit: chart.Years}
}

func (m *Mortality) ageAxis() chart.Axis {
	axis, x := chart.Axis{Title: m.T("mortality.age"), Key: "age"}, m.midpoints()
	if x[len(x)-1]-x[0] >= 60 {
		for age := 20 * math.Ceil(x[0]/20); age <= x[len(x)-1]; age += 20 {
			axis.Ticks = append(axis.Ticks, chart.Tick{At: age, Label: m.Number(age)})
		}
	}
	return axis
}

func (m *Mortality) rateAxis() chart.Axis {
	return chart.Axis{Title: m.T("mortality.rate"), Key: "deaths_per_100000", Log: true, Format: func(rate float64) string { return m.Significant(rate, 3) }}
}

func (m *Mortality) expectancyAxis() chart.Axis {
	return chart.Axis{Title: m.T("mortality.years"), Key: "years", Fit: true, Format: func(years float64) string { return m.Fixed(years, 1) }}
}

// observedSeries has a value for each of the report's years, and a gap at any year that the data skip.
func (m *Mortality) observedSeries(values []float64, scale float64) chart.Series {
	s := chart.Series{Label: m.T("mortality.observed"), Key: "observed", Colour: chart.Ink}
	for t, year := range m.Report.Years {
		if t > 0 && year > m.Report.Years[t-1]+1 {
			s.X, s.Y = append(s.X, float64(year-1)), append(s.Y, math.NaN())
		}
		s.X, s.Y = append(s.X, float64(year)), append(s.Y, scale*knownOrNaN(values[t]))
	}
	return s
}

// forecastSeries places bands at from, from+1, …
func (m *Mortality) forecastSeries(from int, bands []analysis.MortalityBand, scale float64) chart.Series {
	s := chart.Series{Label: m.T("mortality.forecast"), Key: "forecast"}
	var q [len(analysis.MortalityBand{})][]float64
	for t, band := range bands {
		s.X = append(s.X, float64(from+t))
		for i, value := range band {
			q[i] = append(q[i], scale*knownOrNaN(value))
		}
	}
	s.Y, s.Bands = q[2], []chart.Band{
		{Label: m.T("band.95"), Key: "interval_95", Low: q[0], High: q[4]},
		{Label: m.T("band.50"), Key: "interval_50", Low: q[1], High: q[3]},
	}
	return s
}

func (m *Mortality) expectancyFigure() ui.Figure {
	xy := chart.XY{X: m.yearAxis(), Y: m.expectancyAxis(), Shades: []chart.Shade{
		{Label: m.T("mortality.forecast"), From: float64(m.Report.Fitted.To), To: float64(m.Report.Forecast.To)},
	}}
	for i, s := range m.BySex {
		past, future := m.observedSeries(s.Expectancy, 1), m.forecastSeries(s.Forecast.From, s.Forecast.Expectancy, 1)
		future.Label, future.Key, future.Colour, future.Dashed = locale.Capitalise(m.SexLabel(s.Sex)), s.Sex+"_forecast", chart.Nth(i), true
		past.Label, past.Key, past.Colour = m.T("mortality.observed_of", "sex", future.Label), s.Sex+"_observed", future.Colour
		past.Unlabelled, past.Bold = true, true
		for b := range future.Bands {
			future.Bands[b].Key = s.Sex + "_" + future.Bands[b].Key
		}
		xy.Series = append(xy.Series, past, future)
	}
	return ui.Figure{
		ID: "life-expectancy", Title: m.expectancyName(), Description: m.headline(), Note: m.T("mortality.expectancy.note"), Chart: xy,
		Subtitle: m.T("mortality.expectancy.subtitle", "region", m.RegionLabel(m.Chosen.Region), "model", m.modelLabel(m.Report.Model)),
	}
}

func (m *Mortality) regionsFigure() ui.Figure {
	outlooks := m.outlooks(func(o analysis.MortalityOutlook) bool { return o.Sex == m.Chosen.Sex })
	slices.SortStableFunc(outlooks, func(a, b analysis.MortalityOutlook) int { return cmp.Compare(b.Forecast.Median(), a.Forecast.Median()) })
	intervals := chart.Intervals{Heading: m.T("mortality.region"), Key: "region", Axis: m.expectancyAxis()}
	past := chart.Series{Label: m.T("mortality.observed_in", "year", strconv.Itoa(m.Report.Fitted.To)), Key: "observed", Colour: chart.Muted}
	var bands []analysis.MortalityBand
	for _, o := range outlooks {
		intervals.Labels, bands = append(intervals.Labels, m.RegionLabel(o.Region)), append(bands, o.Forecast)
		past.Y = append(past.Y, knownOrNaN(o.Observed))
	}
	future := m.forecastSeries(0, bands, 1)
	future.X, future.Label = nil, m.T("mortality.forecast_for", "year", strconv.Itoa(m.Report.Forecast.To))
	intervals.Series = []chart.Series{past, future}
	return ui.Figure{
		ID: "regions", Title: m.T("mortality.regions.title", "expectancy", m.expectancyName()),
		Subtitle: locale.Capitalise(m.SexLabel(m.Chosen.Sex)), Chart: intervals,
	}
}

func (m *Mortality) midpoints() (x []float64) {
	for _, age := range m.Report.Ages {
		x = append(x, age.Midpoint)
	}
	return x
}

// schedule has the observed rates by age, in the t-th of the report's years.
func (m *Mortality) schedule(t int) chart.Series {
	year := strconv.Itoa(m.Report.Years[t])
	s := chart.Series{Label: year, Key: "observed_" + year, X: m.midpoints(), Colour: chart.Ink}
	for _, rates := range m.Chosen.Rates {
		s.Y = append(s.Y, deathRateBase*knownOrNaN(rates[t]))
	}
	return s
}

func (m *Mortality) scheduleFigure() ui.Figure {
	bands := make([]analysis.MortalityBand, len(m.Report.Ages))
	for a, path := range m.Chosen.Forecast.Rates {
		if len(path) > 0 {
			bands[a] = path[len(path)-1]
		}
	}
	first, future := m.schedule(0), m.forecastSeries(0, bands, deathRateBase)
	first.Colour, future.Dashed = chart.Orange, true
	future.X, future.Label = m.midpoints(), m.T("mortality.forecast_for", "year", strconv.Itoa(m.Report.Forecast.To))
	return ui.Figure{
		ID: "by-age", Title: m.T("mortality.schedule.title"), Subtitle: m.population(), Note: m.T("mortality.schedule.note"),
		Chart: chart.XY{X: m.ageAxis(), Y: m.rateAxis(), Legend: true, Series: []chart.Series{future, first, m.schedule(len(m.Report.Years) - 1)}},
	}
}

// agePanels has a panel for up to eight age groups, spread evenly, with the observed rates over the given series.
func (m *Mortality) agePanels(series func(age int) []chart.Series) chart.Multiples {
	panels := chart.Multiples{Heading: m.T("mortality.age"), Key: "age"}
	ages := slices.DeleteFunc(slices.Clone(m.Report.Ages), func(age analysis.MortalityAge) bool { return age.Start >= 100 })
	for i, n := 0, min(8, len(ages)); i < n; i++ {
		a := int(math.Round(float64(i*(len(ages)-1)) / float64(max(n-1, 1))))
		observed := m.observedSeries(m.Chosen.Rates[a], deathRateBase)
		observed.Mark = chart.Dots
		rate := m.rateAxis()
		rate.Log, rate.Fit = false, true
		panels.Panels = append(panels.Panels, chart.Panel{
			Title: m.T("mortality.aged", "ages", strings.Replace(ages[a].Label, "-", "–", 1)),
			XY:    chart.XY{X: m.yearAxis(), Y: rate, Series: append(series(a), observed)},
		})
	}
	return panels
}

func (m *Mortality) trendsFigure() ui.Figure {
	return ui.Figure{
		ID: "by-year", Title: m.T("mortality.trends.title"), Subtitle: m.population(), Note: m.T("mortality.trends.note"),
		Chart: m.agePanels(func(a int) []chart.Series {
			return []chart.Series{m.forecastSeries(m.Chosen.Forecast.From, m.Chosen.Forecast.Rates[a], deathRateBase)}
		}),
	}
}

func (m *Mortality) curveFigures() (figures []ui.Figure) {
	for _, curve := range m.Chosen.Curves {
		observed := m.schedule(slices.Index(m.Report.Years, curve.Year))
		observed.Label, observed.Mark = m.T("mortality.observed"), chart.Dots
		fitted := chart.Series{Label: m.T("mortality.fitted"), Key: "fitted"}
		figure := ui.Figure{Subtitle: m.population() + ", " + strconv.Itoa(curve.Year), Half: true}
		if curve.Gompertz != nil {
			adult := slices.IndexFunc(m.Report.Ages, func(age analysis.MortalityAge) bool { return age.Start >= mortality.GompertzFromAge })
			observed.X, observed.Y = observed.X[adult:], observed.Y[adult:]
			figure.ID, figure.Title = "gompertz", m.T("mortality.gompertz.title")
			if curve.Gompertz.A > 0 {
				figure.Note = m.T("mortality.gompertz.note", "years", m.Fixed(math.Ln2/curve.Gompertz.A, 1))
			}
		} else {
			figure.ID, figure.Title, figure.Note = "siler", m.T("mortality.siler.title"), m.T("mortality.siler.note")
		}
		for _, age := range observed.X {
			fitted.X, fitted.Y = append(fitted.X, age), append(fitted.Y, deathRateBase*curve.Rate(age))
		}
		figure.Chart = chart.XY{X: m.ageAxis(), Y: m.rateAxis(), Legend: true, Series: []chart.Series{fitted, observed}}
		figures = append(figures, figure)
	}
	return figures
}
