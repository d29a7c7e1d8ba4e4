package epinowcast

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/latent"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
)

// curveDraws is the most draws that curves and checks are made from.
const curveDraws = 400

func (p *problem) describe(draws []latent.Draw, diagnostics models.Diagnostics, seed uint64) models.Fit {
	fit := models.Fit{Diagnostics: diagnostics}
	for _, data := range p.series {
		fit.Strata = append(fit.Strata, data.stratum)
	}
	if len(draws) == 0 {
		return fit
	}
	fit.Parameters = p.summariseParameters(draws)
	e, random := p.newEvaluator(), rand.New(rand.NewPCG(seed, 3))
	describers := make([]describer, len(p.series))
	n := min(len(draws), curveDraws)
	for i := range n {
		e.forward(draws[i*len(draws)/n].Coefficients, true)
		for s := range describers {
			d := &describers[s]
			d.evaluator, d.stratum = e, s
			d.noteDelays()
			d.noteDates()
			d.noteChecks(random)
		}
	}
	for _, d := range describers {
		fit.Curves, fit.Checks = append(fit.Curves, d.summariseCurves()...), append(fit.Checks, d.summariseChecks()...)
	}
	return fit
}

// summariseParameters leaves out the single steps of random walks, which the curves show better.
func (p *problem) summariseParameters(draws []latent.Draw) (summaries []models.Summary) {
	add := func(name string, value func(latent.Draw) float64) {
		values := make([]float64, len(draws))
		for i, draw := range draws {
			values[i] = value(draw)
		}
		summaries = append(summaries, summarise(name, values))
	}
	for _, fixed := range []bool{true, false} {
		for i, c := range p.coefficients {
			if c.fixed == fixed && c.positive {
				add(c.name, func(d latent.Draw) float64 { return math.Exp(d.Coefficients[i]) })
			} else if c.fixed == fixed && !c.isStep {
				add(c.name, func(d latent.Draw) float64 { return d.Coefficients[i] })
			}
		}
		for i := 0; fixed && i < len(p.scaleNames); i++ {
			add(p.scaleNames[i], func(d latent.Draw) float64 { return d.Scales[i] })
		}
	}
	return summaries
}

// summarise sorts the values, and keeps five significant digits.
func summarise(name string, values []float64) models.Summary {
	slices.Sort(values)
	mean, sd := stat.MeanStdDev(values, nil)
	return models.Summary{
		Name: name, Mean: finite(mean), SD: finite(sd),
		Lower: finite(stats.Quantile(values, 0.05)), Median: finite(stats.Quantile(values, 0.5)), Upper: finite(stats.Quantile(values, 0.95)),
	}
}

// finite rounds to five significant digits, and gives 0 for what JSON cannot hold.
func finite(x float64) float64 {
	if !stats.IsFinite(x) {
		return 0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 5, 64), 64)
	return rounded
}

// A describer gathers one stratum's curves and checks, draw by draw.
type describer struct {
	*evaluator
	stratum int
	curves  []curve
	checks  [len(checkNames)]struct {
		observed  float64
		simulated []float64
	}
}

type curve struct {
	kind   models.CurveKind
	values [][]float64 // by point and draw
}

func (d *describer) note(kind models.CurveKind, point int, value float64) {
	at := slices.IndexFunc(d.curves, func(c curve) bool { return c.kind == kind })
	if at < 0 {
		at, d.curves = len(d.curves), append(d.curves, curve{kind: kind})
	}
	c := &d.curves[at]
	for len(c.values) <= point {
		c.values = append(c.values, nil)
	}
	c.values[point] = append(c.values[point], value)
}

// noteDelays describes the newest seven reference dates, so that each weekday counts once.
func (d *describer) noteDelays() {
	state, first := &d.states[d.stratum], max(d.observed-7, 0)
	share := 0.0
	for delay := range d.MaxDelay + 1 {
		for row := first; row < d.observed; row++ {
			share += state.due[row][delay] / float64(d.observed-first)
		}
		d.note(models.DelayCurve, delay, share)
	}
	if d.request.Truth.Step() != calendar.Daily {
		return
	}
	var seen [7]bool
	for row := d.observed - 1; row >= 0; row-- {
		weekday := d.weekdayOf(d.series[d.stratum].stratum, d.date(row))
		if seen[weekday] {
			continue
		}
		mean := 0.0
		for delay, due := range state.due[row] {
			mean += float64(delay) * due
		}
		seen[weekday] = true
		d.note(models.ReportWeekdayCurve, weekday, math.Exp(d.value(report, d.stratum, row)))
		d.note(models.ReferenceWeekdayCurve, weekday, mean)
	}
}

func (d *describer) noteDates() {
	state := &d.states[d.stratum]
	for row := range d.rows {
		d.note(models.ExpectedCurve, row, state.expected[row])
		if i := d.position(row); d.isRenewal() {
			d.note(models.ReproductionCurve, row, state.reproduction[i])
			d.note(models.GrowthCurve, row, math.Log(state.infections[i]/state.infections[i-1]))
		}
		if d.hasUndated {
			d.note(models.UndatedCurve, row, state.undatedShare[row])
		}
	}
}

func (d *describer) summariseCurves() (curves []models.Curve) {
	for _, c := range d.curves {
		summary := models.Curve{Kind: c.kind, Stratum: d.series[d.stratum].stratum}
		for point, values := range c.values {
			name := d.date(point).String()
			switch c.kind {
			case models.DelayCurve:
				name = strconv.Itoa(point)
			case models.ReportWeekdayCurve, models.ReferenceWeekdayCurve:
				name = weekdayNames[point]
			}
			if values != nil {
				summary.Points = append(summary.Points, summarise(name, values))
			}
		}
		curves = append(curves, summary)
	}
	return curves
}
