package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A curve is a member's distribution: straight lines through its quantiles on the probit scale, which go on as normal tails.
// Equal quantiles are a point mass.
type curve struct {
	values, probits []float64
	weight          float64
}

func probit(level float64) float64 { return distuv.UnitNormal.Quantile(min(max(level, 1e-9), 1-1e-9)) }

func (c curve) cdf(x float64) float64 {
	above := 0
	for above < len(c.values) && c.values[above] <= x {
		above++
	}
	to := min(max(above, 1), len(c.values)-1)
	if to == 0 || c.values[to] == c.values[to-1] { // beyond an end that is a point mass
		return math.Min(float64(above), 1)
	}
	along := (x - c.values[to-1]) / (c.values[to] - c.values[to-1])
	return distuv.UnitNormal.CDF(c.probits[to-1] + along*(c.probits[to]-c.probits[to-1]))
}

// poolQuantile bisects the mixture's distribution function.
func poolQuantile(voices []voice, level float64) float64 {
	var curves []curve
	low, high, total := math.Inf(1), math.Inf(-1), 0.0
	for _, v := range voices {
		levels, values := v.Quantiles()
		if len(levels) == 0 {
			continue
		}
		c := curve{values: slices.Sorted(slices.Values(values)), weight: v.weight}
		for _, own := range levels {
			c.probits = append(c.probits, probit(own))
		}
		curves, low, high, total = append(curves, c), min(low, c.values[0]), max(high, c.values[len(values)-1]), total+v.weight
	}
	reaches := func(x float64) bool {
		sum := 0.0
		for _, c := range curves {
			sum += c.weight * c.cdf(x)
		}
		return sum >= level*total
	}
	// The pool's quantile lies between the members' at the same level, if they all have it, and so within their range.
	if reaches(low) {
		return low
	}
	for range 48 {
		if middle := (low + high) / 2; reaches(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
