package web

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A nowcast is one model's estimates of one stratum on one date, beside the counts.
type nowcast struct {
	date      calendar.Date
	stratum   truth.Stratum
	model     hub.Model
	published hub.Published
	// points run from the oldest reference date shown to the newest.
	points []point
}

// A point is one window. What is not known is NaN.
type point struct {
	end                          calendar.Date
	reported, later              float64
	centre                       float64 // the median, or else the mean
	low95, low50, high50, high95 float64
}

// shownSteps is the least number of reference dates in a chart.
var shownSteps = map[calendar.Step]int{calendar.Daily: 49, calendar.Weekly: 26}

// loadNowcast returns the counts even if the model has no estimates of them.
func (v *visit) loadNowcast(date calendar.Date, stratum truth.Stratum, model hub.Model) (*nowcast, error) {
	n := &nowcast{date: date, stratum: stratum, model: model}
	spec, counts := v.Hub.Spec, v.Hub.Truth
	then := counts.AsOf(date)
	earliest := spec.Step.Add(then.FirstReference(), spec.Window-1)
	for back := max(shownSteps[spec.Step], len(spec.Horizons)+spec.Window); back >= 0; back-- {
		end := spec.Task(stratum, date, -back).End
		if end < earliest && back >= len(spec.Horizons) {
			continue
		}
		nan := math.NaN()
		p := point{end, then.Sum(stratum, end, spec.Window), nan, nan, nan, nan, nan, nan}
		if counts.Date() > date {
			p.later = counts.AsOf(max(date, spec.Step.Add(end, v.Hub.Maturity))).Sum(stratum, end, spec.Window)
		}
		n.points = append(n.points, p)
	}
	var found bool
	if n.published, found = v.Find(date, model.ID); !found {
		return n, nil
	}
	forecasts, err := v.Table(v.request.Context(), n.published)
	if err != nil || forecasts == nil {
		return n, err
	}
	tasks, err := spec.Tasks(forecasts)
	for i, task := range tasks {
		if at := len(n.points) - 1 + task.Horizon; task.Stratum == stratum && at >= 0 && at < len(n.points) {
			n.points[at].estimate(forecasts.Forecast(i))
		}
	}
	return n, err
}

func (p *point) estimate(forecast submissions.Forecast) {
	if mean, has := forecast.Value(submissions.Output{Type: submissions.Mean}); has {
		p.centre = mean
	}
	for level, field := range map[float64]*float64{0.025: &p.low95, 0.25: &p.low50, 0.5: &p.centre, 0.75: &p.high50, 0.975: &p.high95} {
		if value, has := forecast.Value(submissions.QuantileAt(level)); has {
			*field = value
		}
	}
}

// estimated returns the points that have an estimate, newest first.
func (n *nowcast) estimated() []point {
	points := slices.DeleteFunc(slices.Clone(n.points), func(p point) bool { return math.IsNaN(p.centre) })
	slices.Reverse(points)
	return points
}

func (n *nowcast) newest() point {
	if estimated := n.estimated(); len(estimated) > 0 {
		return estimated[0]
	}
	return n.points[len(n.points)-1]
}

// roster returns who is in the ensemble, if the nowcast is one of the hub's ensembles.
func (n *nowcast) roster() (roster ensemble.Roster, has bool) {
	if output := n.published.Output; output != nil && output.Ensemble != nil {
		for _, roster := range output.Ensemble.Rosters {
			if roster.Stratum == n.stratum {
				roster.LeftOut = slices.Concat(roster.LeftOut, output.Ensemble.Barred)
				return roster, true
			}
		}
	}
	return roster, false
}

func (v *visit) nowcastChart(n *nowcast) ui.Figure {
	column := func(of func(point) float64) (values []float64) {
		for _, p := range n.points {
			values = append(values, of(p))
		}
		return values
	}
	x := column(func(p point) float64 { return float64(p.end) })
	return ui.Figure{ID: "nowcast", Title: capitalise(v.quantity()) + " per " + v.window(), Note: v.standing(n), Chart: chart.XY{
		X: chart.Axis{Unit: chart.Dates},
		Series: []chart.Series{
			{Label: "Reported", Colour: chart.Ink, X: x, Y: column(func(p point) float64 { return p.reported })},
			{Label: "Later observed", Colour: chart.Orange, Dashed: true, X: x, Y: column(func(p point) float64 { return p.later })},
			{Label: "Nowcast", Bold: true, X: x, Y: column(func(p point) float64 { return p.centre }), Bands: []chart.Band{
				{Label: "95% interval", Low: column(func(p point) float64 { return p.low95 }), High: column(func(p point) float64 { return p.high95 })},
				{Label: "50% interval", Low: column(func(p point) float64 { return p.low50 }), High: column(func(p point) float64 { return p.high50 })},
			}},
		},
	}}
}
