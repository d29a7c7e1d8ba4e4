package mortality

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/mortality/internal/minimise"
)

// GompertzFromAge is the youngest age that [Gompertz] fits.
const GompertzFromAge = 20

// A GompertzCurve is ln m = A x + B.
type GompertzCurve struct {
	A float64 `json:"a"`
	B float64 `json:"b"`
}

// Rate returns the deaths per person-year at an exact age.
func (c GompertzCurve) Rate(age float64) float64 { return math.Exp(c.A*age + c.B) }

// A SilerCurve is m = A1 exp(-B1 x) + A2 + A3 exp(B3 x): the risks of infancy, of all ages, and of old age.
type SilerCurve struct {
	A1 float64 `json:"a1"`
	B1 float64 `json:"b1"`
	A2 float64 `json:"a2"`
	A3 float64 `json:"a3"`
	B3 float64 `json:"b3"`
}

// Rate returns the deaths per person-year at an exact age.
func (c SilerCurve) Rate(age float64) float64 {
	return c.A1*math.Exp(-c.B1*age) + c.A2 + c.A3*math.Exp(c.B3*age)
}

// A CurveFit is one of the two curves, fitted by least squares to the log rates of one year at the groups' midpoints.
type CurveFit struct {
	Region   string         `json:"region"`
	Sex      string         `json:"sex"`
	Year     int            `json:"year"`
	Gompertz *GompertzCurve `json:"gompertz,omitempty"`
	Siler    *SilerCurve    `json:"siler,omitempty"`
	// Sigma is the residual standard deviation of the log rates.
	Sigma float64 `json:"sigma"`
}

// Rate returns the curve's deaths per person-year at an exact age.
func (c CurveFit) Rate(age float64) float64 {
	if c.Gompertz != nil {
		return c.Gompertz.Rate(age)
	}
	return c.Siler.Rate(age)
}

func (c CurveFit) logRates(x []float64) []float64 {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = math.Log(c.Rate(x[i]))
	}
	return y
}

func (f *fitting) curves(ctx context.Context) error {
	var all []CurveFit
	for _, sex := range f.data.sexes {
		for _, region := range f.data.regions {
			for _, year := range f.data.yearsWithRates([]string{region}, sex, f.Fitted) {
				all = append(all, CurveFit{Region: region, Sex: sex, Year: year})
			}
		}
	}
	faults := make([]error, len(all))
	if err := parallel.Each(ctx, len(all), func(i int) error {
		faults[i] = all[i].estimate(f.Model, f.data)
		return nil
	}); err != nil {
		return err
	}
	var first error
	for i, curve := range all {
		if faults[i] == nil {
			f.Curves = append(f.Curves, curve)
		} else if first == nil {
			first = fmt.Errorf("%s, %s, %d: %w", f.Model, population(curve.Region, curve.Sex), curve.Year, faults[i])
		}
	}
	switch {
	case len(all) == 0:
		return fmt.Errorf("there is no rate above zero in %s", f.Fitted)
	case len(f.Curves) == 0:
		return first
	case first != nil:
		f.notef("%s left out; the first is %v", words.Count(len(all)-len(f.Curves), "curve"), first)
	}
	for from, to := 0, 0; from < len(f.Curves); from = to {
		for to < len(f.Curves) && f.Curves[to].Region == f.Curves[from].Region && f.Curves[to].Sex == f.Curves[from].Sex {
			to++
		}
		f.predictCurves(f.Curves[from:to])
	}
	return nil
}

// predictCurves gives one series' fitted rates, or carries its fitted log rates forward as a random walk with drift.
func (f *fitting) predictCurves(series []CurveFit) {
	x, last := midpoints(f.data.ages), series[len(series)-1]
	add := func(curve CurveFit, year int, p prediction) {
		floats.Add(p.mean, curve.logRates(x))
		for a := range x {
			p.addNoise(a, curve.Sigma*curve.Sigma)
		}
		f.tables.add(curve.Region, curve.Sex, year, p)
	}
	var years []int
	for _, curve := range series {
		if years = append(years, curve.Year); f.Forecast.has(curve.Year) {
			add(curve, curve.Year, newPrediction(len(x)))
		}
	}
	if f.Forecast == f.Fitted || !f.isLongEnough(population(last.Region, last.Sex), len(years)) {
		return
	}
	w := newWalk(years, func(t int) []float64 { return series[t].logRates(x) })
	for year := f.Forecast.From; year <= f.Forecast.To; year++ {
		p := newPrediction(len(x))
		floats.AddScaled(p.mean, float64(year-last.Year), w.drift)
		p.covariance.ScaleSym(stepsOfVariance(years, year), w.steps)
		add(last, year, p)
	}
}

func (c *CurveFit) estimate(model Model, data *Data) error {
	var x, y []float64
	for a, rate := range data.schedule(c.Region, c.Sex, c.Year) {
		if rate > 0 {
			x, y = append(x, data.ages[a].Midpoint()), append(y, math.Log(rate))
		}
	}
	parameters := 2
	if model == ClassicSiler {
		parameters = 5
	}
	if len(x) <= parameters {
		return fmt.Errorf("the curve needs rates above zero in at least %d age groups, and has %d", parameters+1, len(x))
	}
	if model == Gompertz {
		c.Gompertz = &GompertzCurve{}
		c.Gompertz.B, c.Gompertz.A = stat.LinearRegression(x, y, nil, false)
	} else if c.Siler = fitSilerCurve(x, y); c.Siler == nil {
		return ErrNotConverged
	}
	c.Sigma = floats.Distance(c.logRates(x), y, 2) / math.Sqrt(float64(len(x)-parameters))
	return nil
}

// fitSilerCurve searches the logarithms of the parameters, from a slow and a fast fall in infancy. It returns nil if
// neither converges.
func fitSilerCurve(x, y []float64) (best *SilerCurve) {
	curve := func(p []float64) SilerCurve {
		return SilerCurve{math.Exp(p[0]), math.Exp(p[1]), math.Exp(p[2]), math.Exp(p[3]), math.Exp(p[4])}
	}
	residuals := func(dst, p []float64) {
		c := curve(p)
		for i := range x {
			dst[i] = math.Log(c.Rate(x[i])) - y[i]
		}
	}
	box := minimise.Box{Lower: []float64{-25, -4, -25, -25, -6}, Upper: []float64{5, 4, 0, 0, 0}}
	intercept, slope := stat.LinearRegression(x[len(x)/2:], y[len(x)/2:], nil, false)
	least := math.Inf(1)
	for _, fall := range []float64{0.5, 2} {
		start := []float64{y[0] + fall*min(x[0], 1), math.Log(fall), slices.Min(y) - 1, intercept, math.Log(max(slope, 0.01))}
		if found := minimise.Squares(residuals, len(x), start, box, 1e-11); found.Converged && found.Value < least {
			best, least = new(curve(found.At)), found.Value
		}
	}
	return best
}
