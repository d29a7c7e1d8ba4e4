package web

import (
	"cmp"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A glance is one stratum in the overview.
type glance struct {
	nowcast
	outlook outlook
	measure measure
	label   string
}

type overview struct {
	date                 calendar.Date
	targets, unit, order field
	// groups hold all strata but the total.
	groups  [][]glance
	glances []glance
}

func overviewPage(v *visit) (response, error) {
	var page overview
	var errDate, errTarget, errUnit, errOrder error
	page.date, errDate = v.chooseDate()
	var targets []option
	for _, stratum := range v.Hub.Main {
		if o := (option{value: v.targetOf(stratum), label: v.label(v.targetOf(stratum))}); !slices.Contains(targets, o) {
			targets = append(targets, o)
		}
	}
	page.targets, errTarget = v.choose(targetColumn, v.T("overview.target"), targets...)
	strata := slices.DeleteFunc(slices.Clone(v.Hub.Main), func(s truth.Stratum) bool { return v.targetOf(s) != page.targets.value() })
	var asRate bool
	asRate, page.unit, errUnit = v.chooseUnit(!slices.ContainsFunc(strata, func(s truth.Stratum) bool { return !v.hasRate(s) }), true)
	page.order, errOrder = v.choose("sort", "", sortOptions()...)
	if err := cmp.Or(errDate, errTarget, errUnit, errOrder); err != nil {
		return response{}, err
	}
	preferred := v.preferred()
	for _, stratum := range strata {
		n, err := v.newestNowcast(page.date, stratum, preferred...)
		if err != nil {
			return response{}, err
		}
		g := glance{n, v.outlookOf(n, false), v.measureOf(stratum, asRate), v.partLabel(stratum)}
		page.glances = append(page.glances, g)
		switch last := len(page.groups) - 1; {
		case len(v.distinctValues(stratum)) == 0 && len(strata) > 1:
		case last >= 0 && v.Hub.Group(page.groups[last][0].stratum) == v.Hub.Group(stratum):
			page.groups[last] = append(page.groups[last], g)
		default:
			page.groups = append(page.groups, []glance{g})
		}
	}
	regions, problem, err := v.regionsOf(page.glances)
	return response{title: v.T("section.overview"), summary: page.headline(v), body: overviewView(v, page, regions, problem)}, err
}

func (o overview) headline(v *visit) string {
	var rising, falling, judged int
	for _, g := range slices.Concat(o.groups...) {
		if g.exists() && g.outlook.trend.exists() {
			judged, rising, falling = judged+1, rising+indicator(g.outlook.trend.side > 0), falling+indicator(g.outlook.trend.side < 0)
		}
	}
	key := "overview.headline_mixed"
	switch {
	case judged == 0:
		return v.T("overview.headline_none")
	case rising+falling == 0:
		key = "overview.headline_unclear"
	case falling == 0:
		key = "overview.headline_rising"
	case rising == 0:
		key = "overview.headline_falling"
	}
	return v.T(key, "rising", v.Integer(rising), "falling", v.Integer(falling), "all", v.Integer(judged))
}

// note names the models behind the overview.
func (o overview) note(v *visit) (note string, links []string) {
	var models []string
	older := 0
	for _, g := range o.glances {
		if name := v.T("overview.model", "model", g.model.ID); g.exists() && !slices.Contains(models, name) {
			models, links = append(models, name), append(links, v.modelLink(g.model.ID))
		}
		older += indicator(g.round != o.date)
	}
	for i, model := range models {
		note += []string{v.T("overview.by") + " ", ", "}[min(i, 1)] + model
	}
	if len(models) > 0 {
		note += "."
	}
	if older > 0 {
		note += " " + v.N("overview.older", older)
	}
	return note, links
}

func (o overview) figure(v *visit, id, title string, c chart.Chart) ui.Figure {
	first := o.glances[0]
	f := ui.Figure{ID: id, Title: title, Chart: c, Source: v.source(min(o.date, v.Hub.Truth.Date()))}
	f.Subtitle = v.T("overview.subtitle", "measure", locale.Capitalise(first.measure.quantity), "period", v.period(first.outlook.end))
	f.Note, f.Links = o.note(v)
	return f
}

func (v *visit) glanceLink(o overview, g glance) string {
	var pairs []string
	if o.date != v.Status.Current {
		pairs = append(pairs, "date", o.date.String())
	}
	if g.measure.isRate && v.export == nil {
		pairs = append(pairs, "unit", "rate")
	}
	return v.stratumLink("/", g.stratum, pairs...)
}

func (o overview) alerts(v *visit) (found []alerts.Alert) {
	for _, alert := range v.Status.Alerts {
		if o.date == v.Status.Current && slices.ContainsFunc(o.glances, func(g glance) bool { return g.stratum == alert.Stratum }) {
			found = append(found, alert)
		}
	}
	return found
}
