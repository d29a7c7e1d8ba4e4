package web

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

const noValue = "–"

func count(value float64) string {
	if math.IsNaN(value) {
		return noValue
	}
	return words.Integer(int(math.Round(value)))
}

// roughly keeps three significant digits: an estimate is not known to the last case.
func roughly(value float64) string {
	unit := math.Pow(10, max(math.Floor(math.Log10(max(value, 1)))-2, 0))
	return count(math.Round(value/unit) * unit)
}

// score keeps at least three significant digits.
func score(value float64) string {
	switch size := math.Abs(value); {
	case math.IsNaN(value) || size >= 1000:
		return count(value)
	case size >= 10:
		return strconv.FormatFloat(value, 'f', 1, 64)
	case size >= 1 || size == 0:
		return strconv.FormatFloat(value, 'f', 2, 64)
	}
	return strconv.FormatFloat(value, 'f', 3, 64)
}

func percent(share float64) string {
	if math.IsNaN(share) || math.IsInf(share, 0) {
		return noValue
	}
	return count(100*share) + "%"
}

func longDate(date calendar.Date) string { return date.Format("2 January 2006") }

func shortDate(date calendar.Date) string { return date.Format("2 Jan 2006") }

// clock shows a time in the hub's zone.
func (v *visit) clock(t time.Time) string {
	return t.In(v.Hub.Settings.TimeZone.Location).Format("2 Jan 2006, 15:04 MST")
}

func (v *visit) age(date calendar.Date) string {
	switch days := int(calendar.Of(v.now) - date); {
	case days >= 730:
		return words.Count(days/365, "year")
	case days >= 61:
		return words.Count(days*12/365, "month")
	default:
		return words.Count(days, "day")
	}
}

func capitalise(text string) string {
	runes := []rune(text)
	if len(runes) > 0 {
		runes[0] = unicode.ToUpper(runes[0])
	}
	return string(runes)
}

// window returns "7 days" or "week".
func (v *visit) window() string {
	return strings.TrimPrefix(words.Count(v.Hub.Spec.Window, v.Hub.Spec.Step.String()), "1 ")
}

func (v *visit) period(end calendar.Date) string {
	if v.window() == calendar.Daily.String() {
		return longDate(end)
	}
	return "the " + strings.ReplaceAll(v.window(), " ", "\u00a0") + " to " + longDate(end)
}

var ageRange = regexp.MustCompile(`^0?(\d+)(?:-0?(\d+)|(\+))$`)

// stratumLabel names the first column and those in which a stratum differs from the total: "DE-BY", "DE, ages 5–14".
func (v *visit) stratumLabel(stratum truth.Stratum) string {
	var parts []string
	for i, value := range stratum.Values() {
		if i > 0 && v.Hub.HasTotal && value == v.Hub.Main[0].Values()[i] {
			continue
		}
		label := v.Hub.Settings.Labels[value]
		if ages := ageRange.FindStringSubmatch(value); label == "" && ages != nil && strings.Contains(v.Hub.Spec.StratumColumns[i], "age") {
			label = "ages " + ages[1] + cmp.Or(ages[3], "–"+ages[2])
		}
		parts = append(parts, cmp.Or(label, value))
	}
	return capitalise(cmp.Or(strings.Join(parts, ", "), "all"))
}

func groupLabel(group string) string {
	if group == definition.TotalGroup || group == definition.FlatGroup {
		return capitalise(group)
	}
	return "By " + strings.NewReplacer("_", " ", "+", " and ").Replace(group)
}

func (v *visit) ruleLabel(rule truth.Rule) string {
	if steps, is := rule.Maturity(); is {
		return "as published " + words.Count(steps, v.Hub.Spec.Step.String()) + " later"
	}
	if date, is := rule.Date(); is {
		return "as published on " + longDate(date)
	}
	return "as known now"
}

func kindLabel(kind hub.Kind) string {
	return map[hub.Kind]string{
		hub.Ensemble: "Ensemble", hub.BuiltIn: "Built-in model", hub.Team: "Team's model", hub.SubmittedEnsemble: "Submitted ensemble",
	}[kind]
}

// credit is the line under every chart.
func (v *visit) credit() string {
	source := v.Hub.Settings.Title
	if credit := v.Hub.Settings.Credit; credit != "" {
		source += "; data: " + credit
	}
	return fmt.Sprintf("Source: %s.", source)
}

// share is a percentage that tells close competitors apart.
func share(ratio float64) string {
	if math.IsNaN(ratio) || math.IsInf(ratio, 0) {
		return noValue
	}
	return strconv.FormatFloat(100*ratio, 'f', 1, 64) + "%"
}
