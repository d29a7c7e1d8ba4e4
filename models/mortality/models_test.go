package mortality

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distmv"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

func TestLeeCarterContinuesAnExactSurfaceThroughGaps(t *testing.T) {
	t.Parallel()
	w := world{2, 20, abridged()}
	all := w.cells(func(r, a, t int) float64 {
		return trueCurve.Rate(w.ages[a].Midpoint()) * math.Exp(-float64(t)*(0.03-0.001*float64(a+r)))
	})
	cells := slices.DeleteFunc(thin(all, 0.2), func(c Cell) bool { return c.Year == 2006 || c.Region == "01" && c.Year >= 2013 })
	result := fit(t, cells, Options{Model: LeeCarter, FitTo: 2014, ForecastTo: 2019})
	score := must(Evaluate(must(NewData(all))(t), result.Rates, []Period{{2015, 2019}}))(t)[0]
	near(t, "cells", float64(score.N), 2*19*5, 0)
	near(t, "RMSE", score.RMSE, 0, 1e-5)
}

func TestLeeCarterCoversItsOwnRandomWalks(t *testing.T) {
	t.Parallel()
	w, random := world{150, 40, abridged()[10:]}, rand.New(rand.NewPCG(5, 6))
	k := make([]float64, w.regions*w.years)
	for i := range k {
		if i%w.years > 0 {
			k[i] = k[i-1] - 0.02 + 0.03*random.NormFloat64()
		}
	}
	data := must(NewData(w.cells(func(r, a, t int) float64 {
		return trueCurve.Rate(w.ages[a].Midpoint()) * math.Exp((1-0.05*float64(a))*k[r*w.years+t]+0.02*random.NormFloat64())
	})))(t)
	result := must(Fit(t.Context(), data, Options{Model: LeeCarter, FitTo: 2029}))(t)
	score := must(Evaluate(data, result.Rates, result.HeldOut(data)))(t)[0]
	near(t, "95% coverage", score.Coverage95, 0.95, 0.03)
	near(t, "50% coverage", score.Coverage50, 0.5, 0.06)
}

func TestLeeCarterBorrowsAnAgeWithoutRates(t *testing.T) {
	t.Parallel()
	w := world{1, 8, singleAges(60, 64)}
	result := fit(t, w.cells(func(_, a, t int) float64 {
		return math.Exp(-5+0.1*float64(a)-0.01*float64(t)) * min(math.Abs(float64(a-2)), 1)
	}),
		Options{Model: LeeCarter})
	near(t, "log rate", math.Log(medians(result.Rates)["00|Frauen|2010|62|"]), -5+0.2-0.1, 1e-9)
	if !strings.Contains(strings.Join(result.Notes, ""), "no rate above zero for age 62") {
		t.Errorf("the notes are %q", result.Notes)
	}
}

func TestCurvesRecoverTheirParameters(t *testing.T) {
	t.Parallel()
	for _, w := range []world{{1, 1, abridged()}, {1, 1, singleAges(0, 100)}} {
		result := fit(t, w.cells(func(_, a, _ int) float64 { return trueCurve.Rate(w.ages[a].Midpoint()) }), Options{Model: ClassicSiler})
		got := result.Curves[0].Siler
		for _, ratio := range []float64{got.A1 / trueCurve.A1, got.B1 / trueCurve.B1, got.A2 / trueCurve.A2, got.A3 / trueCurve.A3, got.B3 / trueCurve.B3} {
			near(t, "a parameter over the true one", ratio, 1, 1e-5)
		}
		near(t, "fitted rate", medians(result.Rates)["00|Frauen|2000|0|"], trueCurve.Rate(0.5), 1e-7)
	}
	w := world{1, 6, abridged()}
	result := fit(t, w.cells(func(_, a, t int) float64 { return math.Exp(0.09*max(w.ages[a].Midpoint(), 20) - 10 - 0.02*float64(t)) }),
		Options{Model: Gompertz, ForecastTo: 2010})
	near(t, "a", result.Curves[0].Gompertz.A, 0.09, 1e-12)
	near(t, "b", result.Curves[0].Gompertz.B, -10, 1e-12)
	near(t, "forecast", math.Log(medians(result.Rates)["00|Frauen|2010|60|"]), 0.09*62.5-10.2, 1e-12)
}

func TestEnsembleIsMidwayBetweenItsMembers(t *testing.T) {
	t.Parallel()
	result := fit(t, world{2, 8, abridged()}.siler(trueSiler, 7), Options{Model: Ensemble, ForecastTo: 2009})
	siler, leeCarter := medians(result.Members[0].Rates), medians(result.Members[1].Rates)
	near(t, "forecasts", float64(result.Rates.Len()), 2*2*19, 0)
	for key, got := range medians(result.Rates) {
		near(t, key, got, (siler[key]+leeCarter[key])/2, 1e-15)
	}
}

// The rates of the groups and the true expectancy both come from integrating one smooth hazard.
func TestLifeExpectancyAgreesWithIntegration(t *testing.T) {
	t.Parallel()
	const step = 0.002
	for name, c := range map[string]struct {
		ages      []AgeGroup
		tolerance float64
	}{"open": {abridged(), 0.02}, "single": {singleAges(0, 105), 0.01}, "closed at 85": {abridged()[:18], 0.1}, "from 65": {singleAges(65, 89), 0.03}} {
		deaths, lived, alive, want := make([]float64, len(c.ages)), make([]float64, len(c.ages)), 1.0, 0.0
		for x := c.ages[0].Start + step/2; x < 130; x += step {
			died := -alive * math.Expm1(-trueCurve.Rate(x)*step)
			if a := slices.IndexFunc(c.ages, func(g AgeGroup) bool { return x < g.End }); a >= 0 {
				deaths[a], lived[a] = deaths[a]+died, lived[a]+(alive-died/2)*step
			}
			want, alive = want+(alive-died/2)*step, alive-died
		}
		data := must(NewData(world{1, 1, c.ages}.cells(func(_, a, _ int) float64 { return deaths[a] / lived[a] })))(t)
		near(t, name, data.LifeExpectancy("00", "Frauen", 2000, c.ages[0].Start), want, c.tolerance)
	}
}

func TestLifeExpectancyQuantilesAgreeWithDraws(t *testing.T) {
	t.Parallel()
	ages := abridged()
	p := newPrediction(len(ages))
	for a, age := range ages {
		p.mean[a] = math.Log(trueCurve.Rate(age.Midpoint()))
		for b := range a + 1 {
			p.covariance.SetSym(a, b, 0.01*math.Pow(0.8, float64(a-b)))
		}
		p.addNoise(a, 0.005)
	}
	normal, _ := distmv.NewNormal(p.mean, p.covariance, rand.NewPCG(8, 9))
	draws := make([]float64, 20_000)
	for i := range draws {
		rates := normal.Rand(nil)
		for a := range rates {
			rates[a] = math.Exp(rates[a])
		}
		draws[i] = lifeExpectancy(ages, rates)
	}
	slices.Sort(draws)
	for i, got := range expectancyQuantiles(ages, 0, p, []float64{-1.96, 0, 1.96}) {
		near(t, "quantile", got, stats.Quantile(draws, []float64{0.025, 0.5, 0.975}[i]), 0.1)
	}
}

func TestFitRefuses(t *testing.T) {
	t.Parallel()
	data := must(NewData(world{1, 8, abridged()[:5]}.siler(trueSiler, 1)))(t)
	for want, options := range map[string]Options{
		`too short for sex "Frauen" (3 years)`:              {Model: Siler, FitTo: 2002},
		`too short for region "00", sex "Frauen" (2 years)`: {Model: LeeCarter, FitFrom: 2006},
		"the data have the years 2000-2007":                 {Model: Siler, FitTo: 2020},
		"give a year from 2008 to 2107":                     {Model: Siler, ForecastTo: 2005},
		"for the ages from 20":                              {Model: Gompertz},
		"at least 6 age groups, and has 5":                  {Model: ClassicSiler},
		`did you mean "lee-carter"`:                         {Model: "leecarter"},
		"the level 0.1 is out of place":                     {Model: Siler, Levels: []float64{0.5, 0.1}},
		"out of range":                                      {Model: Siler, Parameters: map[string]SilerParameters{"Frauen": {}}},
	} {
		if _, err := Fit(t.Context(), data, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// A small country in the layout of the Human Mortality Database, with noisy, zero and missing rates at the highest ages,
// and a year without data.
func TestLifeExpectancyOfASimulatedCountry(t *testing.T) {
	t.Parallel()
	w := world{1, 30, singleAges(0, 110)}
	var rows []string
	for _, c := range w.counted(2e5, 3) {
		rate := fmt.Sprintf("%.6f", c.Rate)
		if math.IsNaN(c.Rate) || c.Year == 2007 {
			rate = "."
		}
		rows = append(rows, fmt.Sprintf("%d  %s  %s  .  .", c.Year, strings.Replace(c.Age.String(), "110", "110+", 1), rate))
	}
	data := must(Read("Mx_1x1.txt", []byte(hmd("Death rates (period 1x1), ", hmdSexes, rows...))))(t)
	result := must(Fit(t.Context(), data, Options{Model: Ensemble, FitTo: 2021}))(t)
	rates := make([]float64, len(w.ages))
	for a, x := range midpoints(w.ages) {
		rates[a] = trueCurve.Rate(x) * math.Exp(-0.02*(1-x/120)*29)
	}
	want := lifeExpectancy(w.ages, rates)
	near(t, "observed", data.LifeExpectancy("Atlantis", "female", 2029, 0), want, 0.1)
	for _, member := range result.Members {
		near(t, string(member.Model), medians(member.LifeExpectancy)["Atlantis|female|2029|0|"], want, 0.4)
	}
}
