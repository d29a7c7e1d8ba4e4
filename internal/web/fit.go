package web

import (
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A fitView is the newest fit of one stratum.
type fitView struct {
	models.Fit
	date    calendar.Date
	stratum truth.Stratum
}

// loadFit returns nil if the model has described no fit of the stratum.
func (v *visit) loadFit(model hub.Model, stratum truth.Stratum) (view *fitView, err error) {
	for _, r := range slices.Backward(v.Rounds) {
		for _, output := range r.Outputs {
			if output.Model != model.ID || output.Fits == "" {
				continue
			}
			fits, err := v.Fits(v.request.Context(), output)
			if i := slices.IndexFunc(fits, func(f models.Fit) bool { return slices.Contains(f.Strata, stratum) }); i >= 0 {
				view = &fitView{fits[i], r.Date, stratum}
				view.Checks = slices.DeleteFunc(view.Checks, func(c models.Check) bool { return c.Stratum != stratum })
			}
			return view, err
		}
	}
	return view, nil
}

// diagnostics returns pairs of a label and a value.
func (f *fitView) diagnostics() [][2]string {
	d := f.Diagnostics
	if d.Method != "nuts" {
		return [][2]string{{"Method", capitalise(d.Method)}, {"Draws", words.Integer(d.Draws)}, {"Ruled out by the data", words.Integer(d.Dropped)}}
	}
	return [][2]string{
		{"Method", "NUTS"}, {"Draws", words.Integer(d.Draws)}, {"Largest R-hat", strconv.FormatFloat(d.RHat, 'f', 3, 64)},
		{"Fewest effective, bulk", count(d.BulkESS)}, {"Fewest effective, tail", count(d.TailESS)}, {"Divergences", words.Integer(d.Divergences)},
	}
}

type panel struct {
	title string
	chart chart.XY
	curve models.Curve
}

// panels leave out the growth rate, whose sign Rt already shows.
func (v *visit) panels(f *fitView) (panels []panel) {
	steps := v.Hub.Spec.Step.String() + "s"
	wording := map[models.CurveKind]struct {
		title, unit string
		factor      float64
	}{
		models.DelayCurve:            {"Share of the final count that has been reported", "Per cent, by " + steps + " of delay", 100},
		models.ReportWeekdayCurve:    {"Reporting by the weekday of the report", "Factor on the odds of being reported", 1},
		models.ReferenceWeekdayCurve: {"Mean delay by the weekday of the case", capitalise(steps), 1},
		models.ExpectedCurve:         {"Expected final count", capitalise(v.Hub.Settings.Quantity) + " per " + v.Hub.Spec.Step.String(), 1},
		models.ReproductionCurve:     {"Reproduction number", "Rt; above 1, infections grow", 1},
		models.UndatedCurve:          {"Cases without a reference date", "Per cent", 100},
	}
	for _, curve := range f.Curves {
		if w, shown := wording[curve.Kind]; shown && curve.Stratum == f.stratum {
			c := curveChart(curve, w.factor)
			c.Y.Title = w.unit
			panels = append(panels, panel{w.title, c, curve})
		}
	}
	return panels
}

func curveChart(curve models.Curve, factor float64) (c chart.XY) {
	s := chart.Series{Bands: make([]chart.Band, 1)}
	for i, point := range curve.Points {
		x, band := float64(i), &s.Bands[0]
		if date, err := calendar.Parse(point.Name); err == nil {
			x, c.X.Unit = float64(date), chart.Dates
		}
		s.X, s.Y = append(s.X, x), append(s.Y, factor*point.Median)
		band.Low, band.High = append(band.Low, factor*point.Lower), append(band.High, factor*point.Upper)
	}
	c.Series = []chart.Series{s}
	return c
}

// misses reports whether the data lie outside the central 98% of what the model simulates.
func misses(check models.Check) bool { return check.P < 0.01 || check.P > 0.99 }
