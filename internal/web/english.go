package web

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

const noValue = "–"

func count(value float64) string {
	if math.IsNaN(value) {
		return noValue
	}
	return words.Integer(int(math.Round(value)))
}

func roughly(value float64) string {
	unit := math.Pow(10, max(math.Floor(math.Log10(max(value, 1)))-2, 0))
	return count(math.Round(value/unit) * unit)
}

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

func capitalise(text string) string {
	runes := []rune(text)
	if len(runes) > 0 {
		runes[0] = unicode.ToUpper(runes[0])
	}
	return string(runes)
}

func (v *visit) window() string {
	return strings.TrimPrefix(words.Count(v.Hub.Spec.Window, v.Hub.Spec.Step.String()), "1 ")
}

func (v *visit) period(end calendar.Date) string {
	if v.window() == calendar.Daily.String() {
		return longDate(end)
	}
	return "the " + strings.ReplaceAll(v.window(), " ", "\u00a0") + " to " + longDate(end)
}

func share(ratio float64) string {
	if math.IsNaN(ratio) || math.IsInf(ratio, 0) {
		return noValue
	}
	return strconv.FormatFloat(100*ratio, 'f', 1, 64) + "%"
}

func longDate(date calendar.Date) string { return date.Format("2 January 2006") }

func shortDate(date calendar.Date) string { return date.Format("2 Jan 2006") }
