package analyses

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

// inLeapYear returns a date that has a day of the year.
func inLeapYear(day int) calendar.Date { return calendar.New(2000, time.January, day) }

// dayAxis has the days of the year, by their numbers.
func (r Seasonality) dayAxis() chart.Axis {
	axis := chart.Axis{Title: r.t("day"), Key: "day", Unit: chart.Whole, Format: func(day float64) string { return r.DayMonth(inLeapYear(int(day))) }}
	for month := time.January; month <= time.December; month++ {
		axis.Ticks = append(axis.Ticks, chart.Tick{At: float64(seasonality.DayOfYear(calendar.New(2000, month, 1))), Label: r.ShortMonth(month)})
	}
	return axis
}

// riskAxis suits the series, whose ratios run to powers of ten where next to nothing is counted around the trough.
func (r Seasonality) riskAxis(all []chart.Series) chart.Axis {
	most := 1.0
	for _, series := range all {
		values := series.Y
		if len(series.Bands) > 0 {
			values = series.Bands[0].High
		}
		for _, value := range values {
			if value > most {
				most = value
			}
		}
	}
	axis := chart.Axis{Title: r.t("risk"), Key: "rr", Fit: true, Log: most > 30, Format: r.ratio}
	if powers := int(math.Log10(most)); powers > 9 {
		superscript := strings.NewReplacer("0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
		for power := 0; power <= powers; power += powers / 4 {
			axis.Ticks = append(axis.Ticks, chart.Tick{At: math.Pow10(power), Label: "10" + superscript.Replace(strconv.Itoa(power))})
		}
	}
	return axis
}

func (r Seasonality) ratio(ratio float64) string {
	switch {
	case ratio > 1e6:
		return "> " + r.Compact(1e6)
	case ratio >= 10:
		return r.Roughly(ratio)
	}
	return r.Fixed(ratio, 2)
}

// byDay returns a value for each day of the year.
func byDay(value func(day int) float64) (values []float64) {
	for day := 1; day <= seasonality.Days; day++ {
		values = append(values, value(day))
	}
	return values
}

func daysOfYear() []float64 { return byDay(func(day int) float64 { return float64(day) }) }

// styled gives each model the same look in every figure.
func (r Seasonality) styled(e analysis.SeasonalEstimate, series chart.Series) chart.Series {
	series.Label, series.Key = r.t(e.Name), e.Name
	if e.Estimate == r.Adjusted {
		series.Colour, series.Dashed = chart.Orange, true
	}
	return series
}

// curves is the paper's Figure 3.
func (r Seasonality) curves() ui.Figure {
	xy := chart.XY{X: r.dayAxis()}
	var marks []chart.Series
	for _, e := range r.Estimates() {
		curve := r.styled(e, chart.Series{
			X: daysOfYear(), Y: byDay(func(day int) float64 { return e.Curve[day-1].RR }), Bold: true,
			Bands: []chart.Band{{
				Label: r.T("band.95"), Key: e.Name,
				Low:  byDay(func(day int) float64 { return e.Curve[day-1].RRCI[0] }),
				High: byDay(func(day int) float64 { return e.Curve[day-1].RRCI[1] }),
			}},
		})
		xy.Series = append(xy.Series, curve)
		marks = slices.Concat(marks, r.extreme(curve, "peak", e.Peak, e.PeakCI), r.extreme(curve, "trough", e.Trough, e.TroughCI))
	}
	xy.Y = r.riskAxis(xy.Series)
	values := xy.Table(r.Locale)
	xy.Series = append(xy.Series, marks...)
	title := "curves.title"
	if r.Adjusted != nil {
		title = "curves.title_adjusted"
	}
	return ui.Figure{
		ID: "season", Title: r.t(title), Subtitle: r.period(), Description: r.Summary(), Note: r.t("curves.note"),
		Chart: xy, Table: &values,
	}
}

// extreme marks a peak or a trough with a dot, and its interval with a level line, which may go on at the other end of the year.
func (r Seasonality) extreme(curve chart.Series, name string, day int, interval [2]int) []chart.Series {
	forward := func(d int) int { return (d - interval[0] + seasonality.Days) % seasonality.Days }
	height, label := curve.Y[day-1], curve.Label+": "+r.t(name)
	level := byDay(func(d int) float64 {
		if forward(d) > forward(interval[1]) {
			return math.NaN()
		}
		return height
	})
	return []chart.Series{
		{Label: label + ", " + r.T("band.95"), Colour: curve.Colour, Unlabelled: true, X: curve.X, Y: level},
		{Label: label, Colour: curve.Colour, Unlabelled: true, Mark: chart.Dots, Bold: true, X: []float64{float64(day)}, Y: []float64{height}},
	}
}

func (r Seasonality) basisName(basis seasonality.Basis) string {
	return r.t("basis."+string(basis.Kind), "df", r.Integer(basis.DF))
}

// summaries go with the estimates. One that could not be fitted is nil.
func (r Seasonality) summaries(a seasonality.Alternative) []*seasonality.Summary {
	return []*seasonality.Summary{a.Unadjusted, a.Adjusted}[:len(r.Estimates())]
}

// everyFifth keeps days 1, 6, … 366, which is all that a small panel can show.
func everyFifth(values []float64) (kept []float64) {
	for days := range slices.Chunk(values, 5) {
		kept = append(kept, days[0])
	}
	return kept
}

// bases is the paper's Figure S1.
func (r Seasonality) bases() ui.Figure {
	panels := chart.Multiples{Heading: r.t("model"), Key: "model", SharedY: true, Columns: 2}
	var all []chart.Series
	for m, e := range r.Estimates() {
		xy := chart.XY{X: r.dayAxis(), Height: 1.4}
		for i, a := range r.Bases {
			if s := r.summaries(a)[m]; s != nil {
				xy.Series = append(xy.Series, chart.Series{
					Label: r.basisName(a.Basis), Key: string(a.Basis.Kind), Colour: []chart.Colour{chart.Ink, chart.Green, chart.Purple, chart.Gold}[i%4],
					X: everyFifth(daysOfYear()), Y: everyFifth(a.Basis.Curve(s.Coefficients)), Bold: a.Basis == r.Basis,
				})
			}
		}
		panels.Panels, all = append(panels.Panels, chart.Panel{Title: r.t(e.Name), XY: xy}), append(all, xy.Series...)
	}
	for i := range panels.Panels {
		panels.Panels[i].Y = r.riskAxis(all)
	}
	return ui.Figure{ID: "bases", Title: r.t("bases.title"), Subtitle: r.period(), Note: r.t("bases.note"), Chart: panels}
}

func (r Seasonality) sensitivity() ui.Figure {
	rows := chart.Intervals{Heading: r.t("basis"), Key: "basis", Rules: []chart.Rule{{At: 1}}}
	for _, a := range r.Sensitivity {
		rows.Labels = append(rows.Labels, r.basisName(a.Basis))
	}
	for m, e := range r.Estimates() {
		var ratios, low, high []float64
		for _, a := range r.Sensitivity {
			s := r.summaries(a)[m]
			if s == nil {
				s = &seasonality.Summary{PTR: math.NaN(), PTRCI: [2]float64{math.NaN(), math.NaN()}}
			}
			ratios, low, high = append(ratios, s.PTR), append(low, s.PTRCI[0]), append(high, s.PTRCI[1])
		}
		bands := []chart.Band{{Label: r.T("band.95"), Key: e.Name, Low: low, High: high}}
		rows.Series = append(rows.Series, r.styled(e, chart.Series{Y: ratios, Bands: bands}))
	}
	rows.Axis = r.riskAxis(rows.Series)
	rows.Axis.Title, rows.Axis.Key = r.t("ratio"), "ptr"
	return ui.Figure{
		ID: "sensitivity", Title: r.t("sensitivity.title"), Subtitle: r.period(), Note: r.t("sensitivity.note"),
		Chart: rows, Table: r.alternativesTable(r.Sensitivity),
	}
}
