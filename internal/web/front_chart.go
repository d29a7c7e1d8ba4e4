package web

import (
	"cmp"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A display is how the reader wants a nowcast drawn.
type display struct {
	measure                   measure
	mean, log, whole          bool
	band50, band95            bool
	then, now, frozen         bool
	switches, versionsOfCount []field
}

func (v *visit) chooseDisplay(stratum truth.Stratum) (d display, err error) {
	choose := func(into *[]field, name string, values ...string) string {
		var options []option
		for _, value := range values {
			options = append(options, option{value: value, label: v.T("display." + value)})
		}
		f, refused := v.choose(name, v.T("display."+name), options...)
		*into, err = append(*into, f), cmp.Or(err, refused)
		return f.value()
	}
	asRate, unit, err := v.chooseUnit(v.hasRate(stratum), false)
	d.measure, d.switches = v.measureOf(stratum, asRate), []field{unit}
	d.log = choose(&d.switches, "scale", "linear", "log") == "log"
	d.whole = choose(&d.switches, "span", "recent", "all") == "all"
	d.mean = choose(&d.switches, "point", "median", "mean") == "mean"
	bands := choose(&d.switches, "bands", "both", "50", "95", "none")
	d.band50, d.band95 = bands == "both" || bands == "50", bands == "both" || bands == "95"
	d.then = choose(&d.versionsOfCount, "then", "show", "hide") == "show"
	d.now = choose(&d.versionsOfCount, "now", "show", "hide") == "show"
	d.frozen = choose(&d.versionsOfCount, "frozen", "hide", "show") == "show"
	return d, err
}

// estimateSeries draws the estimates that at gives for some dates. Its columns in a file begin with the key.
func (d display) estimateSeries(key string, ends []calendar.Date, at func(calendar.Date) estimate) chart.Series {
	line := func(value func(estimate) float64) chart.Series {
		return d.measure.series(ends, func(end calendar.Date) float64 { return value(at(end)) })
	}
	s := line(func(e estimate) float64 { return e.centre(d.mean) })
	band := func(level string, low, high func(estimate) float64) {
		s.Bands = append(s.Bands, chart.Band{Label: d.measure.T("band." + level), Key: key + "_" + level, Low: line(low).Y, High: line(high).Y})
	}
	if s.Key = key; d.band95 {
		band("95", func(e estimate) float64 { return e.low95 }, func(e estimate) float64 { return e.high95 })
	}
	if d.band50 {
		band("50", func(e estimate) float64 { return e.low50 }, func(e estimate) float64 { return e.high50 })
	}
	return s
}

func (v *visit) nowcastChart(p front) chart.XY {
	steps, m := shownSteps[v.Hub.Spec.Step], p.measure
	if p.whole && v.hasCounts() {
		steps = v.Hub.Spec.Step.Between(v.Hub.Truth.FirstReference(), p.date)
	}
	ends := v.ends(p.date, steps, p.nowcasts...)
	c := chart.XY{X: chart.Axis{Unit: chart.Dates, Key: "target_end_date"}, Y: m.axis(), Rules: v.thresholdRules(m, p.stratum)}
	c.Y.Log = p.log
	if p.frozen {
		s := m.series(ends, func(end calendar.Date) float64 { return v.firstReported(p.date, p.stratum, end) })
		s.Label, s.Key, s.Colour = v.T("series.frozen"), "first_reported", chart.Grey
		c.Series = append(c.Series, s)
	}
	if p.then {
		c.Series = append(c.Series, v.countSeries(m, v.Hub.KnownOn(p.date), p.stratum, ends))
	}
	several := len(p.nowcasts) > 1
	if p.now && v.isPast(p.date) {
		s := v.countSeries(m, v.Hub.Truth, p.stratum, ends)
		if s.Label, s.Key, s.Dashed = v.T("series.now"), "known_now", true; !several {
			s.Colour = chart.Orange
		}
		c.Series = append(c.Series, s)
	}
	for i, n := range p.nowcasts {
		if !n.exists() {
			continue
		}
		s := p.estimateSeries(n.model.ID, ends, n.at)
		s.Label, s.Colour, s.Bold, s.Dashed = v.estimateLabel(), v.modelColour(n.model.ID, i), !several, i >= chart.Distinct
		if several {
			s.Label, s.Crowded = n.model.ID, true
		}
		c.Series = append(c.Series, s)
	}
	if last := ends[len(ends)-1]; last > p.date {
		c.Shades = []chart.Shade{{Label: v.T("series.future"), From: float64(p.date), To: float64(last)}}
	}
	return c
}

func (v *visit) nowcastFigure(p front) ui.Figure {
	f := ui.Figure{
		ID: "nowcast", Title: p.measure.title + ": " + v.placeLabel(p.stratum), Chart: v.nowcastChart(p), Source: v.source(min(p.date, v.Hub.Truth.Date())),
		Subtitle: v.T("front.subtitle_counts"), Description: v.T("front.description", "headline", v.headline(p)),
	}
	var notes []string
	for _, n := range p.nowcasts {
		if !n.exists() {
			continue
		}
		f.Subtitle, f.Links, notes = v.T(v.ifForecasts("front.subtitle_forecast", "front.subtitle")), append(f.Links, v.modelLink(n.model.ID)), append(notes, v.byline(n, p.mean))
	}
	if p.log {
		notes = append(notes, v.T("front.log_note"))
	}
	f.Note = strings.Join(notes, " ")
	return f
}
