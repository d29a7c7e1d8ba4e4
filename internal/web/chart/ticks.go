package chart

import (
	"math"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// roundStep returns the least of 1, 2, 5, 10, 20, … that divides a span into at most n parts.
func roundStep(span float64, n int) float64 {
	power := math.Pow(10, math.Floor(math.Log10(span/float64(n))))
	for _, factor := range []float64{1, 2, 5} {
		if span <= factor*power*float64(n) {
			return factor * power
		}
	}
	return 10 * power
}

// numberTicks run from zero to the first round number at or above the highest value.
func numberTicks(highest float64) []Tick {
	if highest <= 0 {
		highest = 1
	}
	step := roundStep(highest, 7)
	var ticks []Tick
	for i := range int(math.Ceil(highest/step)) + 1 {
		value := float64(i) * step
		label := words.Integer(int(math.Round(value)))
		if step < 1 {
			label = strconv.FormatFloat(value, 'f', int(math.Ceil(-math.Log10(step)-1e-9)), 64)
		}
		ticks = append(ticks, Tick{value, label})
	}
	return ticks
}

// DateTicks are for an axis of [calendar.Date]s. They are whole weeks apart where there is room, and count back from the last date.
func DateTicks(from, to float64, n int) (ticks []Tick) {
	step := math.Ceil((to - from) / float64(n-1))
	if step > 3 {
		step = 7 * math.Ceil(step/7)
	}
	for at := to; at >= from; at -= step {
		ticks = append(ticks, Tick{at, calendar.Date(at).Format("2 Jan")})
	}
	return ticks
}

// WholeTicks are for an axis of whole numbers.
func WholeTicks(from, to float64, n int) (ticks []Tick) {
	step := max(roundStep(to-from, n), 1)
	for at := math.Ceil(from/step) * step; at <= to; at += step {
		ticks = append(ticks, Tick{at, words.Integer(int(at))})
	}
	return ticks
}

// NamedTicks are for an axis of the positions of some names.
func NamedTicks(names []string) func(from, to float64, n int) []Tick {
	return func(float64, float64, int) (ticks []Tick) {
		for i, name := range names {
			ticks = append(ticks, Tick{float64(i), name})
		}
		return ticks
	}
}
