package mortality

import (
	"bytes"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// The textbook formulas on the whole covariance matrix, for a grid with absent cells, a zero, a missing year and an island.
func TestSilerAgreesWithDenseAlgebra(t *testing.T) {
	t.Parallel()
	w, p := world{4, 8, abridged()[:8]}, trueSiler
	cells := slices.DeleteFunc(thin(w.siler(p, 1), 0.2), func(c Cell) bool { return c.Year == 2003 })
	cells[5].Rate = 0
	result := fit(t, cells, Options{Model: Siler, ForecastTo: 2010, Neighbours: w.neighbours(), Parameters: map[string]SilerParameters{"Frauen": p}})
	cells = slices.Delete(cells, 5, 6)

	regions := w.regionCovariance(p.RhoLoc)
	ar := func(rho float64, lag int) float64 { return math.Pow(rho, math.Abs(float64(lag))) / (1 - rho*rho) }
	covariance := func(a, b Cell) float64 {
		return p.Sigma * p.Sigma * regions.At(must(strconv.Atoi(a.Region))(t), must(strconv.Atoi(b.Region))(t)) *
			ar(p.RhoAge, slices.Index(w.ages, a.Age)-slices.Index(w.ages, b.Age)) * ar(p.RhoTime, a.Year-b.Year)
	}
	design := func(c Cell) []float64 {
		x := c.Age.Midpoint()
		adult := 1 / (1 + math.Exp(3*(p.Kappa-x)))
		return []float64{math.Exp(p.Lambda*x) * (1 - adult), 1 - adult, x * adult, adult, float64(c.Year - 2000)}
	}
	mean := func(c Cell) float64 {
		return mat.Dot(mat.NewVecDense(5, design(c)), mat.NewVecDense(5, []float64{p.N0, p.C, p.M, p.B, p.Beta})) - math.Log(1e5)
	}
	n := len(cells)
	sigma, r, x := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), mat.NewDense(n, 5, nil)
	for i, a := range cells {
		for j, b := range cells {
			sigma.SetSym(i, j, covariance(a, b))
		}
		sigma.SetSym(i, i, sigma.At(i, i)+p.SigmaObs*p.SigmaObs)
		r.SetVec(i, math.Log(a.Rate)-mean(a))
		x.SetRow(i, design(a))
	}
	var precision, information mat.Dense
	err := precision.Inverse(sigma)
	information.Product(x.T(), &precision, x)
	if err = errors.Join(err, information.Inverse(&information)); err != nil {
		t.Fatal(err)
	}
	logDet, _ := mat.LogDet(sigma)
	near(t, "nll", result.Siler[0].NLL, (logDet+mat.Inner(r, &precision, r)+float64(n)*math.Log(2*math.Pi))/2, 1e-7)

	for i := range result.Rates.Len() {
		f := result.Rates.Forecast(i)
		c := Cell{Region: f.Task(0), Year: must(strconv.Atoi(f.Task(2)))(t), Age: w.ages[i%len(w.ages)]}
		k, weights, unexplained := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil), mat.NewVecDense(5, nil)
		for j, b := range cells {
			k.SetVec(j, covariance(c, b))
		}
		weights.MulVec(&precision, k)
		unexplained.MulVec(x.T(), weights)
		unexplained.SubVec(mat.NewVecDense(5, design(c)), unexplained)
		variance := covariance(c, c) + p.SigmaObs*p.SigmaObs - mat.Dot(weights, k) + mat.Inner(unexplained, &information, unexplained)
		_, values := f.Quantiles()
		near(t, "median", math.Log(values[3]), mean(c)+mat.Dot(weights, r), 1e-7)
		near(t, "sd", math.Log(values[6]/values[3])/1.959963984540054, math.Sqrt(variance), 1e-7)
		expectation, _ := f.Value(submissions.Output{Type: submissions.Mean})
		near(t, "mean", math.Log(expectation/values[3]), variance/2, 1e-7)
	}
}

func TestSilerRecoversItsParameters(t *testing.T) {
	t.Parallel()
	regional, national := world{16, 24, abridged()}, world{1, 40, singleAges(0, 90)}
	for name, c := range map[string]struct {
		world
		keep func([]Cell) []Cell
	}{
		"regions":                 {regional, slices.Clone[[]Cell]},
		"one region, single ages": {national, func(cells []Cell) []Cell { return thin(cells, 0.01) }},
		"a fifth absent":          {regional, func(cells []Cell) []Cell { return thin(cells, 0.2) }},
		"missing years, a late region": {regional, func(cells []Cell) []Cell {
			return slices.DeleteFunc(cells, func(c Cell) bool { return c.Year == 2004 || c.Year == 2005 || c.Region == "03" && c.Year < 2009 })
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data := must(NewData(c.keep(c.siler(trueSiler, 2))))(t)
			options := Options{Model: Siler, FitTo: 2000 + c.years - 7, Neighbours: c.neighbours()}
			result := must(Fit(t.Context(), data, options))(t)
			got := result.Siler[0].Parameters
			near(t, "kappa", got.Kappa, trueSiler.Kappa, 0.5)
			near(t, "m", got.M, trueSiler.M, 0.003)
			near(t, "beta", got.Beta/got.TimeSD, trueSiler.Beta, 0.005)
			near(t, "sigma_obs", got.SigmaObs, trueSiler.SigmaObs, 0.004)
			near(t, "sigma", got.Sigma, trueSiler.Sigma, 0.005)
			near(t, "rho_age", got.RhoAge, trueSiler.RhoAge, 0.08)
			near(t, "rho_time", got.RhoTime, trueSiler.RhoTime, 0.05)
			if c.regions > 1 {
				near(t, "rho_loc", got.RhoLoc, trueSiler.RhoLoc, 0.12)
			}
			near(t, "coverage", must(Evaluate(data, result.Rates, result.HeldOut(data)))(t)[0].Coverage95, 0.95, 0.04)
			options.Parameters = map[string]SilerParameters{"Frauen": trueSiler}
			if atTruth := must(Fit(t.Context(), data, options))(t).Siler[0].NLL; result.Siler[0].NLL > atTruth {
				t.Errorf("the fit's nll %v is above the %v of the true parameters", result.Siler[0].NLL, atTruth)
			}
		})
	}
}

func TestSilerFitsWhatItWasNotMadeFor(t *testing.T) {
	t.Parallel()
	small := world{3, 12, abridged()}
	for name, c := range map[string]struct {
		cells []Cell
		rmse  float64
	}{
		"no noise": {small.cells(func(_, a, t int) float64 {
			return trueCurve.Rate(small.ages[a].Midpoint()) * math.Exp(-0.02*float64(t))
		}), 0.002},
		"constant": {small.cells(func(int, int, int) float64 { return 0.01 }), 0.002},
		"old ages": {world{1, 20, singleAges(55, 89)}.counted(1e5, 1), 0.04},
		"children": {world{2, 20, singleAges(0, 9)}.counted(1e6, 1), 0.09},
		"shortest": {world{1, LeastYears + 3, abridged()}.counted(1e6, 1), 0.05},
		"zeros":    {small.counted(2000, 1), 0.45},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data := must(NewData(c.cells))(t)
			result := must(Fit(t.Context(), data, Options{Model: Siler, FitTo: slices.Max(data.Years()) - 3}))(t)
			near(t, "RMSE", must(Evaluate(data, result.Rates, result.HeldOut(data)))(t)[0].RMSE, 0, c.rmse)
		})
	}
}

func TestSilerSaysWhenItDidNotConverge(t *testing.T) {
	t.Parallel()
	data := must(NewData(world{2, 10, abridged()}.siler(trueSiler, 3)))(t)
	if _, _, err := newSearch(newSurface(data, "Frauen", Period{2000, 2009}, nil)).run(t.Context(), 1); !errors.Is(err, ErrNotConverged) {
		t.Errorf("a search of one step ended with %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Fit(ctx, data, Options{Model: Siler}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled fit ended with %v", err)
	}
}

func TestForecastsIgnoreHeldOutYearsOrderAndCores(t *testing.T) {
	w := world{4, 12, abridged()}
	cells := thin(w.siler(trueSiler, 4), 0.02)
	past := slices.DeleteFunc(slices.Clone(cells), func(c Cell) bool { return c.Year > 2008 })
	slices.Reverse(past)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, model := range []Model{Ensemble, Gompertz, ClassicSiler} {
		options := Options{Model: model, FitTo: 2008, ForecastTo: 2011, Neighbours: w.neighbours()}
		runtime.GOMAXPROCS(4)
		want := MarshalCSV(fit(t, cells, options).Rates)
		if runtime.GOMAXPROCS(1); !bytes.Equal(MarshalCSV(fit(t, past, options).Rates), want) {
			t.Errorf("%s gave other bytes", model)
		}
	}
}

func BenchmarkSilerOnOtherGrids(b *testing.B) {
	states := world{49, 16, abridged()}
	for _, c := range []struct {
		name  string
		cells []Cell
	}{
		{"5 per cent missing", thin(states.siler(trueSiler, 1), 0.05)},
		{"30 per cent missing", thin(states.siler(trueSiler, 1), 0.3)},
		{"111 ages in 70 years", world{1, 70, singleAges(0, 110)}.counted(5e4, 1)},
		{"111 ages in 270 years", world{1, 270, singleAges(0, 110)}.counted(5e4, 1)},
		{"400 regions", world{400, 20, abridged()}.counted(1e4, 1)},
	} {
		b.Run(c.name, func(b *testing.B) {
			seconds := 0.0
			for b.Loop() {
				seconds += sharedtest.CPUSeconds(func() { fit(b, c.cells, Options{Model: Siler, Neighbours: states.neighbours()}) })
			}
			b.ReportMetric(seconds/float64(b.N), "cpu-s/op")
		})
	}
}
