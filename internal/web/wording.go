package web

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/findings"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/truth"
)

// translation has the hub's own texts in the reader's language.
func (v *visit) translation() config.Translation {
	return v.Hub.Settings.Site.Translations[config.Language(v.Code)]
}

// title is the hub's name.
func (v *visit) title() string {
	if v.Hub.Settings.Title == "Nowcast of "+v.Hub.Settings.Quantity {
		return cmp.Or(v.translation().Title, v.T("hub.title", "quantity", v.quantity()))
	}
	return cmp.Or(v.translation().Title, v.Hub.Settings.Title)
}

// quantity is what the hub counts. One that it guessed from the truth's path is translated here.
func (v *visit) quantity() string {
	quantity := v.Hub.Settings.Quantity
	pathogen, noun, hasPathogen := strings.Cut(quantity, " ")
	if !hasPathogen && v.Has("quantity."+quantity) {
		quantity = v.T("quantity." + quantity)
	} else if pathogen == v.Hub.Spec.Pathogen && v.Has("quantity."+noun) {
		quantity = v.T("hub.quantity", "pathogen", pathogen, "noun", v.T("quantity."+noun))
	}
	return cmp.Or(v.translation().Quantity, quantity)
}

// source is the line under a chart of the data of a date.
func (v *visit) source(date calendar.Date) string {
	if !v.hasCounts() {
		date = v.Status.Current
	}
	return v.T("figure.source", "source", ui.Credited(v.Locale, v.title(), v.credit()), "date", v.Date(date))
}

// clock shows a time in the hub's zone.
func (v *visit) clock(t time.Time) string { return v.Clock(t.In(v.Hub.Settings.TimeZone.Location)) }

func (v *visit) today() calendar.Date { return calendar.Of(v.now.In(v.Hub.Settings.TimeZone.Location)) }

func (v *visit) age(date calendar.Date) string {
	switch days := int(v.today() - date); {
	case days >= 730:
		return v.N("age.year", days/365)
	case days >= 61:
		return v.N("age.month", days*12/365)
	default:
		return v.N("age.day", days)
	}
}

// steps returns "7 days" or "1 week".
func (v *visit) steps(n int) string { return v.N("age."+v.Hub.Spec.Step.String(), n) }

// phrase translates one of the fixed English phrases that the hub's results hold, and leaves any other as it is.
func (v *visit) phrase(prefix, english string) string {
	if key := prefix + strings.ReplaceAll(english, " ", "_"); v.Has(key) {
		return v.T(key)
	}
	return english
}

func (v *visit) groupLabel(group string) string { return v.words().Group(group) }

func (v *visit) ruleLabel(rule truth.Rule) string { return v.words().Rule(rule) }

func (v *visit) kindLabel(kind hub.Kind) string {
	return v.T(map[hub.Kind]string{
		hub.Ensemble: "kind.ensemble", hub.BuiltIn: "kind.built_in", hub.Team: "kind.team", hub.SubmittedEnsemble: "kind.submitted_ensemble",
	}[kind])
}

// modelColour is the hub's own for a model, or else the n-th of the palette.
func (v *visit) modelColour(id string, n int) chart.Colour {
	return cmp.Or(chart.Colour(v.Hub.Settings.Site.Colours.Models[id]), chart.Nth(n))
}

// hasForecasts reports whether the hub asks for the future too.
func (v *visit) hasForecasts() bool {
	return slices.ContainsFunc(v.Hub.Spec.Horizons, func(horizon int) bool { return horizon > 0 })
}

// ifForecasts chooses the key of a message: what is true of nowcasts is often wrong in a hub that looks ahead.
func (v *visit) ifForecasts(key, otherwise string) string {
	if v.hasForecasts() {
		return key
	}
	return otherwise
}

func (v *visit) estimateLabel() string {
	return v.T(v.ifForecasts("series.forecast", "series.nowcast"))
}

func (v *visit) words() findings.Words {
	return findings.Words{Locale: v.Locale, Step: v.Hub.Spec.Step, Label: v.label, ModelLink: v.modelLink}
}

func (v *visit) credit() string { return cmp.Or(v.translation().Credit, v.Hub.Settings.Credit) }

// freshness says of when the data are.
func (v *visit) freshness(date calendar.Date) string {
	switch age := v.today() - date; {
	case age < 0:
		return v.T("front.round_of", "date", v.Date(date))
	case age == 0:
		return v.T("front.data_today", "date", v.Date(date))
	case age == 1:
		return v.T("front.data_yesterday", "date", v.Date(date))
	}
	return v.T("front.data_older", "date", v.Date(date), "age", v.age(date))
}

// period names the window that ends on a date.
func (v *visit) period(end calendar.Date) string {
	return v.N("measure.period."+v.Hub.Spec.Step.String(), v.Hub.Spec.Window, "date", strings.ReplaceAll(v.Date(end), " ", "\u00a0"))
}
