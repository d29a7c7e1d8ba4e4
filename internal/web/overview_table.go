package web

import (
	"cmp"
	"math"
	"slices"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// A sortKey is a column that the table can be sorted by. Numbers come largest first, and a minus turns the order round.
type sortKey struct {
	name  string
	value func(glance) float64
}

var sortKeys = []sortKey{
	{"name", nil},
	{"estimate", func(g glance) float64 { return g.measure.factor * g.outlook.centre }},
	{"reported", func(g glance) float64 { return g.outlook.reported / g.outlook.centre }},
	{"change", func(g glance) float64 { return g.outlook.change() }},
	{"trend", func(g glance) float64 { return float64(g.outlook.trend.side) + math.Tanh(g.outlook.change())/2 }},
	{"threshold", func(g glance) float64 { return g.outlook.centre / g.outlook.threshold.bar }},
}

func sortOptions() []option {
	options := []option{{}}
	for _, key := range sortKeys {
		options = append(options, option{value: key.name}, option{value: "-" + key.name})
	}
	return options
}

// sorted puts what is missing last, in either order.
func (o overview) sorted(v *visit) []glance {
	glances := slices.Clone(o.glances)
	if o.order.chosen == 0 {
		return glances
	}
	key, sign := sortKeys[(o.order.chosen-1)/2], 2*(o.order.chosen%2)-1
	names := collate.New(language.Make(v.Code), collate.Numeric)
	slices.SortStableFunc(glances, func(a, b glance) int {
		if key.value == nil {
			return sign * names.CompareString(a.label, b.label)
		}
		return cmp.Compare(float64(sign)*key.value(b), float64(sign)*key.value(a))
	})
	return glances
}

func (o overview) sortable(v *visit, name string, column chart.Column) chart.Column {
	directions := []string{"descending", "ascending"}
	if name == "name" {
		slices.Reverse(directions)
	}
	switch column.Link = v.with("sort", name); o.order.value() {
	case name:
		column.Sorted, column.Link = directions[0], v.with("sort", "-"+name)
	case "-" + name:
		column.Sorted = directions[1]
	}
	return column
}

// changes returns the column of changes, and what makes its cells. Its title says how far back the first trend looks, and
// a cell says so itself if that differs.
func (o overview) changes(v *visit) (chart.Column, func(outlook) chart.Cell) {
	var weeks []int
	for _, g := range o.glances {
		if !math.IsNaN(g.outlook.change()) {
			weeks = append(weeks, g.outlook.weeksBefore)
		}
	}
	weeks = append(weeks, 1)
	column := chart.NumberColumn(v.N("overview.change", weeks[0]), "change")
	if slices.Max(weeks) > 1 {
		column.Keys = append(column.Keys, "weeks_before")
	}
	return column, func(e outlook) chart.Cell {
		if math.IsNaN(e.change()) {
			return chart.Number(locale.NoValue)
		}
		cell := chart.Number(v.signedPercent(e.change()), e.change(), float64(e.weeksBefore))
		if e.weeksBefore != weeks[0] {
			cell.Text += " (" + v.N("age.week", e.weeksBefore) + ")"
		}
		return cell
	}
}

func (o overview) table(v *visit) ui.Figure {
	changeColumn, changeCell := o.changes(v)
	t := chart.Table{Columns: []chart.Column{
		o.sortable(v, "name", chart.TextColumn(v.T("stratum.label"), append(slices.Clone(v.Hub.Spec.StratumColumns), "model", "target_end_date")...)),
		o.sortable(v, "estimate", chart.NumberColumn(v.estimateLabel(), "estimate")),
		o.sortable(v, "trend", chart.TextColumn(v.T("trend.label"), "side_of_week_before")),
		o.sortable(v, "change", changeColumn),
		chart.NumberColumn(v.T("band.95"), "lower_95", "upper_95"),
	}}
	hasReports := slices.ContainsFunc(o.glances, func(g glance) bool { return !math.IsNaN(g.outlook.reported) })
	if hasReports {
		t.Columns = append(t.Columns, o.sortable(v, "reported", chart.NumberColumn(v.T("front.reported"), "share_reported")))
	}
	hasThreshold := slices.ContainsFunc(o.glances, func(g glance) bool { return g.outlook.threshold.exists() })
	if hasThreshold {
		t.Columns = append(t.Columns, o.sortable(v, "threshold", chart.TextColumn(v.T("series.threshold"), "side_of_threshold")))
	}
	badge := func(g glance, c comparison, text string) chart.Cell {
		if !g.exists() || !c.exists() {
			return chart.Number(v.Number(math.NaN()))
		}
		return chart.Cell{Text: text, Values: []string{c.side.name()}, Class: "badge " + c.side.tone()}
	}
	for _, g := range o.sorted(v) {
		e, m := g.outlook, g.measure
		name := chart.Cell{Text: g.label, Values: append(g.stratum.Values(), g.model.ID, e.end.String()), Link: v.glanceLink(o, g)}
		centre, share := chart.Number(m.roughly(e.centre), m.factor*e.centre), e.reported/e.centre
		centre.Class = "strong"
		row := []chart.Cell{
			name, centre, badge(g, e.trend, v.trendLabel(e.trend.side)), changeCell(e),
			chart.Number(v.Range(m.roughly(e.low95), m.roughly(e.high95)), m.factor*e.low95, m.factor*e.high95),
		}
		if hasReports {
			row = append(row, chart.Number(v.Percent(share, 0), share))
		}
		if hasThreshold {
			row = append(row, badge(g, e.threshold, v.T("side."+e.threshold.side.name())))
		}
		t.Rows = append(t.Rows, row)
	}
	f := o.figure(v, "strata", v.T("overview.table"), nil)
	f.Table = &t
	return f
}
