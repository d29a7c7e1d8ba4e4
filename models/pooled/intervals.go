package pooled

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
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

// An outcome is the distribution of one target: a Student's t, skewed to the right where the error is large beside the gain.
type outcome struct {
	centre, scale, skew, floor float64
	// The standard t is stretched more and more towards its edge, the 97.5% quantile, where the factor is tail.
	tail, edge float64
	whole      bool
}

// at takes a quantile of the t, in units of its mean absolute value.
func (o outcome) at(z float64) float64 {
	reach := min(math.Abs(z)/o.edge, 1)
	if z *= 1 + (o.tail-1)*reach*reach; o.skew > 0 {
		// The exponential skews the body; past the edge it goes on as a straight line, lest the tail explode.
		body := min(z, o.edge)
		z = math.Expm1(o.skew*body)/o.skew + (z-body)*math.Exp(o.skew*body) - o.skew/2
	}
	value := max(o.centre+o.scale*z, o.floor)
	if o.whole {
		return math.Round(value)
	}
	return value
}

// largestFall bounds the share by which a count may yet be revised down: a multiple of the most that a replayed one has been.
func (m *member) largestFall() float64 {
	const multiple, least = 3, 0.02
	fall := 0.0
	for _, r := range m.history {
		for _, t := range r.targets {
			fall = max(fall, -t.came/(math.Abs(t.soFar)+1))
		}
	}
	return multiple*fall + least
}

func (f *family) outcomes(m *member, reported func(horizon int) float64) []outcome {
	outcomes := make([]outcome, len(f.request.Horizons))
	spreads := f.spreads(m)
	tail, fall := f.tail(m, spreads), m.largestFall()
	for h, spread := range spreads {
		t, count := m.newest()[h], reported(f.request.Horizons[h])
		outcomes[h] = outcome{centre: count + t.expected, tail: tail, edge: f.edge, whole: count == math.Round(count)}
		if o := &outcomes[h]; f.today+f.request.Horizons[h]+f.request.Maturity > m.LastReport {
			o.scale = spread * unit(t.expected, t.soFar)
			// The part of the delays that no reference date has reached yet may add as much again, or nothing.
			if longest := min(f.request.Maturity, f.maxDelay); m.LastReport < longest {
				unseen := float64(longest-m.LastReport) / float64(longest*(m.LastReport+1))
				o.scale = math.Hypot(o.scale, unseen*(t.soFar+t.expected))
			}
			o.floor = max(min(o.centre, count)-math.Ceil(fall*count), 0)
			o.skew = o.scale / (math.Abs(t.expected) + o.scale) / 2
		}
	}
	return outcomes
}

// standardQuantile is that of the t whose mean absolute value is 1. It stops short of infinity at levels 0 and 1.
func (f *family) standardQuantile(level float64) float64 {
	nu := f.freedom
	meanAbsolute := 2 * math.Sqrt(nu/math.Pi) * math.Exp(stats.LogGamma((nu+1)/2)-stats.LogGamma(nu/2)) / (nu - 1)
	return distuv.StudentsT{Sigma: 1, Nu: nu}.Quantile(min(max(level, 1e-4), 1-1e-4)) / meanAbsolute
}

func (f *family) predict() *models.Result {
	request, result := f.request, &models.Result{}
	f.edge = f.standardQuantile(0.975)
	var quantiles []float64
	for _, level := range request.Levels {
		quantiles = append(quantiles, f.standardQuantile(level))
	}
	var joint *copula
	if request.Describe {
		joint = f.newCopula()
	}
	for _, stratum := range request.Strata {
		nowcast := models.Nowcast{Stratum: stratum, Withheld: reporting.Gone(request.Truth, stratum)}
		if nowcast.Withheld != "" {
			result.Strata = append(result.Strata, nowcast)
			continue
		}
		outcomes := f.outcomes(f.byStratum[stratum], func(horizon int) float64 { return request.Reported(stratum, horizon) })
		for _, o := range outcomes {
			estimate := models.Estimate{Mean: max(o.centre, 0)}
			for _, z := range quantiles {
				estimate.Quantiles = append(estimate.Quantiles, o.at(z))
			}
			nowcast.Estimates = append(nowcast.Estimates, estimate)
		}
		if joint != nil {
			for h, draws := range joint.draw(outcomes, request.SeedOf(stratum)) {
				nowcast.Estimates[h].Draws = draws
			}
		}
		result.Strata = append(result.Strata, nowcast)
	}
	return result
}
