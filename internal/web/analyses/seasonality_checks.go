package analyses

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

// binned draws thousands of points as the median, the middle half and the range in each bin, so that no outlier is lost.
// Bin returns the number of a point's bin, or false for none; at returns a bin's place on the horizontal axis.
func (r Seasonality) binned(values []float64, bin func(i int) (int, bool), at func(bin int) float64) chart.Series {
	bins := map[int][]float64{}
	for i, value := range values {
		if b, has := bin(i); has && !math.IsNaN(value) {
			bins[b] = append(bins[b], value)
		}
	}
	s := chart.Series{Label: r.t("median"), Key: "median", Unlabelled: true}
	if len(bins) == 0 {
		return s
	}
	var quartiles [5][]float64
	numbers := slices.Sorted(maps.Keys(bins))
	for b := numbers[0]; b <= numbers[len(numbers)-1]; b++ {
		s.X = append(s.X, at(b))
		slices.Sort(bins[b])
		for q := range quartiles {
			if quartiles[q] = append(quartiles[q], math.NaN()); len(bins[b]) > 0 {
				quartiles[q][len(s.X)-1] = stats.Quantile(bins[b], float64(q)/4)
			}
		}
	}
	if s.Y = quartiles[2]; slices.ContainsFunc(numbers, func(b int) bool { return len(bins[b]) > 1 }) {
		s.Bands = []chart.Band{
			{Label: r.t("range"), Key: "range", Low: quartiles[0], High: quartiles[4]},
			{Label: r.t("middle_half"), Key: "middle_half", Low: quartiles[1], High: quartiles[3]},
		}
	}
	return s
}

// overTime bins by whole weeks, as few as keep a figure to 200 points.
func (r Seasonality) overTime(values []float64, y chart.Axis) (xy chart.XY, note string) {
	perWeek := 7 / int(r.Step)
	weeks := (len(values)/perWeek + 199) / 200
	series := r.binned(values,
		func(i int) (int, bool) { return i / (weeks * perWeek), true },
		func(bin int) float64 { return float64(r.Series.Date(bin * weeks * perWeek)) })
	if len(series.Bands) > 0 {
		note = r.N("seasonality.binned.time", weeks)
	}
	return chart.XY{X: chart.Axis{Title: r.T("chart.date"), Key: "date", Unit: chart.Dates}, Y: y, Series: []chart.Series{series}}, note
}

func (r Seasonality) driverTitle(i int) string {
	if i < len(r.Units) && r.Units[i] != "" {
		return locale.Capitalise(r.Drivers[i].Name) + " (" + r.Units[i] + ")"
	}
	return locale.Capitalise(r.Drivers[i].Name)
}

func (r Seasonality) countTitle() string { return locale.Capitalise(r.t("per_" + r.Step.String())) }

// timeSeries is the paper's Figure 1.
func (r Seasonality) timeSeries() (figures []ui.Figure) {
	add := func(id, name, title string, values []float64, colour chart.Colour) {
		xy, note := r.overTime(values, chart.Axis{Title: title, Fit: true})
		xy.Series[0].Colour, xy.Height = colour, 0.7
		figures = append(figures, ui.Figure{
			ID: id, Title: locale.Capitalise(r.t("series.title", "name", name)), Subtitle: r.period(), Note: note, Chart: xy,
		})
	}
	add("counts", r.Count, r.countTitle(), r.Series.Counts, chart.Accent)
	for i, driver := range r.Series.Drivers {
		add("driver-"+strconv.Itoa(i+1), r.Drivers[i].Name, r.driverTitle(i), driver.Values, chart.Green)
	}
	return figures
}

// checks has each plot of the residuals for one model and then the other, so that they stand side by side.
func (r Seasonality) checks() (figures []ui.Figure) {
	var byModel [][]ui.Figure
	for _, e := range r.Estimates() {
		byModel = append(byModel, r.residuals(e))
	}
	for i := range byModel[0] {
		for _, plots := range byModel {
			figures = append(figures, plots[i])
		}
	}
	return append(figures, r.histogram(), r.autocorrelation())
}

// residuals shows a model's residuals against time, the day of the year and each driver.
func (r Seasonality) residuals(e analysis.SeasonalEstimate) (figures []ui.Figure) {
	y := chart.Axis{Title: r.t("residual")}
	add := func(id, title, note string, xy chart.XY) {
		xy.Series[0].Colour, xy.Rules = r.styled(e, chart.Series{}).Colour, []chart.Rule{{At: 0}}
		figures = append(figures, ui.Figure{ID: e.Name + "-residuals-" + id, Title: title, Subtitle: r.t(e.Name), Note: note, Chart: xy, Half: true})
	}
	xy, note := r.overTime(e.Residuals, y)
	add("time", r.t("residuals.time"), note, xy)

	const lastWeek = 51 // which takes the two days that are left over
	add("season", r.t("residuals.season"), r.t("binned.season"), chart.XY{X: r.dayAxis(), Y: y, Series: []chart.Series{r.binned(e.Residuals,
		func(i int) (int, bool) { return min((seasonality.DayOfYear(r.Series.Date(i))-1)/7, lastWeek), true },
		func(bin int) float64 { return float64(7*bin + 1) })}})

	const bins = 20
	for d, driver := range r.Series.Drivers {
		knots := r.Drivers[d].Knots
		least, width := knots[0], (knots[len(knots)-1]-knots[0])/bins
		series := r.binned(e.Residuals,
			func(i int) (int, bool) {
				return min(int((driver.Values[i]-least)/width), bins-1), !math.IsNaN(driver.Values[i])
			},
			func(bin int) float64 { return least + (float64(bin)+0.5)*width })
		series.Mark = chart.Dots
		add("driver-"+strconv.Itoa(d+1), r.t("residuals.driver", "name", r.Drivers[d].Name), r.t("binned.driver"),
			chart.XY{X: chart.Axis{Title: r.driverTitle(d), Key: "driver"}, Y: y, Series: []chart.Series{series}})
	}
	return figures
}

func (r Seasonality) histogram() ui.Figure {
	const reach, width = 10, 0.5 // bins on each side of 0, in standard deviations; the outermost take all beyond them
	xy := chart.XY{
		X: chart.Axis{Title: r.t("histogram.x"), Key: "residual"},
		Y: chart.Axis{Title: r.t("histogram.y"), Unit: chart.Shares}, Legend: true,
	}
	normal := chart.Series{Label: r.t("histogram.normal"), Key: "normal", Colour: chart.Grey, Mark: chart.Columns}
	below := func(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }
	for bin := -reach; bin <= reach; bin++ {
		z := width * float64(bin)
		normal.X, normal.Y = append(normal.X, z), append(normal.Y, below(z+width/2)-below(z-width/2))
	}
	xy.Series = []chart.Series{normal}
	for _, e := range r.Estimates() {
		shares := make([]float64, len(normal.X))
		for _, residual := range e.Residuals {
			if bin := math.Round(residual / math.Sqrt(e.Dispersion) / width); !math.IsNaN(bin) {
				shares[reach+int(min(max(bin, -reach), reach))] += 1 / float64(e.N)
			}
		}
		xy.Series = append(xy.Series, r.styled(e, chart.Series{Mark: chart.LineDots, X: normal.X, Y: shares}))
	}
	return ui.Figure{ID: "residuals-distribution", Title: r.t("histogram.title"), Note: r.t("histogram.note"), Chart: xy, Half: true}
}

func (r Seasonality) autocorrelation() ui.Figure {
	xy := chart.XY{
		X: chart.Axis{Title: r.t("autocorrelation.lag_" + r.Step.String()), Key: "lag", Unit: chart.Whole},
		Y: chart.Axis{Title: r.t("autocorrelation.y")}, Legend: true,
	}
	var lags []float64
	for i := range r.Unadjusted.Autocorrelation {
		lags = append(lags, float64(i+1))
	}
	var chance float64
	for _, e := range r.Estimates() {
		xy.Series = append(xy.Series, r.styled(e, chart.Series{Mark: chart.LineDots, X: lags, Y: e.Autocorrelation}))
		chance = 1.96 / math.Sqrt(float64(e.N))
	}
	xy.Rules = []chart.Rule{{At: chance}, {At: -chance}}
	return ui.Figure{ID: "autocorrelation", Title: r.t("autocorrelation.title"), Note: r.t("autocorrelation.note"), Chart: xy, Half: true}
}
