package scoring_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/scoring"
)

var forecastColumns = []string{"model", "location", "target_type", "forecast_date", "target_end_date", "horizon", "case"}

type forecast struct {
	levels, values []float64
	observed       float64
}

func readForecasts(t *testing.T, name string) map[string]forecast {
	t.Helper()
	rows := sharedtest.Rows(t, name)
	slices.SortStableFunc(rows, func(a, b sharedtest.Row) int {
		return slices.Compare([]float64{a.Number("quantile_level")}, []float64{b.Number("quantile_level")})
	})
	forecasts := map[string]forecast{}
	for _, row := range rows {
		f := forecasts[row.Key(forecastColumns...)]
		forecasts[row.Key(forecastColumns...)] = forecast{
			append(f.levels, row.Number("quantile_level")), append(f.values, row.Number("predicted")), row.Number("observed"),
		}
	}
	return forecasts
}

func pinball(f forecast) (loss float64) {
	for i, level := range f.levels {
		loss += 2 * max(level*(f.observed-f.values[i]), (level-1)*(f.observed-f.values[i]))
	}
	return loss / float64(len(f.levels))
}

func byName(s scoring.Score) map[string]float64 {
	return map[string]float64{
		"wis": s.WIS, "dispersion": s.Dispersion, "overprediction": s.Overprediction, "underprediction": s.Underprediction,
		"ae_median": s.AEMedian, "bias": s.Bias, "interval_coverage_50": s.Coverage50, "interval_coverage_95": s.Coverage95,
	}
}

func compare(t *testing.T, got map[string]float64, want sharedtest.Row) {
	t.Helper()
	for column, value := range got {
		if !sharedtest.Close(value, want.Number(column), 1e-9) && (want[column] != "NA" || !math.IsNaN(value)) {
			t.Errorf("%s %s = %v, want %s", want.Key(forecastColumns...), column, value, want[column])
		}
	}
}

func TestQuantileScoresMatchScoringutils(t *testing.T) {
	for _, c := range []struct {
		folder, expected string
		scale            scoring.Scale
	}{
		{"scoring/quantile/", "expected-scores.csv", scoring.Natural},
		{"scoring/quantile/", "expected-scores-log.csv", scoring.Log},
		{"scoring/edge/", "expected-scores.csv", scoring.Natural},
	} {
		forecasts := readForecasts(t, c.folder+"input.csv")
		for _, want := range sharedtest.Rows(t, c.folder+c.expected) {
			f := forecasts[want.Key(forecastColumns...)]
			got := byName(c.scale.Quantiles(f.levels, f.values, f.observed))
			if want["interval_coverage_90"] != "" {
				got["interval_coverage_90"] = scoring.Coverage(f.levels, f.values, f.observed, 0.9)
			}
			if want["wis"] == "NA" { // scoringutils declines; the pinball loss is still defined
				if !sharedtest.Close(got["wis"], pinball(f), 1e-9) {
					t.Errorf("%s: WIS %v, pinball loss %v", want["case"], got["wis"], pinball(f))
				}
				for _, column := range []string{"wis", "dispersion", "overprediction", "underprediction", "bias"} {
					if want[column] == "NA" {
						delete(got, column)
					}
				}
			}
			compare(t, got, want)
		}
	}
}

func TestGroupMeansMatchScoringutils(t *testing.T) {
	forecasts := readForecasts(t, "scoring/quantile/input.csv")
	var halves [2]scoring.Groups
	for i, row := range sharedtest.Rows(t, "scoring/quantile/expected-scores.csv") {
		f := forecasts[row.Key(forecastColumns...)]
		halves[i%2].Of(row["model"], row["target_type"]).Add(scoring.Quantiles(f.levels, f.values, f.observed))
	}
	halves[0].Merge(&halves[1])
	for _, want := range sharedtest.Rows(t, "scoring/quantile/expected-summary.csv") {
		compare(t, byName(halves[0].Of(want["model"], want["target_type"]).Mean()), want)
	}
}

func TestSampleScoresMatchScoringutils(t *testing.T) {
	for _, kind := range []string{"continuous", "discrete"} {
		forecasts := readForecasts(t, "scoring/sample/input-"+kind+".csv")
		for _, want := range sharedtest.Rows(t, "scoring/sample/expected-scores-"+kind+".csv") {
			f := forecasts[want.Key(forecastColumns...)]
			s := scoring.Samples(f.values, f.observed)
			compare(t, map[string]float64{
				"crps": s.CRPS, "dispersion": s.Dispersion, "overprediction": s.Overprediction,
				"underprediction": s.Underprediction, "ae_median": s.AEMedian, "se_mean": s.SEMean, "bias": s.Bias,
			}, want)
		}
	}
}

func TestWISIsThePinballLossForAnyLevels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		f := forecast{observed: 20 * random.Float64()}
		for _, level := range []float64{0, 0.025, 0.1, 0.3, 0.5, 0.6, 0.9, 0.975, 1} {
			if len(f.levels) == 0 && level == 1 || random.IntN(3) > 0 {
				f.levels, f.values = append(f.levels, level), append(f.values, 20*level+3*random.NormFloat64())
			}
		}
		if s := scoring.Quantiles(f.levels, f.values, f.observed); !sharedtest.Close(s.WIS, pinball(f), 1e-10) {
			t.Fatalf("%+v: WIS %v, pinball loss %v", f, s.WIS, pinball(f))
		}
	}
}

func TestGroupsSortNumbersAsNumbers(t *testing.T) {
	var groups scoring.Groups
	for _, value := range []string{"b", "-1", "a", "-10", "0", "-2"} {
		groups.Of(value)
	}
	var got []string
	for _, group := range groups.Sorted() {
		got = append(got, group.Values[0])
	}
	if want := []string{"-10", "-2", "-1", "0", "a", "b"}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
