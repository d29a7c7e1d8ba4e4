package mortality

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
)

type nearAndFar struct{ Near, Far float64 }

type expectedSiler struct {
	Parameters SilerParameters
	NLL        float64
	RMSE       nearAndFar
}

type expectedSex struct {
	Cells struct{ Fit, Near, Far int }
	RMSE  struct {
		LeeCarter nearAndFar `json:"lee_carter"`
	}
	California  LeeCarterFit  `json:"lee_carter_example"`
	TimeSD      float64       `json:"time_sd"`
	Author      expectedSiler `json:"siler_author_code"`
	Independent expectedSiler `json:"siler_independent_best"`
	CAR         expectedSiler `json:"siler_car_best"`
}

type expected struct {
	Male, Female expectedSex
	England      struct {
		LeeCarterFit
		RMSE float64 `json:"rmse_2009_2011"`
	} `json:"england_wales_males"`
}

func (e expected) bySex() map[string]expectedSex {
	return map[string]expectedSex{"male": e.Male, "female": e.Female}
}

// must(f())(t) is f's result, or ends the test.
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

func unitedStates(t testing.TB) (*Data, []Neighbours, expected) {
	t.Helper()
	data := must(Read("rates.csv", sharedtest.Read(t, "mortality/us_states_rates.csv")))(t)
	neighbours := must(ReadAdjacency("adjacency.csv", sharedtest.Read(t, "mortality/us_states_adjacency.csv"), data))(t)
	var want expected
	if err := json.Unmarshal(sharedtest.Read(t, "mortality/expected.json"), &want); err != nil {
		t.Fatal(err)
	}
	return data, neighbours, want
}

func medians(table *submissions.Table) map[string]float64 {
	values := map[string]float64{}
	for i := range table.Len() {
		values[strings.Join(table.Forecast(i).Tasks(), "|")+"|"], _ = table.Forecast(i).Value(submissions.QuantileAt(0.5))
	}
	return values
}

func checkForecasts(t *testing.T, result *Result, column string, tolerance float64) {
	t.Helper()
	got := medians(result.Rates)
	for _, row := range sharedtest.Rows(t, "mortality/expected_forecasts.csv") {
		key := row.Key(taskColumns...)
		if near(t, column+" "+key, math.Log(got[key]), row.Number(column), tolerance); t.Failed() {
			t.FailNow()
		}
	}
}

func checkRMSE(t *testing.T, data *Data, result *Result, want expected, of func(expectedSex) nearAndFar, tolerance float64) {
	t.Helper()
	evaluations := must(Evaluate(data, result.Rates, result.HeldOut(data)[1:]))(t)
	if len(evaluations) != 4 {
		t.Fatalf("%d evaluations, want two periods for each sex", len(evaluations))
	}
	for _, e := range evaluations {
		sex := want.bySex()[e.Sex]
		rmse, cells := of(sex).Near, sex.Cells.Near
		if e.Period == (Period{2013, 2015}) {
			rmse, cells = of(sex).Far, sex.Cells.Far
		}
		near(t, "RMSE of "+e.Sex+" in "+e.Period.String(), e.RMSE, rmse, tolerance)
		near(t, "cells", float64(e.N), float64(cells), 0)
	}
}

func checkLeeCarter(t *testing.T, got, want LeeCarterFit) {
	t.Helper()
	for name, pair := range map[string][2][]float64{"a": {got.A, want.A}, "b": {got.B, want.B}, "k": {got.K, want.K}} {
		for i := range max(len(pair[0]), len(pair[1])) {
			near(t, name, pair[0][i], pair[1][i], 1e-8)
		}
	}
	near(t, "drift", got.Drift, want.Drift, 1e-8)
	near(t, "sigma", got.SigmaRW, want.SigmaRW, 1e-8)
	near(t, "variance explained", got.VarianceExplained, want.VarianceExplained, 1e-8)
}

func TestLeeCarterOfUnitedStates(t *testing.T) {
	t.Parallel()
	data, _, want := unitedStates(t)
	result := must(Fit(t.Context(), data, Options{Model: LeeCarter, FitTo: 2005}))(t)
	checkForecasts(t, result, "lee_carter", 1e-8)
	checkRMSE(t, data, result, want, func(s expectedSex) nearAndFar { return s.RMSE.LeeCarter }, 1e-8)
	for _, fit := range result.LeeCarter {
		if fit.Region == "CA" {
			checkLeeCarter(t, fit, want.bySex()[fit.Sex].California)
		}
	}
}

func TestLeeCarterOfEnglandAndWales(t *testing.T) {
	t.Parallel()
	_, _, want := unitedStates(t)
	data := must(Read("england.csv", sharedtest.Read(t, "mortality/england_wales_males.csv")))(t)
	result := must(Fit(t.Context(), data, Options{Model: LeeCarter, FitTo: 2005}))(t)
	checkLeeCarter(t, result.LeeCarter[0], want.England.LeeCarterFit)
	near(t, "RMSE", must(Evaluate(data, result.Rates, []Period{{2009, 2011}}))(t)[0].RMSE, want.England.RMSE, 1e-8)
}

func TestSilerAtGivenParameters(t *testing.T) {
	t.Parallel()
	data, neighbours, want := unitedStates(t)
	for column, of := range map[string]func(expectedSex) expectedSiler{
		"siler_author_code":      func(s expectedSex) expectedSiler { return s.Author },
		"siler_independent_best": func(s expectedSex) expectedSiler { return s.Independent },
		"siler_car_best":         func(s expectedSex) expectedSiler { return s.CAR },
	} {
		given := map[string]SilerParameters{}
		for name, sex := range want.bySex() {
			p := of(sex).Parameters
			p.TimeCentre, p.TimeSD = 2002.5, sex.TimeSD
			given[name] = p
		}
		result := must(Fit(t.Context(), data, Options{Model: Siler, FitTo: 2005, Neighbours: neighbours, Parameters: given}))(t)
		for _, fit := range result.Siler {
			near(t, column+" nll of "+fit.Sex, fit.NLL, of(want.bySex()[fit.Sex]).NLL, 1e-5)
			near(t, "cells", float64(fit.Cells), float64(want.bySex()[fit.Sex].Cells.Fit), 0)
		}
		checkRMSE(t, data, result, want, func(s expectedSex) nearAndFar { return of(s).RMSE }, 1e-5)
		if column != "siler_author_code" {
			checkForecasts(t, result, column, 1e-5)
		}
	}
}

func TestSilerFindsTheBestOptimum(t *testing.T) {
	t.Parallel()
	data, neighbours, want := unitedStates(t)
	for _, c := range []struct {
		neighbours []Neighbours
		of         func(expectedSex) expectedSiler
	}{
		{neighbours, func(s expectedSex) expectedSiler { return s.CAR }},
		{nil, func(s expectedSex) expectedSiler { return s.Independent }},
	} {
		result := must(Fit(t.Context(), data, Options{Model: Siler, FitTo: 2005, Neighbours: c.neighbours}))(t)
		for _, fit := range result.Siler {
			near(t, "nll of "+fit.Sex, fit.NLL, c.of(want.bySex()[fit.Sex]).NLL, 0.001)
		}
		checkRMSE(t, data, result, want, func(s expectedSex) nearAndFar { return c.of(s).RMSE }, 0.001)
	}
}

func BenchmarkSiler(b *testing.B) {
	all, neighbours, _ := unitedStates(b)
	for _, sex := range all.Sexes() {
		b.Run(sex, func(b *testing.B) {
			data, seconds := must(all.Select(Selection{Sexes: []string{sex}}))(b), 0.0
			for b.Loop() {
				seconds += sharedtest.CPUSeconds(func() {
					must(Fit(b.Context(), data, Options{Model: Siler, FitTo: 2005, Neighbours: neighbours}))(b)
				})
			}
			b.ReportMetric(seconds/float64(b.N), "cpu-s/op")
		})
	}
}

// BenchmarkLifeExpectancyCoverage reports how often the held-out life expectancies at birth fell in their intervals.
func BenchmarkLifeExpectancyCoverage(b *testing.B) {
	data, neighbours, _ := unitedStates(b)
	for b.Loop() {
		result := must(Fit(b.Context(), data, Options{Model: Ensemble, FitTo: 2005, Neighbours: neighbours}))(b)
		for _, r := range append(result.Members, result) {
			var summary scoring.Summary
			for i := range r.LifeExpectancy.Len() {
				if f := r.LifeExpectancy.Forecast(i); f.Task(3) == "0" {
					levels, values := f.Quantiles()
					summary.Add(scoring.Quantiles(levels, values, data.LifeExpectancy(f.Task(0), f.Task(1), must(strconv.Atoi(f.Task(2)))(b), 0)))
				}
			}
			b.ReportMetric(summary.Mean().Coverage50, string(r.Model)+"-50")
			b.ReportMetric(summary.Mean().Coverage95, string(r.Model)+"-95")
			b.ReportMetric(summary.Mean().WIS, string(r.Model)+"-wis")
		}
	}
}
