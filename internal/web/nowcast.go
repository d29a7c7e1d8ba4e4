package web

import (
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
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

func (v *visit) nowcastChart(n *nowcast) chart.Chart {
	series := func(label, class string, y, low func(point) float64) chart.Series {
		s := chart.Series{Label: label, Class: class}
		for _, p := range n.points {
			if math.IsNaN(y(p)) || low != nil && math.IsNaN(low(p)) {
				continue
			}
			if s.X, s.Y = append(s.X, float64(p.end)), append(s.Y, y(p)); low != nil {
				s.Low = append(s.Low, low(p))
			}
		}
		return s
	}
	return chart.Chart{
		Description: fmt.Sprintf("Line chart of %s in %s, as reported by %s and as nowcast. The table below has its values.",
			v.Hub.Settings.Quantity, v.stratumLabel(n.stratum), longDate(n.date)),
		Unit: capitalise(v.Hub.Settings.Quantity) + " per " + v.window(), Ticks: chart.DateTicks,
		Series: []chart.Series{
			series("95% interval", "outer", func(p point) float64 { return p.high95 }, func(p point) float64 { return p.low95 }),
			series("50% interval", "inner", func(p point) float64 { return p.high50 }, func(p point) float64 { return p.low50 }),
			series("Later observed", "later", func(p point) float64 { return p.later }, nil),
			series("Nowcast", "estimate", func(p point) float64 { return p.centre }, nil),
			series("Reported by "+n.date.Format("2 Jan"), "reported", func(p point) float64 { return p.reported }, nil),
		},
	}
}

func (v *visit) nowcastFile(n *nowcast) response {
	file := sheet{simulated: v.Hub.Settings.Simulated}
	file.add(slices.Concat([]string{"model"}, v.Hub.Spec.StratumColumns, []string{
		"forecast_date", "target_end_date", "reported", "nowcast", "lower_95", "lower_50", "upper_50", "upper_95", "later_observed",
	})...)
	for _, p := range n.points {
		cells := slices.Concat([]string{n.model.ID}, n.stratum.Values(), []string{n.date.String(), p.end.String()})
		for _, value := range []float64{p.reported, p.centre, p.low95, p.low50, p.high50, p.high95, p.later} {
			if cells = append(cells, ""); !math.IsNaN(value) {
				cells[len(cells)-1] = table.FormatNumber(math.Round(value*1000) / 1000)
			}
		}
		file.add(cells...)
	}
	return response{fileName: "nowcast-" + n.date.String() + ".csv", file: file.content}
}
