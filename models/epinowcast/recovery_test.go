package epinowcast_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/epinowcast"
	"github.com/nowcasthub/nowcasthub/truth"
)

const maxDelay, history, ahead = 8, 35, 3

// A world is drawn from the model's own priors, by formulas written here afresh. Over many worlds, a correct posterior's
// intervals hold the truth at exactly their nominal rate.
type world struct {
	model  epinowcast.Model
	random *rand.Rand
	// known has the true values of parameters, and of the newest Rt that the data can show.
	known map[string]float64
	// undated has each date's cases that lost their reference date.
	undated [history + ahead]float64
}

var narrowPriors = epinowcast.Priors{
	Meanlog: epinowcast.Prior{Mean: 0.7, SD: 0.2}, Sdlog: epinowcast.Prior{Mean: 1, SD: 0.15}, Hazard: epinowcast.Prior{Mean: -0.8, SD: 0.3},
	Missing: epinowcast.Prior{Mean: -1, SD: 0.3}, EffectSD: epinowcast.Prior{SD: 0.3}, ExpectationSD: epinowcast.Prior{SD: 0.06},
	Dispersion: epinowcast.Prior{Mean: 0.2, SD: 0.05}, LogRt: epinowcast.Prior{SD: 0.05},
}

func (w *world) draw(name string, prior epinowcast.Prior, positive bool) float64 {
	for {
		if w.known[name] = prior.Mean + prior.SD*w.random.NormFloat64(); !positive || w.known[name] > 0 {
			return w.known[name]
		}
	}
}

// hazardOdds returns those of each delay but the last.
func (w *world) hazardOdds() (odds [maxDelay]float64) {
	if w.model.Distribution == epinowcast.NoDistribution {
		logOdds, sd := w.draw("hazard_intercept", narrowPriors.Hazard, false), w.draw("hazard_delay_sd", narrowPriors.EffectSD, true)
		for d := range odds {
			odds[d], logOdds = math.Exp(logOdds), logOdds+sd*w.random.NormFloat64()
		}
		return odds
	}
	mu, sigma := w.draw("meanlog_intercept", narrowPriors.Meanlog, false), w.draw("sdlog_intercept", narrowPriors.Sdlog, true)
	cdf := distuv.LogNormal{Mu: mu, Sigma: sigma}.CDF
	switch w.model.Distribution {
	case epinowcast.Gamma:
		cdf = distuv.Gamma{Alpha: math.Exp(mu), Beta: sigma}.CDF
	case epinowcast.LogLogistic:
		cdf = func(x float64) float64 { return 1 / (1 + math.Pow(x/math.Exp(mu), -sigma)) }
	}
	for d := range odds {
		odds[d] = (cdf(float64(d+1)) - cdf(float64(d))) / (cdf(maxDelay+1) - cdf(float64(d+1)))
	}
	return odds
}

const rtRow = history - 4

func (w *world) expectedCounts() (expected []float64) {
	sd, walk := w.draw("expectation_day_sd", narrowPriors.ExpectationSD, true), 0.0
	if w.model.GenerationTime == nil {
		for range history + ahead {
			expected, walk = append(expected, 200*math.Exp(walk)), walk+sd*w.random.NormFloat64()
		}
		return expected
	}
	// The generation time is 1 to 4 days, and the latent delay 0 or 1, all with equal weights.
	walk = w.draw("expectation_intercept", narrowPriors.LogRt, false)
	growth := 0.1 * w.random.NormFloat64()
	infections := []float64{200 * math.Exp(-3*growth), 200 * math.Exp(-2*growth), 200 * math.Exp(-growth), 200}
	for row := -1; row < history+ahead; row++ {
		n := len(infections)
		if infections = append(infections, math.Exp(walk)*stats.Mean(infections[n-4:])); row >= 0 {
			expected = append(expected, stats.Mean(infections[n-1:]))
		}
		if row == rtRow {
			w.known["rt"] = math.Exp(walk)
		}
		walk += sd * w.random.NormFloat64()
	}
	return expected
}

func (w *world) simulate(t testing.TB) *truth.Counts {
	t.Helper()
	odds, expected, size, share := w.hazardOdds(), w.expectedCounts(), math.Inf(1), 0.0
	if !w.model.Poisson {
		size = math.Pow(w.draw("inverse_sqrt_phi", narrowPriors.Dispersion, true), -2)
	}
	if w.model.Impute {
		share = 1 / (1 + math.Exp(-w.draw("missing_intercept", narrowPriors.Missing, false)))
	}
	var effects [7]float64
	sd := w.draw("report_day_of_week_sd", narrowPriors.EffectSD, true)
	for weekday := range effects {
		effects[weekday] = sd * w.random.NormFloat64()
	}
	w.known["report_day_of_week[monday]"] = effects[time.Monday]
	b := truth.NewBuilder()
	for row, mean := range expected {
		reference, waiting := modeltest.Start+calendar.Date(row), 0.0
		for d := range maxDelay + 1 {
			reported, due := reference+calendar.Date(d), mean
			if d < maxDelay {
				due /= 1 + 1/(odds[d]*math.Exp(effects[reported.Weekday()]))
			}
			if mean, waiting = mean-due, waiting+due; d == maxDelay || !slices.Contains(w.model.NoReports, reported.Weekday()) {
				b.Add(truth.Stratum{}, reference, w.published(reported), stats.NegativeBinomial{Mean: waiting * (1 - share), Size: size}.Rand(w.random))
				lost := stats.Poisson(w.random, waiting*share)
				b.AddUndated(truth.Stratum{}, reported, lost)
				w.undated[row], waiting = w.undated[row]+lost, 0
			}
		}
	}
	counts, err := b.Counts(calendar.Daily)
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

func (w *world) published(date calendar.Date) calendar.Date {
	if slices.Contains(w.model.NoReports, date.Weekday()) {
		return date + 1
	}
	return date
}

type coverage struct{ held, n float64 }

func (c *coverage) add(lower, value, upper float64) {
	if c.n++; lower <= value && value <= upper {
		c.held++
	}
}

// check allows three and a half binomial standard errors around 90%.
func (c coverage) check(t testing.TB, what string) {
	t.Helper()
	if t.Logf("%s: %.0f%% of %v", what, 100*c.held/c.n, c.n); !(math.Abs(c.held/c.n-0.9) < 3.5*math.Sqrt(0.09/c.n)) {
		t.Errorf("the 90%% intervals of %s hold %v of %v", what, c.held, c.n)
	}
}

func (w *world) fit(t testing.TB, covered map[string]*coverage) {
	t.Helper()
	counts := w.simulate(t)
	request := modeltest.Request(counts, history-1)
	request.Horizons, request.Levels, request.Window, request.Describe = []int{0, ahead}, []float64{0.05, 0.95}, 3, true
	request.Maturity = maxDelay + 1
	result := run(t, w.model, request)
	add := func(name string, lower, value, upper float64) {
		if covered[name] == nil {
			covered[name] = &coverage{}
		}
		covered[name].add(lower, value, upper)
	}
	for h, name := range []string{"nowcasts", "forecasts"} {
		end, q := history-1+request.Horizons[h], result.Strata[0].Estimates[h].Quantiles
		add(name, q[0], counts.Sum(truth.Stratum{}, request.End(request.Horizons[h]), 3)+w.undated[end]+w.undated[end-1]+w.undated[end-2], q[1])
	}
	fit := result.Fits[0]
	for name, value := range w.known {
		if name == "rt" {
			s := fit.Curves[slices.IndexFunc(fit.Curves, func(c models.Curve) bool { return c.Kind == models.ReproductionCurve })].Points[rtRow]
			add(name, s.Lower, value, s.Upper)
		} else {
			s := parameter(t, fit, name)
			add(name, s.Lower, value, s.Upper)
		}
	}
}

func simulatedModels() map[string]epinowcast.Model {
	all := map[string]epinowcast.Model{
		"lognormal": {}, "gamma": {Distribution: epinowcast.Gamma}, "log-logistic": {Distribution: epinowcast.LogLogistic},
		"no distribution":         {Distribution: epinowcast.NoDistribution},
		"no reports on Thursdays": {NoReports: []time.Weekday{time.Thursday}},
		"missing reference dates": {Impute: true, Poisson: true},
		"renewal":                 {GenerationTime: []float64{1, 1, 1, 1}, LatentDelay: []float64{1, 1}, Observation: "~ 1"},
	}
	for name, m := range all {
		m.MaxDelay, m.History, m.Reference, m.Priors, m.Draws = maxDelay, history, "~ 1", narrowPriors, 300
		all[name] = m
	}
	return all
}

// The Laplace fit answers for what it predicts. Its intervals of single parameters, φ above all, are somewhat narrow.
func TestLaplaceIntervalsHoldTheTruthOfSimulatedData(t *testing.T) {
	if t.Parallel(); testing.Short() {
		t.Skip("hundreds of fits are not short")
	}
	for name, m := range simulatedModels() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for what, c := range coverages(t, m) {
				if what == "nowcasts" || what == "forecasts" || what == "rt" {
					c.check(t, what)
				} else {
					t.Logf("%s: %.0f%%", what, 100*c.held/c.n)
				}
			}
		})
	}
}

// BenchmarkRecoveryByNUTS holds every parameter to the nominal rate. It takes minutes, so it is not a test.
func BenchmarkRecoveryByNUTS(b *testing.B) {
	for name, m := range simulatedModels() {
		m.NUTS, m.Chains, m.Warmup, m.Draws = true, 2, 100, 600
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for what, c := range coverages(b, m) {
					c.check(b, what)
				}
			}
		})
	}
}

func coverages(t testing.TB, m epinowcast.Model) map[string]*coverage {
	t.Helper()
	covered := map[string]*coverage{}
	for seed := range uint64(120) {
		(&world{model: m, random: rand.New(rand.NewPCG(seed, 7)), known: map[string]float64{}}).fit(t, covered)
	}
	return covered
}
