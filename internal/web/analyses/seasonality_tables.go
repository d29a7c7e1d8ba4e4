package analyses

import (
	"math"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

func (r Seasonality) dayText(basis seasonality.Basis, day int) string {
	if month, _ := seasonality.MonthDay(day); basis.Kind == seasonality.Months {
		return r.ShortMonth(month)
	}
	return r.DayMonth(inLeapYear(day))
}

func (r Seasonality) withInterval(write func(float64) string, value float64, ends [2]float64) chart.Cell {
	return chart.Number(write(value)+" ("+r.Range(write(ends[0]), write(ends[1]))+")", value, ends[0], ends[1])
}

// estimatesTable is the paper's Table 2.
func (r Seasonality) estimatesTable() ui.Figure {
	t := chart.Table{Columns: []chart.Column{chart.TextColumn(r.t("model"), "model")}}
	for _, column := range [][2]string{{"peak", "peak"}, {"trough", "trough"}, {"ratio", "ptr"}, {"fraction", "af"}} {
		key := column[1]
		t.Columns = append(t.Columns, chart.NumberColumn(r.t(column[0]), key, key+"_lower", key+"_upper"))
	}
	day := func(day int, ends [2]int) chart.Cell {
		return r.withInterval(func(d float64) string { return r.dayText(r.Basis, int(d)) }, float64(day), [2]float64{float64(ends[0]), float64(ends[1])})
	}
	for _, e := range r.Estimates() {
		t.Rows = append(t.Rows, []chart.Cell{
			{Text: r.t(e.Name), Values: []string{e.Name}}, day(e.Peak, e.PeakCI), day(e.Trough, e.TroughCI), r.withInterval(r.ratio, e.PTR, e.PTRCI),
			r.withInterval(func(share float64) string { return r.Percent(share, 1) }, e.AF, e.AFCI),
		})
	}
	if c := r.Change; c != nil {
		shift := func(days int) chart.Cell {
			text := r.N("seasonality.shift.later", days)
			if days < 0 {
				text = r.N("seasonality.shift.earlier", -days)
			} else if days == 0 {
				text = r.t("shift.none")
			}
			return chart.Number(text, float64(days), math.NaN(), math.NaN())
		}
		ratio := r.withInterval(r.ratio, c.PTR, c.PTRCI)
		points := r.withInterval(func(share float64) string { return r.Fixed(100*share, 1) }, c.AF, c.AFCI)
		ratio.Text, points.Text = "× "+ratio.Text, strings.Replace(points.Text, " (", " "+r.t("points")+" (", 1)
		t.Rows = append(t.Rows, []chart.Cell{{Text: r.t("change"), Values: []string{"change"}}, shift(c.Peak), shift(c.Trough), ratio, points})
	}
	return ui.Figure{ID: "estimates", Title: r.t("estimates.title"), Subtitle: r.t("estimates.subtitle"), Note: r.t("estimates.note"), Table: &t}
}

// alternativesTable has a row for each model and basis, and marks each model's lowest qAIC.
func (r Seasonality) alternativesTable(alternatives []seasonality.Alternative) *chart.Table {
	t := &chart.Table{Columns: []chart.Column{
		chart.TextColumn(r.t("basis"), "basis", "df"), chart.TextColumn(r.t("model"), "model"), chart.NumberColumn("qAIC", "qaic"),
		chart.NumberColumn(r.t("peak"), "peak"), chart.NumberColumn(r.t("trough"), "trough"),
		chart.NumberColumn(r.t("ratio"), "ptr", "ptr_lower", "ptr_upper"), chart.NumberColumn(r.t("fraction"), "af"),
	}}
	for m, e := range r.Estimates() {
		best, lowest := -1, math.Inf(1)
		for _, a := range alternatives {
			row := []chart.Cell{
				{Text: r.basisName(a.Basis), Values: []string{string(a.Basis.Kind), strconv.Itoa(a.Basis.DF)}},
				{Text: r.t(e.Name), Values: []string{e.Name}},
			}
			s := r.summaries(a)[m]
			if s == nil {
				nan := math.NaN()
				none := chart.Number(locale.NoValue, nan)
				t.Rows = append(t.Rows, append(row, chart.Number(r.t("not_fitted"), nan), none, none, chart.Number(locale.NoValue, nan, nan, nan), none))
				continue
			}
			if s.QAIC < lowest {
				best, lowest = len(t.Rows), s.QAIC
			}
			t.Rows = append(t.Rows, append(row, chart.Number(r.Fixed(s.QAIC, 1), s.QAIC),
				chart.Number(r.dayText(a.Basis, s.Peak), float64(s.Peak)), chart.Number(r.dayText(a.Basis, s.Trough), float64(s.Trough)),
				r.withInterval(r.ratio, s.PTR, s.PTRCI), chart.Number(r.Percent(s.AF, 1), s.AF)))
		}
		if best >= 0 {
			t.Rows[best][2].Class = "strong"
		}
	}
	return t
}

func (r Seasonality) qaicTable() ui.Figure {
	return ui.Figure{ID: "qaic", Title: r.t("qaic.title"), Note: r.t("qaic.note"), Table: r.alternativesTable(r.Bases)}
}

// seasonsTable is the paper's Table 1.
func (r Seasonality) seasonsTable() ui.Figure {
	t := chart.Table{Columns: []chart.Column{chart.TextColumn(r.t("variable"), "variable")}}
	for _, key := range []string{"year", "dec_feb", "mar_may", "jun_aug", "sep_nov"} {
		t.Columns = append(t.Columns, chart.NumberColumn(r.t("seasons."+key), key+"_mean", key+"_sd"))
	}
	for i, d := range r.Seasons {
		row := []chart.Cell{chart.Text(r.countTitle())}
		if i > 0 {
			row[0] = chart.Text(r.driverTitle(i - 1))
		}
		for _, m := range d.Columns() {
			cell := chart.Number(r.Fixed(m.Mean, d.Decimals())+" ("+r.Fixed(m.SD, d.Decimals())+")", m.Mean, m.SD)
			if m.N == 0 {
				cell = chart.Number(locale.NoValue, math.NaN(), math.NaN())
			}
			row = append(row, cell)
		}
		t.Rows = append(t.Rows, row)
	}
	return ui.Figure{ID: "seasons", Title: r.t("seasons.title"), Subtitle: r.t("seasons.subtitle"), Table: &t}
}
