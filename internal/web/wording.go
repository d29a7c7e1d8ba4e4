package web

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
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

// label is the hub's name for a code or a column, or else the name of the place with that ISO code, or else the code.
func (v *visit) label(code string) string {
	own := cmp.Or(v.translation().Labels[code], v.Hub.Settings.Labels[code])
	if key := "iso." + code; own == "" && v.Has(key) && !isAmbiguous(code, v.Hub.Main) {
		return v.T(key)
	}
	return cmp.Or(own, code)
}

// isAmbiguous reports whether a country's code stands among other codes than its own states': beside CA and NY, DE is Delaware.
func isAmbiguous(code string, strata []truth.Stratum) bool {
	if strings.Contains(code, "-") {
		return false
	}
	for _, stratum := range strata {
		if column := slices.Index(stratum.Values(), code); column >= 0 {
			return slices.ContainsFunc(strata, func(other truth.Stratum) bool {
				country, _, _ := strings.Cut(other.Values()[column], "-")
				return country != code
			})
		}
	}
	return true
}

// source is the line under a chart of the data of a date.
func (v *visit) source(date calendar.Date) string {
	source := v.title()
	if credit := v.credit(); credit != "" {
		source = v.T("figure.source_credit", "hub", source, "credit", credit)
	}
	if !v.hasCounts() {
		date = v.Status.Current
	}
	return v.T("figure.source", "source", source, "date", v.Date(date))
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

var ageRange = regexp.MustCompile(`^0?(\d+)(?:-0?(\d+)|(\+))$`)

// stratumLabel names the first column and those in which a stratum differs from the total: "Bavaria", "Germany, ages 5–14".
func (v *visit) stratumLabel(stratum truth.Stratum) string {
	if target := v.targetOf(stratum); target != "" {
		return v.placeLabel(stratum) + " (" + v.label(target) + ")"
	}
	return v.placeLabel(stratum)
}

// placeLabel leaves out the target, for where the text around it names that.
func (v *visit) placeLabel(stratum truth.Stratum) string {
	return v.joinLabels(stratum, func(i int) bool { return v.isDistinct(stratum, i) || i == v.firstPlaceColumn() })
}

// partLabel names only what tells a stratum from its neighbours: "Ages 5–14".
func (v *visit) partLabel(stratum truth.Stratum) string {
	if len(v.distinctValues(stratum)) == 0 {
		return v.placeLabel(stratum)
	}
	return v.joinLabels(stratum, func(i int) bool { return v.isDistinct(stratum, i) })
}

func (v *visit) firstPlaceColumn() int {
	return slices.IndexFunc(v.Hub.Spec.StratumColumns, func(column string) bool { return column != targetColumn })
}

// isDistinct reports whether a stratum differs from the total in a column other than the target's.
func (v *visit) isDistinct(stratum truth.Stratum, column int) bool {
	total, hasTotal := v.totalOf(stratum)
	return v.Hub.Spec.StratumColumns[column] != targetColumn && (!hasTotal || stratum.Values()[column] != total.Values()[column])
}

// totalOf returns the total of a stratum's target, if that has one.
func (v *visit) totalOf(stratum truth.Stratum) (truth.Stratum, bool) {
	target := v.targetOf(stratum)
	i := slices.IndexFunc(v.Hub.Main, func(s truth.Stratum) bool { return v.targetOf(s) == target })
	if i < 0 {
		return truth.Stratum{}, false
	}
	group := v.Hub.Group(v.Hub.Main[i])
	return v.Hub.Main[i], group == definition.TotalGroup || group == target+": "+definition.TotalGroup
}

func (v *visit) distinctValues(stratum truth.Stratum) (values []string) {
	for i, value := range stratum.Values() {
		if v.isDistinct(stratum, i) {
			values = append(values, value)
		}
	}
	return values
}

func (v *visit) joinLabels(stratum truth.Stratum, keeps func(column int) bool) string {
	var parts []string
	for i, value := range stratum.Values() {
		if !keeps(i) || value == "NA" && v.Hub.Hubverse != nil && i != v.firstPlaceColumn() {
			continue
		}
		label := v.label(value)
		if ages := ageRange.FindStringSubmatch(label); ages != nil && strings.Contains(v.Hub.Spec.StratumColumns[i], "age") {
			label = v.T("stratum.ages", "ages", ages[1]+cmp.Or(ages[3], "–"+ages[2]))
		}
		parts = append(parts, label)
	}
	return locale.Capitalise(cmp.Or(strings.Join(parts, ", "), v.T("stratum.all")))
}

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
