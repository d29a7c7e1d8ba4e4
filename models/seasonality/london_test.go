package seasonality_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

type expectedModel struct {
	seasonality.Estimate
	Draws seasonality.Estimate `json:"monte_carlo_100000"`
}

type expectedPair struct{ Unadjusted, Adjusted expectedModel }

type expectedLondon struct {
	Spline, Cosinor expectedPair
	Change          seasonality.Change
	Basis           struct {
		Knots    []float64 `json:"temperature_knots"`
		LagKnots []float64 `json:"lag_knots"`
	}
}

func analyseLondon(t testing.TB, kind seasonality.Kind) *seasonality.Result {
	t.Helper()
	columns := seasonality.Columns{Count: "deaths", Drivers: []string{"tmean"}}
	series, err := seasonality.Read("london.csv", sharedtest.Read(t, "seasonality/london.csv"), columns)
	if err != nil {
		t.Fatal(err)
	}
	return analyse(t, series, seasonality.Options{Basis: seasonality.Basis{Kind: kind}, Seed: 1})
}

func analyse(t testing.TB, series seasonality.Series, options seasonality.Options) *seasonality.Result {
	t.Helper()
	result, err := seasonality.Analyse(t.Context(), series, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func checkClose(t *testing.T, name string, got, want []float64) {
	t.Helper()
	for i := range max(len(got), len(want)) {
		if !sharedtest.Close(got[i], want[i], 1e-6) {
			t.Fatalf("%s: %v, want %v", name, got, want)
		}
	}
}

func checkWithin(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: %v, want %v ± %v", name, got, want, tolerance)
	}
}

func checkDay(t *testing.T, name string, got, want, tolerance int) {
	t.Helper()
	if apart := max(got-want, want-got); min(apart, seasonality.Days-apart) > tolerance {
		t.Errorf("%s: day %d, want %d ± %d", name, got, want, tolerance)
	}
}

func figures(s seasonality.Summary) []float64 {
	return []float64{
		float64(s.Peak), float64(s.Trough), s.PTR, s.PTRCI[0], s.PTRCI[1], s.LogPTR, s.SELogPTR, s.AF,
		float64(s.N), float64(s.Rank), s.Deviance, s.Dispersion, s.LogLikelihood, s.QAIC,
	}
}

func checkModel(t *testing.T, name string, got *seasonality.Estimate, want expectedModel) {
	t.Helper()
	checkClose(t, name, figures(got.Summary), figures(want.Summary))
	checkClose(t, name+" coefficients", got.Coefficients, want.Coefficients)
	for j := range want.Covariance {
		checkClose(t, name+" covariance", got.Covariance[j], want.Covariance[j])
	}
	for end := range 2 {
		checkDay(t, name+" peak interval", got.PeakCI[end], want.Draws.PeakCI[end], 2)
		checkDay(t, name+" trough interval", got.TroughCI[end], want.Draws.TroughCI[end], 2)
		checkWithin(t, name+" AF interval", got.AFCI[end], want.Draws.AFCI[end], 0.002)
	}
	for day, row := range sharedtest.Rows(t, "seasonality/expected_curves.csv") {
		risk := got.Curve[day]
		checkClose(t, name+" on day "+row["doy"], []float64{risk.RR, risk.SELogRR}, []float64{row.Number(name + "_rr"), row.Number(name + "_se_log_rr")})
	}
}

func TestLondon(t *testing.T) {
	t.Parallel()
	var want expectedLondon
	if err := json.Unmarshal(sharedtest.Read(t, "seasonality/expected.json"), &want); err != nil {
		t.Fatal(err)
	}
	// The authors' cosinor has six weekday terms that the strata already hold, and their qAIC counts them. Ours counts the rank.
	for _, model := range []*expectedModel{&want.Cosinor.Unadjusted, &want.Cosinor.Adjusted} {
		model.QAIC -= 2 * 6 * model.Dispersion
	}
	spline, cosinor := analyseLondon(t, seasonality.Spline), analyseLondon(t, seasonality.Cosinor)
	checkModel(t, "spline_unadjusted", spline.Unadjusted, want.Spline.Unadjusted)
	checkModel(t, "spline_adjusted", spline.Adjusted, want.Spline.Adjusted)
	checkModel(t, "cosinor_unadjusted", cosinor.Unadjusted, want.Cosinor.Unadjusted)
	checkModel(t, "cosinor_adjusted", cosinor.Adjusted, want.Cosinor.Adjusted)
	checkClose(t, "cosinor among the bases", figures(*spline.Bases[1].Adjusted), figures(want.Cosinor.Adjusted.Summary))
	checkClose(t, "4 df in the sensitivity table", figures(*cosinor.Sensitivity[1].Unadjusted), figures(want.Spline.Unadjusted.Summary))
	checkClose(t, "knots", spline.Drivers[0].Knots[1:4], want.Basis.Knots)
	checkClose(t, "lag knots", spline.Drivers[0].LagKnots[1:4], want.Basis.LagKnots)

	change := spline.Change
	checkClose(t, "change", append(change.LogPTRCI[:], change.LogPTR, change.AF), append(want.Change.LogPTRCI[:], want.Change.LogPTR, want.Change.AF))
	for end := range 2 {
		checkWithin(t, "interval of the change in AF", change.AFCI[end], want.Change.AFCI[end], 0.002)
	}
	if len(spline.Warnings)+len(cosinor.Warnings) > 0 || change.Peak != -8 || change.Trough != -1 {
		t.Errorf("warnings %v and %v, change %+v", spline.Warnings, cosinor.Warnings, change)
	}
	curve := spline.Bases[1].Basis.Curve(spline.Bases[1].Adjusted.Coefficients)
	for day, row := range sharedtest.Rows(t, "seasonality/expected_curves.csv") {
		checkWithin(t, "the cosinor's curve on day "+row["doy"], curve[day], row.Number("cosinor_adjusted_rr"), 1e-6)
		checkWithin(t, "mean count on day "+row["doy"], spline.MeanCounts[day], row.Number("mean_deaths"), 1e-9)
	}
	// The paper's Table 1, but for two SDs that it prints as 34.3 and 3.0. Python's statistics.stdev gives 34.43 and 2.947.
	for i, want := range [][5][2]float64{
		{{165.3, 29.2}, {190.9, 34.4}, {163.3, 20.0}, {149.8, 19.5}, {157.7, 22.6}},
		{{11.7, 5.5}, {6.0, 3.1}, {10.5, 3.7}, {18.0, 2.9}, {12.2, 4.0}},
	} {
		d := spline.Seasons[i]
		for season, got := range d.Columns() {
			checkWithin(t, "mean of "+d.Name, got.Mean, want[season][0], 0.05)
			checkWithin(t, "SD of "+d.Name, got.SD, want[season][1], 0.05)
		}
	}
}

// BenchmarkLondon reads the file and runs the whole analysis, with 5,000 draws and the tables of other bases.
func BenchmarkLondon(b *testing.B) {
	seconds := sharedtest.CPUSeconds(func() {
		for b.Loop() {
			analyseLondon(b, seasonality.Spline)
		}
	})
	b.ReportMetric(seconds/float64(b.N), "cpu-s/op")
}
