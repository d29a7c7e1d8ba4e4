package web

import (
	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// trackRecord sets what a model said of the present in each round against what came.
func (v *visit) trackRecord(p modelProfile) ui.Figure {
	m, said := v.measureOf(p.stratum, false), map[calendar.Date]estimate{}
	for _, n := range p.past {
		said[v.present(n).end] = v.present(n)
	}
	first, last := v.present(p.past[0]).end, v.present(p.past[len(p.past)-1]).end
	ends := v.ends(last, v.Hub.Spec.Step.Between(first, last))
	estimated := display{measure: m, band50: true, band95: true}.estimateSeries("estimate", ends, func(end calendar.Date) estimate {
		if e, has := said[end]; has {
			return e
		}
		return noEstimate
	})
	estimated.Label, estimated.Colour = v.estimateLabel(), v.modelColour(p.ID, 0)
	frozen := m.series(ends, func(end calendar.Date) float64 { return v.firstReported(v.Hub.Truth.Date(), p.stratum, end) })
	frozen.Label, frozen.Key, frozen.Colour = v.T("series.frozen"), "first_reported", chart.Grey
	now := v.countSeries(m, v.Hub.Truth, p.stratum, ends)
	now.Label, now.Key = v.T("series.now"), "known_now"
	f := ui.Figure{
		ID: "track-record", Title: v.T("models.track", "model", p.ID), Subtitle: v.placeLabel(p.stratum) + ". " + v.T("models.track_subtitle"),
	}
	c := chart.XY{X: chart.Axis{Unit: chart.Dates, Key: "target_end_date"}, Y: m.axis(), Series: []chart.Series{frozen, estimated, now}}
	c.Y.Title = m.title
	if settled := v.Hub.Spec.Step.Add(v.Hub.Truth.Date(), -v.Hub.Maturity); settled < last {
		c.Shades = []chart.Shade{{Label: v.T("models.unsettled"), From: float64(settled), To: float64(last)}}
	}
	f.Chart = c
	return f
}

func (v *visit) latestFigure(n nowcast) ui.Figure {
	d := display{measure: v.measureOf(n.stratum, false), band50: true, band95: true, then: true, now: true}
	return v.nowcastFigure(front{date: n.round, stratum: n.stratum, display: d, nowcasts: []nowcast{n}, outlook: v.outlookOf(n, false)})
}
