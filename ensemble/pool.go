package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A curve is a member's distribution: a monotone cubic through its quantiles, with normal tails through the outer two on each
// side. Equal quantiles are a point mass.
type curve struct {
	values, levels []float64
	weight         float64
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
	width := c.values[to] - c.values[to-1]
	t := (x - c.values[to-1]) / width
	if t < 0 || t > 1 {
		from := probit(c.levels[to-1])
		return distuv.UnitNormal.CDF(from + t*(probit(c.levels[to])-from))
	}
	// Fritsch and Carlson: the cubic is monotone if its slopes, over that of its chord, lie within a circle of radius 3.
	rise := c.levels[to] - c.levels[to-1]
	a, b := c.slope(to, -1)*width/rise, c.slope(to, 1)*width/rise
	shrink := min(1, 3/math.Hypot(a, b))
	return c.levels[to-1] + rise*(t*t*(3-2*t)+shrink*t*(1-t)*(a*(1-t)-b*t))
}

// slope returns the density at the left (-1) or right (1) end of the piece that ends at a quantile: the mean of the chords that
// meet there, or the tail's.
func (c curve) slope(piece, side int) float64 {
	chord := func(i int) float64 { return (c.levels[i] - c.levels[i-1]) / (c.values[i] - c.values[i-1]) }
	for next := piece + side; next > 0 && next < len(c.values); next += side {
		if c.values[next] > c.values[next-1] {
			return (chord(piece) + chord(next)) / 2
		}
	}
	low, high := probit(c.levels[piece-1]), probit(c.levels[piece])
	end := high
	if side < 0 {
		end = low
	}
	return distuv.UnitNormal.Prob(end) * (high - low) / (c.values[piece] - c.values[piece-1])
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
		c := curve{slices.Sorted(slices.Values(values)), levels, v.weight}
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
