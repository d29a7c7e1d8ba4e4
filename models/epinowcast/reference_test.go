package epinowcast_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/epinowcast"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

var national = truth.NewStratum("DE", "00+")

// referenceModel returns one of the three models that Stan has fitted.
func referenceModel(spec string, nuts bool) epinowcast.Model {
	m := epinowcast.Model{MaxDelay: 39, History: 41, WeekStart: new(time.Saturday), Reference: "~ 1", Report: "~ (1 | day_of_week)", NUTS: nuts}
	switch spec {
	case "fixed":
		m.Report = "~ 1"
	case "hub":
		m.Reference = "~ 1 + (1 | day_of_week) + rw(week)"
	}
	return m
}

// germanRequest asks for all 23 strata on the date of the reference fits.
func germanRequest(t testing.TB) models.Request {
	t.Helper()
	counts, err := truth.Read("reports", sharedtest.Read(t, "germany/reports-long.csv.gz"))
	if err != nil {
		t.Fatal(err)
	}
	request := models.NewRequest(submissions.DefaultSpec(counts), counts, calendar.New(2022, time.March, 17))
	request.Seed, request.Describe = 1, true
	return request
}

func run(t testing.TB, m epinowcast.Model, request models.Request) *models.Result {
	t.Helper()
	result, err := models.Run(t.Context(), m, request)
	if err != nil {
		t.Fatal(err)
	}
	for _, nowcast := range result.Strata {
		if nowcast.Withheld != "" {
			t.Fatalf("%s: %s", nowcast.Stratum, nowcast.Withheld)
		}
	}
	return result
}

// quantileError is the largest difference of any quantile, less one count, over the width of the reference's 95% interval.
func quantileError(got, want []models.Estimate) (worst float64) {
	for h, reference := range want {
		for i, quantile := range reference.Quantiles {
			worst = max(worst, (math.Abs(got[h].Quantiles[i]-quantile)-1)/max(reference.Quantiles[6]-reference.Quantiles[0], 1))
		}
	}
	return worst
}

func stanEstimates(t *testing.T, spec string, request models.Request) []models.Estimate {
	t.Helper()
	estimates := make([]models.Estimate, len(request.Horizons))
	for _, row := range sharedtest.Rows(t, "germany/expected/epinowcast-quantiles.csv") {
		if end, _ := calendar.Parse(row["target_end_date"]); row["spec"] == spec {
			h := slices.Index(request.Horizons, int(end-request.Truth.Date()))
			estimates[h].Quantiles = append(estimates[h].Quantiles, row.Number("value"))
		}
	}
	return estimates
}

func parameter(t testing.TB, fit models.Fit, name string) models.Summary {
	t.Helper()
	i := slices.IndexFunc(fit.Parameters, func(s models.Summary) bool { return s.Name == name })
	if i < 0 {
		t.Fatalf("there is no parameter %s", name)
	}
	return fit.Parameters[i]
}

func TestNUTSMatchesStan(t *testing.T) {
	t.Parallel()
	request := germanRequest(t)
	request.Strata = []truth.Stratum{national}
	for _, spec := range []string{"fixed", "dow", "hub"} {
		result := run(t, referenceModel(spec, true), request)
		fit, worst := result.Fits[0], 0.0
		for _, row := range sharedtest.Rows(t, "germany/expected/epinowcast-parameters.csv") {
			name := strings.Replace(row["parameter"], "expectation_step", "expectation_day", 1)
			if weekday, is := strings.CutPrefix(name, "report_"); is && strings.HasSuffix(name, "day") {
				name = "report_day_of_week[" + weekday + "]"
			}
			if row["spec"] == spec {
				worst = max(worst, math.Abs(parameter(t, fit, name).Mean-row.Number("mean"))/row.Number("sd"))
			}
		}
		off := quantileError(result.Strata[0].Estimates, stanEstimates(t, spec, request))
		t.Logf("%s: quantiles off by %.1f%%, parameters by %.2f sd; %+v", spec, 100*off, worst, fit.Diagnostics)
		if d := fit.Diagnostics; !(off <= 0.12 && worst <= 0.25 && d.RHat < 1.02 && min(d.BulkESS, d.TailESS) >= 350) {
			t.Fail()
		}
	}
}

func TestLaplaceIsCloseToStan(t *testing.T) {
	t.Parallel()
	request := germanRequest(t)
	request.Strata = []truth.Stratum{national}
	for _, spec := range []string{"fixed", "dow", "hub"} {
		result := run(t, referenceModel(spec, false), request)
		off := quantileError(result.Strata[0].Estimates, stanEstimates(t, spec, request))
		if t.Logf("%s: quantiles off by %.1f%%; %+v", spec, 100*off, result.Fits[0].Diagnostics); off > 0.25 || result.Fits[0].Diagnostics.Method != "laplace" {
			t.Fail()
		}
	}
}

// BenchmarkAllStrata runs NUTS on all 23.
func TestSparseGermanStrataConvergeAndLaplaceAgrees(t *testing.T) {
	if t.Parallel(); testing.Short() {
		t.Skip("several runs of NUTS are not short")
	}
	request := germanRequest(t)
	request.Strata = []truth.Stratum{truth.NewStratum("DE-HB", "00+"), truth.NewStratum("DE-SL", "00+"), truth.NewStratum("DE", "00-04")}
	exact, quick := run(t, referenceModel("hub", true), request), run(t, referenceModel("hub", false), request)
	for i, stratum := range request.Strata {
		off := quantileError(quick.Strata[i].Estimates, exact.Strata[i].Estimates)
		t.Logf("%s: Laplace off by %.1f%%, %d dropped; %+v", stratum, 100*off, quick.Fits[i].Diagnostics.Dropped, exact.Fits[i].Diagnostics)
		if off > 0.25 || quick.Fits[i].Diagnostics.Method != "laplace" {
			t.Errorf("%s: %+v", stratum, quick.Fits[i].Diagnostics)
		}
	}
}

func jointAges(t testing.TB, n int, nuts bool) (epinowcast.Model, models.Request) {
	t.Helper()
	request, m := germanRequest(t), referenceModel("hub", nuts)
	request.Strata = request.Truth.Parts(national, 1)[:n]
	m.Joint, m.Reference = true, `~ 1 + (1 | age_group) + (1 | day_of_week) + rw(week, by = age_group, type = "dependent")`
	return m, request
}

func TestTheAgeGroupsConvergeJointly(t *testing.T) {
	if t.Parallel(); testing.Short() {
		t.Skip("a joint run of NUTS is not short")
	}
	m, request := jointAges(t, 6, true)
	exact := run(t, m, request)
	m.NUTS = false
	quick := run(t, m, request)
	t.Logf("%+v\n%+v", exact.Fits[0].Diagnostics, quick.Fits[0].Diagnostics)
	for i, stratum := range request.Strata {
		if off := quantileError(quick.Strata[i].Estimates, exact.Strata[i].Estimates); off > 0.25 {
			t.Errorf("%s: Laplace is off by %.1f%%", stratum, 100*off)
		}
	}
}
