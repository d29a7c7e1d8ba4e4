package web

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/truth"
)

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
