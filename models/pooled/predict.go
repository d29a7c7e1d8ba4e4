package pooled

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
)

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
