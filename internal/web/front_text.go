package web

import (
	"math"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

func (v *visit) headline(p front) string {
	o, key := p.outlook, "front.headline"
	value := p.measure.roughly(o.centre)
	switch {
	case math.IsNaN(o.centre) && math.IsNaN(o.reported):
		return v.T("front.headline_nothing", "period", v.period(o.end))
	case math.IsNaN(o.centre):
		key, value = "front.headline_reported", p.measure.exactly(o.reported)
	case v.targetOf(p.stratum) != "":
		key = "front.headline_target"
	}
	return locale.Capitalise(v.T(key, "value", value, "quantity", p.measure.quantity, "period", v.period(o.end)))
}

func (v *visit) keyFigures(p front) (stats []ui.Stat) {
	o, m, n := p.outlook, p.measure, p.nowcasts[0]
	if !math.IsNaN(o.low95 + o.high95) {
		stats = append(stats, ui.Stat{Label: v.T("band.95"), Value: v.Range(m.roughly(o.low95), m.roughly(o.high95)), Note: v.T("front.interval_note")})
	}
	isPast := v.isPast(n.round)
	if !math.IsNaN(o.reported) && n.exists() {
		stat := ui.Stat{Label: v.T("front.reported"), Value: m.exactly(o.reported)}
		if isPast {
			stat.Label = v.T("front.reported_then")
		}
		if o.centre > 0 && o.reported >= 0 {
			stat.Note = v.T("front.reported_share", "share", v.Percent(o.reported/o.centre, 0))
		}
		stats = append(stats, stat)
	}
	if n.exists() && o.trend.exists() {
		stats = append(stats, v.trendFigure(o))
	}
	if n.exists() && o.threshold.exists() {
		stats = append(stats, v.thresholdFigure(o, m))
	}
	if later := v.reported(v.Hub.Truth, p.stratum, o.end); isPast && !math.IsNaN(later) {
		stats = append(stats, ui.Stat{Label: v.T("front.later"), Value: m.exactly(later), Note: v.T("front.later_note", "date", v.ShortDate(v.Hub.Truth.Date()))})
	}
	return stats
}

func (v *visit) trendFigure(o outlook) ui.Stat {
	stat := ui.Stat{Label: v.T("trend.label"), Value: v.trendLabel(o.trend.side), Tone: o.trend.side.tone()}
	if change := o.change(); !math.IsNaN(change) && !math.IsInf(change, 0) {
		stat.Note = v.N("front.change", o.weeksBefore, "change", v.signedPercent(change)) + " "
	}
	if o.isOwnJudge && !math.IsNaN(o.trend.chance) {
		stat.Note += v.T("front.rise_chance", "chance", v.chance(o.trend.chance))
	} else {
		stat.Note += v.margin(o.trend.side)
	}
	return stat
}

// margin says which interval a difference goes beyond.
func (v *visit) margin(s side) string {
	switch s {
	case 0:
		return v.T("front.within")
	case 1, -1:
		return v.T("front.beyond", "interval", v.T("band.50"))
	}
	return v.T("front.beyond", "interval", v.T("band.95"))
}

func (v *visit) thresholdFigure(o outlook, m measure) ui.Stat {
	c := o.threshold
	if o.isOwnJudge && !math.IsNaN(c.chance) {
		return ui.Stat{
			Label: v.T("front.threshold_chance", "threshold", m.exactly(c.bar)), Value: v.chance(c.chance),
			Note: v.T("front.judge", "model", o.judge), Links: []string{v.modelLink(o.judge)},
		}
	}
	return ui.Stat{
		Label: v.T("front.threshold", "threshold", m.exactly(c.bar)), Value: v.T("side." + c.side.name()), Tone: c.side.tone(),
		Note: v.T("front.difference", "change", v.signedPercent(o.centre/c.bar-1)) + " " + v.margin(c.side),
	}
}

// secondOpinion gives the chances that an ensemble lacks. They stand apart from its figures, with which they may disagree.
func (v *visit) secondOpinion(o outlook, m measure) string {
	if o.judge == "" || o.isOwnJudge {
		return ""
	}
	text := v.T("front.second_opinion", "model", o.judge, "value", m.roughly(o.expected))
	if !math.IsNaN(o.trend.chance) {
		text += " " + v.T("front.rise_chance", "chance", v.chance(o.trend.chance))
	}
	if c := o.threshold; !math.IsNaN(c.chance) {
		text += " " + v.T("front.threshold_chance", "threshold", m.exactly(c.bar)) + ": " + v.chance(c.chance) + "."
	}
	return text
}

// finality says how final a nowcast is.
func (v *visit) finality(n nowcast) string {
	output, verdict := n.published.Output, n.published.Verdict
	switch {
	case output != nil && output.Late:
		return v.T("front.computed_late", "date", v.Date(n.round))
	case output != nil && !output.Final:
		return v.T("front.provisional", "time", v.clock(output.Deadline))
	case verdict != nil && verdict.Status == round.Retrospective:
		return v.T("front.retrospective")
	}
	return ""
}

// byline says whose estimate is shown, and how final it is.
func (v *visit) byline(n nowcast, mean bool) string {
	point := v.T("display.median")
	if e := v.present(n); mean && !math.IsNaN(e.mean) || math.IsNaN(e.median) {
		point = v.T("display.mean")
	}
	return strings.TrimSpace(v.T("front.by", "point", point, "model", n.model.ID, "date", v.ShortDate(n.round)) + " " + v.finality(n))
}
