package web

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/geography"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// regionsOf finds the strata that the hub's map has. A map that cannot be used costs only itself, and the problem says why.
func (v *visit) regionsOf(glances []glance) (regions []chart.Region, problem string, err error) {
	content, err := v.siteFile(config.MapFile)
	if content == nil {
		return nil, "", err
	}
	name := v.Hub.Settings.Site.Map.Name
	features, fault := geography.Read(name, content)
	if fault != nil {
		return nil, fault.Error(), nil //nolint:nilerr // the page shows it
	}
	var codes []string
	var places []glance
	for _, g := range glances {
		if values := v.distinctValues(g.stratum); len(values) == 1 {
			codes, places = append(codes, values[0]), append(places, g)
		}
	}
	shapes := features.Shapes(codes)
	for i, g := range places {
		if shape, has := shapes[codes[i]]; has {
			short := codes[i][strings.LastIndexByte(codes[i], '-')+1:]
			regions = append(regions, chart.Region{Label: g.label, Short: short, Shape: shape, Value: g.measure.factor * g.outlook.centre})
		}
	}
	if len(regions) == 0 {
		problem = v.T("overview.map_unmatched", "file", name)
	}
	return regions, problem, nil
}

func (o overview) mapFigure(v *visit, regions []chart.Region) ui.Figure {
	m := o.glances[0].measure
	f := o.figure(v, "map", v.T("overview.map"), chart.Map{
		Heading: v.T("stratum.label"), Key: "stratum", Regions: regions, Scale: chart.Scale{Key: "estimate", Format: m.format},
	})
	f.Half = true
	return f
}

// mostRanked keeps the ranking about as tall as the map beside it.
const mostRanked = 16

func (o overview) rankingFigure(v *visit) ui.Figure {
	glances := slices.DeleteFunc(slices.Clone(o.groups[0]), func(g glance) bool { return !g.exists() })
	slices.SortStableFunc(glances, func(a, b glance) int {
		return cmp.Compare(b.measure.factor*b.outlook.centre, a.measure.factor*a.outlook.centre)
	})
	title, first := v.T("overview.ranking"), o.groups[0][0]
	if len(glances) > mostRanked {
		glances, title = glances[:mostRanked], v.T("overview.highest", "n", v.Integer(mostRanked))
	}
	c := chart.Intervals{Heading: v.T("stratum.label"), Key: "stratum", Axis: first.measure.axis(), Height: 400}
	s, band := chart.Series{Label: v.estimateLabel(), Key: "estimate"}, chart.Band{Label: v.T("band.95"), Key: "estimate_95"}
	for _, g := range glances {
		c.Labels, s.Y = append(c.Labels, g.label), append(s.Y, g.measure.factor*g.outlook.centre)
		band.Low, band.High = append(band.Low, g.measure.factor*g.outlook.low95), append(band.High, g.measure.factor*g.outlook.high95)
	}
	s.Bands = []chart.Band{band}
	if c.Series = []chart.Series{s}; first.measure.isRate {
		c.Rules = v.thresholdRules(first.measure, first.stratum)
	}
	f := o.figure(v, "ranking", title, c)
	f.Half = true
	return f
}

// areAlike reports whether one axis would leave the smallest estimate's trend visible.
func areAlike(glances []glance) bool {
	const widestRatio = 4
	low, high := math.Inf(1), 0.0
	for _, g := range glances {
		if value := g.measure.factor * g.outlook.centre; g.exists() {
			low, high = min(low, value), max(high, value)
		}
	}
	return high <= widestRatio*low
}

// panelsFigure has a small chart for each stratum of a group. Only rates can share their axis.
func (o overview) panelsFigure(v *visit, glances []glance) ui.Figure {
	then, first := v.Hub.KnownOn(o.date), glances[0]
	c := chart.Multiples{Heading: v.T("stratum.label"), Key: "stratum", SharedY: first.measure.isRate && areAlike(glances)}
	if len(glances) < 12 && len(glances)%4 != 0 && len(glances)%3 == 0 {
		c.Columns = 3
	}
	for _, g := range glances {
		ends := v.ends(o.date, shownSteps[v.Hub.Spec.Step]*2/3, g.nowcast)
		estimated := display{measure: g.measure, band95: true}.estimateSeries("estimate", ends, g.at)
		estimated.Label = v.estimateLabel()
		p := chart.Panel{Title: g.label, Link: v.glanceLink(o, g), XY: chart.XY{
			X: chart.Axis{Unit: chart.Dates, Key: "target_end_date"}, Y: g.measure.axis(), Rules: v.thresholdRules(g.measure, g.stratum),
			Series: []chart.Series{v.countSeries(g.measure, then, g.stratum, ends), estimated},
		}}
		if !math.IsNaN(g.outlook.centre) {
			if p.Note = g.measure.roughly(g.outlook.centre); g.outlook.trend.exists() {
				p.Note += " " + v.trendLabel(g.outlook.trend.side)
			}
		}
		c.Panels = append(c.Panels, p)
	}
	group := v.Hub.Group(first.stratum)
	f := o.figure(v, "by-"+slug(group), v.T("overview.panels", "group", v.groupLabel(group)), c)
	if f.Subtitle = first.measure.title + ". " + v.T("overview.own_axes"); c.SharedY {
		f.Subtitle = first.measure.title + ". " + v.T("overview.shared_axis")
	}
	return f
}
