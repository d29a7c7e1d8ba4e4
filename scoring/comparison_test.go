package scoring_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/scoring"
)

func TestCoverageMatchesScoringutils(t *testing.T) {
	forecasts := readForecasts(t, "scoring/quantile/input.csv")
	halves := map[string]*[2]scoring.Calibration{}
	for i, row := range sharedtest.Rows(t, "scoring/quantile/expected-scores.csv") {
		key, f := row.Key("model", "target_type"), forecasts[row.Key(forecastColumns...)]
		if halves[key] == nil {
			halves[key] = new([2]scoring.Calibration)
		}
		halves[key][i%2].Add(f.levels, f.values, f.observed)
	}
	for _, pair := range halves {
		pair[0].Merge(pair[1])
	}
	for _, want := range sharedtest.Rows(t, "scoring/quantile/expected-coverage.csv") {
		levels := halves[want.Key("model", "target_type")][0].Levels()
		got := levels[slices.IndexFunc(levels, func(c scoring.LevelCoverage) bool { return c.Level == want.Number("quantile_level") })]
		compare(t, map[string]float64{"quantile_coverage": got.Quantile, "interval_coverage": got.Interval}, want)
	}
}

var exampleModels = []string{"EuroCOVIDhub-baseline", "EuroCOVIDhub-ensemble", "UMass-MechBayes", "epiforecasts-EpiNow2"}

// A contest has the scores of one group, by model and task.
type contest struct {
	tasks  []string
	scores [4][]float64
}

func (c *contest) add(row sharedtest.Row, score float64) {
	task := row.Key(forecastColumns[1:]...)
	if !slices.Contains(c.tasks, task) {
		c.tasks = append(c.tasks, task)
		for m := range c.scores {
			c.scores[m] = append(c.scores[m], math.NaN())
		}
	}
	c.scores[slices.Index(exampleModels, row["model"])][slices.Index(c.tasks, task)] = score
}

func (c *contest) results(a, b int, metric string) map[string]float64 {
	halves := []*scoring.Tournament{scoring.NewTournament(4), scoring.NewTournament(4)}
	for i := range c.tasks {
		halves[i%2].Add([]float64{c.scores[0][i], c.scores[1][i], c.scores[2][i], c.scores[3][i]})
	}
	all := halves[0]
	all.Merge(halves[1])
	got := map[string]float64{
		"mean_scores_ratio": all.Ratio(a, b), "pval": scoring.Wilcoxon(c.scores[a], c.scores[b]), "adj_pval": 1,
		metric + "_relative_skill": all.RelativeSkill(a), metric + "_scaled_relative_skill": all.RelativeSkill(a) / all.RelativeSkill(0),
	}
	var p []float64
	at := -1
	for i := range 4 {
		for j := range i {
			if p = append(p, scoring.Wilcoxon(c.scores[i], c.scores[j])); i == max(a, b) && j == min(a, b) {
				at = len(p) - 1
			}
		}
	}
	if at >= 0 {
		got["adj_pval"] = scoring.Holm(p)[at]
	}
	return got
}

func TestPairwiseComparisonsMatchScoringutils(t *testing.T) {
	forecasts := readForecasts(t, "scoring/quantile/input.csv")
	for _, c := range []struct {
		file, metric string
		scale        scoring.Scale
		by           []string
	}{
		{"wis", "wis", scoring.Natural, []string{"target_type"}},
		{"wis-log", "wis", scoring.Log, []string{"target_type"}},
		{"ae", "ae_median", scoring.Natural, []string{"target_type"}},
		{"wis-by-location", "wis", scoring.Natural, []string{"target_type", "location"}},
	} {
		contests := map[string]*contest{}
		for _, row := range sharedtest.Rows(t, "scoring/quantile/expected-scores.csv") {
			f, group := forecasts[row.Key(forecastColumns...)], row.Key(c.by...)
			if contests[group] == nil {
				contests[group] = &contest{}
			}
			contests[group].add(row, byName(c.scale.Quantiles(f.levels, f.values, f.observed))[c.metric])
		}
		for _, want := range sharedtest.Rows(t, "scoring/quantile/expected-pairwise-"+c.file+".csv") {
			a, b := slices.Index(exampleModels, want["model"]), slices.Index(exampleModels, want["compare_against"])
			for column, got := range contests[want.Key(c.by...)].results(a, b, c.metric) {
				// No floor for tiny values here: p-values go down to 1e-20.
				if !(math.Abs(got/want.Number(column)-1) < 1e-9) {
					t.Errorf("%s: %s against %s: %s = %v, want %s", c.file, want.Key(append(c.by, "model")...), want["compare_against"], column, got, want[column])
				}
			}
		}
	}
}

// Past 2,048 pairs another sort ranks them.
func TestWilcoxonOnManyPairsMatchesTheFormula(t *testing.T) {
	const n = 3000
	a, positiveRanks := make([]float64, n), 0.0
	random := rand.New(rand.NewPCG(3, 4))
	for i, rank := range random.Perm(n) {
		if a[i] = -math.Exp(float64(rank)/10 - 150); random.Float64() < 0.52 {
			a[i], positiveRanks = -a[i], positiveRanks+float64(rank+1)
		}
	}
	z := (math.Abs(positiveRanks-n*(n+1)/4) - 0.5) / math.Sqrt(n*(n+1)*(2*n+1)/24.0)
	if got, want := scoring.Wilcoxon(a, make([]float64, n)), 2*distuv.UnitNormal.CDF(-z); !sharedtest.Close(got, want, 1e-9) {
		t.Errorf("p = %v, want %v", got, want)
	}
}

func TestApproximateCRPS(t *testing.T) {
	// For a uniform distribution on 0 to 1 it is exact: y² - y + 1/3 inside, and |y - 1/2| - 1/6 outside.
	for y, want := range map[float64]float64{0.3: 0.09 - 0.3 + 1.0/3, 2: 1.5 - 1.0/6, -1: 1.5 - 1.0/6} {
		if got := scoring.ApproximateCRPS([]float64{0, 0.5, 1}, []float64{0, 0.5, 1}, y); !sharedtest.Close(got, want, 1e-12) {
			t.Errorf("uniform at %v: %v, want %v", y, got, want)
		}
	}
	levels, normal := []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975}, distuv.UnitNormal
	var values []float64
	for _, level := range levels {
		values = append(values, normal.Quantile(level))
	}
	for y := -4.0; y <= 4; y += 0.25 {
		exact := y*(2*normal.CDF(y)-1) + 2*normal.Prob(y) - 1/math.SqrtPi
		if got := scoring.ApproximateCRPS(levels, values, y); !sharedtest.Close(got, exact, 0.04) {
			t.Errorf("normal at %v: %v, exactly %v", y, got, exact)
		}
	}
}

// correlatedErrors have variance 1: an autoregression, summed over a window as neighbouring rounds' targets are.
func correlatedErrors(random *rand.Rand, n, window int, rho float64) []float64 {
	raw := []float64{random.NormFloat64()}
	for len(raw) < n+window {
		raw = append(raw, rho*raw[len(raw)-1]+math.Sqrt(1-rho*rho)*random.NormFloat64())
	}
	errors := make([]float64, n)
	for i := range errors {
		for _, value := range raw[i : i+window] {
			errors[i] += value / math.Sqrt(float64(window))
		}
	}
	return errors
}

func TestBootstrapIntervalsHoldTheTrueRatio(t *testing.T) {
	const trials, trueRatio = 1000, 1.25
	for _, c := range []struct {
		rounds, window int
		rho            float64
		skewed         bool
	}{
		{160, 1, 0, false}, {160, 1, 0.5, false}, {160, 1, 0.8, false}, {160, 1, 0.9, false}, {160, 7, 0, false}, {160, 28, 0, false},
		{160, 1, 0.8, true}, {60, 1, 0.7, false}, {30, 1, 0.5, false}, {10, 1, 0, false},
		{12, 1, 0.8, true}, {20, 1, 0.8, true}, {30, 1, 0.8, true}, {60, 1, 0.9, true}, {30, 1, 0, false},
	} {
		t.Run(fmt.Sprintf("%+v", c), func(t *testing.T) {
			t.Parallel()
			random, held := rand.New(rand.NewPCG(5, 6)), 0
			for trial := range trials {
				common := correlatedErrors(random, c.rounds, c.window, c.rho)
				// Both models' scores have the same distribution, but for the factor.
				scores := func(factor float64) []float64 {
					own := correlatedErrors(random, c.rounds, c.window, c.rho)
					for i := range own {
						if e := 0.6*common[i] + 0.8*own[i]; c.skewed {
							own[i] = factor * math.Exp(0.7*e)
						} else {
							own[i] = factor * math.Abs(e)
						}
					}
					return own
				}
				interval := scoring.Bootstrap{Draws: 199, Seed: uint64(trial)}.Ratio(scores(trueRatio), scores(1))
				if interval.Lower <= trueRatio && trueRatio <= interval.Upper {
					held++
				}
			}
			share, least := float64(held)/trials, 0.90
			// A known miss: a study that is worth fewer than three independent rounds cannot show its own correlation.
			if float64(c.rounds)*(1-c.rho)/(1+c.rho) < 3 {
				least = 0.80
			}
			if t.Logf("%+v held %.1f%%", c, 100*share); share < least || share > 0.98 {
				t.Errorf("want %.0f to 98%%", 100*least)
			}
		})
	}
}

func ExampleTournament() {
	// The second model skipped the hard day, and so has the lower mean, but it is the worse of the two.
	tournament := scoring.NewTournament(2)
	tournament.Add([]float64{2, 4})
	tournament.Add([]float64{100, math.NaN()})
	fmt.Printf("%.2f %.2f\n", tournament.RelativeSkill(0), tournament.RelativeSkill(1))
	// Output: 0.71 1.41
}
