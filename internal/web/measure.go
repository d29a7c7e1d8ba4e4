package web

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A measure is how the values of a stratum are shown: as they are, or for each 100,000 people.
type measure struct {
	*locale.Locale
	factor float64
	// whole is set for counts, and not for rates or a hub's own fractions.
	whole, isRate bool
	// quantity is "cases" or "cases per 100,000 people", and title adds the window.
	quantity, title string
}

const (
	targetColumn = "target"
	rateBase     = 100_000
)

// targetOf returns what a stratum measures, in a hub that has several targets.
func (v *visit) targetOf(stratum truth.Stratum) string {
	if i := slices.Index(v.Hub.Spec.StratumColumns, targetColumn); i >= 0 {
		return stratum.Values()[i]
	}
	return ""
}

func (v *visit) isWhole(stratum truth.Stratum) bool {
	counts := v.Hub.Truth
	for back := range 60 {
		if value := counts.Sum(stratum, counts.Step().Add(counts.LastReference(), -back), 1); value != math.Trunc(value) {
			return false
		}
	}
	return v.Hub.IsCount(stratum)
}

func (v *visit) hasRate(stratum truth.Stratum) bool {
	return v.Hub.Population[stratum] > 0 && v.isWhole(stratum)
}

func (v *visit) measureOf(stratum truth.Stratum, asRate bool) measure {
	m := measure{Locale: v.Locale, factor: 1, whole: v.isWhole(stratum), quantity: v.quantity()}
	if target := v.targetOf(stratum); target != "" {
		m.quantity = v.label(target)
	}
	if asRate && v.hasRate(stratum) {
		m.factor, m.whole, m.isRate = rateBase/v.Hub.Population[stratum], false, true
		m.quantity = v.T("measure.rate", "quantity", m.quantity)
	}
	if m.title = m.quantity; v.targetOf(stratum) == "" {
		m.title = v.N("measure.per."+v.Hub.Spec.Step.String(), v.Hub.Spec.Window, "quantity", m.quantity)
	}
	m.title = locale.Capitalise(m.title)
	return m
}

// format writes a value that has been scaled already.
func (m measure) format(value float64) string {
	if m.whole {
		return m.Fixed(value, 0)
	} else if m.isRate {
		return m.Fixed(value, 1+indicator(math.Abs(value) < 1))
	}
	return m.Significant(value, 3)
}

func indicator(is bool) int {
	if is {
		return 1
	}
	return 0
}

func (m measure) exactly(value float64) string { return m.format(m.factor * value) }

func (m measure) roughly(value float64) string {
	if m.whole {
		return m.Roughly(math.Round(value))
	}
	return m.exactly(value)
}

func (m measure) axis() chart.Axis {
	if m.whole {
		return chart.Axis{Unit: chart.Whole}
	}
	return chart.Axis{Format: m.format}
}

// series returns a line through the scaled values of some dates.
func (m measure) series(ends []calendar.Date, value func(calendar.Date) float64) chart.Series {
	s := chart.Series{X: make([]float64, len(ends)), Y: make([]float64, len(ends))}
	for i, end := range ends {
		s.X[i], s.Y[i] = float64(end), m.factor*value(end)
	}
	return s
}

// chooseUnit offers rates where the population is known.
func (v *visit) chooseUnit(offered, ratesFirst bool) (asRate bool, f field, err error) {
	options := []option{{value: "count", label: v.T("measure.counts")}, {value: "rate", label: v.T("measure.rates")}}
	if ratesFirst {
		slices.Reverse(options)
	}
	if f, err = v.choose("unit", v.T("measure.unit"), options...); !offered {
		return false, field{}, err
	}
	return f.value() == "rate", f, err
}
