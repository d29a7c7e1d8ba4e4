package pooled

import (
	"cmp"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// unit is the yardstick of an error: it grows like a count's noise with small gains, and in proportion with large ones. A small part
// of the count so far keeps it from vanishing where additions and revisions cancel. How many units errors have is learned.
func unit(gain, soFar float64) float64 {
	size := math.Abs(gain) + churn*math.Abs(soFar)
	return math.Sqrt(2*(size+0.05) + 0.02*size*size)
}

const churn = 0.005

// error returns a replay's error so far, in units, and the part of the outcome that it covers.
func (t target) error() (units, part float64) {
	floor := 0.1 + churn*math.Abs(t.soFar)
	part = min((math.Abs(t.due)+floor*t.elapsed)/(math.Abs(t.expected)+floor), 1)
	return (t.came - t.due) / unit(t.due, part*t.soFar), part
}

// eachError visits the sizes of a member's past errors, in units. Recent and complete replays weigh most.
func (f *family) eachError(m *member, visit func(h int, size, weight float64)) {
	for _, r := range m.history {
		recency := math.Exp2(-float64(f.lastReport-r.date) / f.errors)
		for h, t := range r.targets {
			units, part := t.error()
			visit(h, math.Abs(units), recency*part)
		}
	}
}

// spreads returns a member's mean absolute error at each horizon, in units. Horizons within some days of each other share their errors.
func (f *family) spreads(m *member) []float64 {
	const priorWeight, bandwidthDays, freak = 3, 4, 50
	horizons := f.request.Horizons
	// One freak, such as a backlog, must not widen the intervals for months: errors count up to a multiple of their geometric mean.
	typical, errors := make([]ratio, len(horizons)), make([]ratio, len(horizons))
	f.eachError(m, func(h int, size, weight float64) { typical[h].add(weight*stats.Log(size+0.1), weight) })
	limits := make([]float64, len(horizons))
	for h := range limits {
		limits[h] = freak * math.Exp(typical[h].towards(0, priorWeight))
	}
	f.eachError(m, func(h int, size, weight float64) { errors[h].add(weight*min(size, limits[h]), weight) })
	spreads := make([]float64, len(horizons))
	for h, horizon := range horizons {
		var near ratio
		for k, other := range horizons {
			distance := float64((other-horizon)*int(f.request.Truth.Step())) / bandwidthDays
			weight := math.Exp(-distance * distance / 2)
			near.add(weight*errors[k].came, weight*errors[k].expected)
		}
		spreads[h] = near.towards(1, priorWeight)
	}
	return spreads
}

// tail returns the 95% quantile of a member's errors over their spreads, as a multiple of the t's.
func (f *family) tail(m *member, spreads []float64) float64 {
	type sized struct{ size, weight float64 }
	var all []sized
	total := 0.0
	f.eachError(m, func(h int, size, weight float64) {
		if total += weight; size > spreads[h] {
			all = append(all, sized{size / spreads[h], weight})
		}
	})
	slices.SortFunc(all, func(a, b sized) int { return cmp.Compare(b.size, a.size) })
	beyond, tail := 0.0, 1.0
	for _, e := range all {
		if beyond, tail = beyond+e.weight, e.size; beyond >= 0.05*total {
			break
		}
	}
	// It is never below 1: the spreads were fitted to the same errors, which flatters them.
	const tailPriorWeight, mostTail = 20, 4
	return min(max((total*tail/f.edge+tailPriorWeight)/(total+tailPriorWeight), 1), mostTail)
}
