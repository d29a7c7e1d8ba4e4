package web

import (
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A latestFit is that of one stratum in the newest round that describes its fits.
type latestFit struct {
	models.Fit
	model   string
	date    calendar.Date
	stratum truth.Stratum
}

// loadFit returns nil if the model has described no fit of the stratum.
func (v *visit) loadFit(model hub.Model, stratum truth.Stratum) (fit *latestFit, err error) {
	for _, r := range slices.Backward(v.Rounds) {
		if !r.Part(model.ID).HasFits {
			continue
		}
		fits, err := v.Fits(r.Date, model.ID)
		if i := slices.IndexFunc(fits, func(f models.Fit) bool { return slices.Contains(f.Strata, stratum) }); i >= 0 {
			fit = &latestFit{fits[i], model.ID, r.Date, stratum}
			fit.Checks = slices.DeleteFunc(fit.Checks, func(c models.Check) bool { return c.Stratum != stratum })
		}
		return fit, err
	}
	return fit, nil
}

func (f *latestFit) diagnostics(v *visit) []ui.Stat {
	d := f.Diagnostics
	method, draws := ui.Stat{Label: v.T("fit.method"), Value: locale.Capitalise(d.Method)}, ui.Stat{Label: v.T("fit.draws"), Value: v.Integer(d.Draws)}
	if d.Method != "nuts" {
		return []ui.Stat{method, draws, {Label: v.T("fit.dropped"), Value: v.Integer(d.Dropped)}}
	}
	method.Value = "NUTS"
	return []ui.Stat{
		method, draws, {Label: v.T("fit.r_hat"), Value: v.Fixed(d.RHat, 3)}, {Label: v.T("fit.bulk"), Value: v.Fixed(d.BulkESS, 0)},
		{Label: v.T("fit.tail"), Value: v.Fixed(d.TailESS, 0)}, {Label: v.T("fit.divergences"), Value: v.Integer(d.Divergences)},
	}
}

func (f *latestFit) figures(v *visit) (figures []ui.Figure) {
	for _, curve := range f.Curves {
		if key := "fit.curve." + string(curve.Kind); curve.Stratum == f.stratum && v.Has(key) {
			figures = append(figures, ui.Figure{
				ID: "fit-" + slug(string(curve.Kind)), Title: v.T(key), Subtitle: f.model + ", " + v.placeLabel(f.stratum),
				Chart: v.curveChart(curve), Half: true, Source: v.source(f.date),
			})
		}
	}
	return figures
}

func (v *visit) curveChart(curve models.Curve) chart.XY {
	step := v.Hub.Spec.Step.String()
	c := chart.XY{X: chart.Axis{Unit: chart.Dates}, Height: 0.8, Legend: true}
	s, band := chart.Series{Label: v.T("display.median"), Key: "median"}, chart.Band{Label: v.T("band.90"), Key: "interval_90"}
	switch curve.Kind {
	case models.DelayCurve:
		c.X, c.Y.Unit = chart.Axis{Title: v.T("data.delay_in." + step), Key: "delay", Unit: chart.Whole}, chart.Shares
	case models.ReportWeekdayCurve:
		c.X, s.Mark, c.Y.Title, c.Rules = v.weekdayAxis(), chart.Dots, v.T("fit.odds"), []chart.Rule{{At: 1}}
	case models.ReferenceWeekdayCurve:
		c.X, s.Mark, c.Y.Title = v.weekdayAxis(), chart.Dots, v.T("data.delay_in."+step)
	case models.ExpectedCurve:
		c.Y.Title = locale.Capitalise(v.N("measure.per."+step, 1, "quantity", v.quantity()))
	case models.GrowthCurve:
		c.Y, c.Rules = chart.Axis{Title: v.T("fit.growth_per." + step), Unit: chart.Shares}, []chart.Rule{{}}
	case models.ReproductionCurve:
		c.Y, c.Rules = chart.Axis{Title: v.T("fit.rt"), Fit: true}, []chart.Rule{{At: 1}}
	case models.UndatedCurve:
		c.Y.Unit = chart.Shares
	}
	for i, point := range curve.Points {
		x := float64(i)
		if date, err := calendar.Parse(point.Name); err == nil {
			x = float64(date)
		}
		for day := range time.Weekday(7) {
			if strings.EqualFold(point.Name, day.String()) {
				x = float64((day + 6) % 7)
			}
		}
		s.X, s.Y = append(s.X, x), append(s.Y, point.Median)
		band.Low, band.High = append(band.Low, point.Lower), append(band.High, point.Upper)
	}
	s.Bands = []chart.Band{band}
	c.Series = []chart.Series{s}
	return c
}

func (f *latestFit) checkTable(v *visit) chart.Table {
	t := chart.Table{Columns: []chart.Column{
		chart.TextColumn(v.T("fit.statistic")), chart.NumberColumn(v.T("fit.observed")), chart.NumberColumn(v.T("fit.simulated")), chart.NumberColumn(v.T("fit.verdict")),
	}}
	for _, check := range f.Checks {
		verdict, s := chart.Cell{Text: v.T("fit.met"), Class: "badge good"}, check.Simulated
		if misses(check) {
			verdict = chart.Cell{Text: v.T("fit.missed"), Class: "badge warn"}
		}
		t.Rows = append(t.Rows, []chart.Cell{
			chart.Text(v.phrase("statistic.", s.Name)), chart.Text(v.Fixed(check.Observed, 0)), chart.Text(v.Range(v.Fixed(s.Lower, 0), v.Fixed(s.Upper, 0))), verdict,
		})
	}
	return t
}

func (f *latestFit) parameterTable(v *visit) chart.Table {
	t := chart.Table{Columns: []chart.Column{chart.TextColumn(v.T("chart.series")), chart.NumberColumn(v.T("display.median")), chart.NumberColumn(v.T("band.90"))}}
	for _, s := range f.Parameters {
		t.Rows = append(t.Rows, []chart.Cell{chart.Text(s.Name), chart.Text(v.Number(s.Median)), chart.Text(v.Range(v.Number(s.Lower), v.Number(s.Upper)))})
	}
	return t
}

// misses reports whether the data lie outside the central 98% of what the model simulates.
func misses(check models.Check) bool { return check.P < 0.01 || check.P > 0.99 }
