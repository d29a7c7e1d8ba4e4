package epinowcast

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/latent"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/truth"
)

// variants have every kind of term, distribution and extension among them.
var variants = map[string]Model{
	"default":      {},
	"gamma":        {Distribution: Gamma, Reference: "~ 1 + weekend + rw(week)"},
	"log-logistic": {Distribution: LogLogistic, Poisson: true, Report: "~ day_of_week + rw(week)"},
	"hazard alone": {Distribution: NoDistribution, Hazard: "~ 1 + rw(delay) + (1 | delay_head:day_of_week)", Observation: "~ (1 | day_of_week)"},
	"joint": {
		Joint: true, Reference: "~ location * weekend + (1 + week | location) + rw(week, by = location)",
		Hazard: "~ 0 + (1 | delay_cat)", Missing: "~ 1 + rw(week, by = location, type = 'dependent')",
	},
	"renewal": {Joint: true, GenerationTime: []float64{1, 3, 2}, LatentDelay: []float64{1, 2, 1}},
}

// smallProblem has no reports on Sundays, and cases without a reference date.
func smallProblem(t *testing.T, m Model) *problem {
	t.Helper()
	random, b := rand.New(rand.NewPCG(1, 1)), truth.NewBuilder("location")
	for _, stratum := range []truth.Stratum{truth.NewStratum("a"), truth.NewStratum("b")} {
		for row := range calendar.Date(18) {
			for delay := range min(6, 18-row) {
				if date := modeltest.Start + row + delay; date.Weekday() != time.Sunday {
					b.Add(stratum, date-delay, date, float64(random.IntN(40/int(delay+1))))
					b.AddUndated(stratum, date, float64(random.IntN(3)))
				}
			}
		}
	}
	counts, err := b.Counts(calendar.Daily)
	if err != nil {
		t.Fatal(err)
	}
	request := modeltest.Request(counts, 17)
	request.Horizons, m.MaxDelay = []int{2, 0}, 5
	s, err := m.settle(request)
	if err != nil {
		t.Fatal(err)
	}
	all := []series{newSeries(s, request, request.Strata[0], make([]bool, 18))}
	if m.Joint {
		all = append(all, newSeries(s, request, request.Strata[1], make([]bool, 18)))
	}
	p, err := newProblem(s, request, all)
	if err != nil || !p.hasUndated {
		t.Fatal(err)
	}
	return p
}

func nearStart(p *problem, seed uint64) []float64 {
	point, random := p.start(), rand.New(rand.NewPCG(seed, 1))
	for i := range point {
		point[i] += 0.15 * random.NormFloat64()
	}
	return point
}

// difference returns the central difference of f along one coefficient.
func difference(point []float64, i int, f func([]float64) float64) float64 {
	const step = 1e-5
	above, below := slices.Clone(point), slices.Clone(point)
	above[i], below[i] = point[i]+step, point[i]-step
	return (f(above) - f(below)) / (2 * step)
}

func TestGradientsMatchFiniteDifferencesAndAllocateNothing(t *testing.T) {
	for name, m := range variants {
		p := smallProblem(t, m)
		e, point := p.newEvaluator(), nearStart(p, 1)
		gradient, unused := make([]float64, len(point)), make([]float64, len(point))
		if n := testing.AllocsPerRun(3, func() { e.LogDensity(point, gradient) }); n != 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
		for i, got := range gradient {
			if want := difference(point, i, func(x []float64) float64 { return e.LogDensity(x, unused) }); !(math.Abs(got-want) < 1e-5*(1+math.Abs(want))) {
				t.Errorf("%s, %s: %v, want %v", name, p.coefficients[i].name, got, want)
			}
		}
	}
}

func TestTheLikelihoodIsTheNegativeBinomials(t *testing.T) {
	p := smallProblem(t, Model{})
	e := p.newEvaluator()
	excess := func(point []float64) float64 {
		value := e.LogDensity(point, make([]float64, len(point)))
		for i, c := range p.coefficients {
			if prior, _ := c.logPrior(point[i]); c.fixed {
				value -= prior
			}
		}
		phi := 1 / e.counts.u
		lgamma := func(x float64) float64 { v, _ := math.Lgamma(x); return v }
		e.eachCount(0, func(_, _ int, y, m float64) {
			value -= lgamma(y+phi) - lgamma(phi) + y*math.Log(m/(m+phi)) + phi*math.Log(phi/(m+phi))
		})
		return value
	}
	for _, logDispersion := range []float64{1, -1, -3} {
		point := nearStart(p, 2)
		if point[p.dispersion] = logDispersion; math.Abs(excess(point)) > 1e-6 {
			t.Errorf("at %v the log likelihood is off by %v", logDispersion, excess(point))
		}
	}
}

func TestCurvatureIsTheSumOfOuterProducts(t *testing.T) {
	for name, m := range variants {
		p := smallProblem(t, m)
		e, point := p.newEvaluator(), nearStart(p, 3)
		// Separate triangles show each stratum's own share of the shared rows.
		parts := make([]latent.Triangle, len(p.series))
		for s := range parts {
			for i := range p.shared + append(p.starts, len(point))[s+1] - p.starts[s] {
				parts[s] = append(parts[s], make([]float64, i+1))
			}
		}
		e.AddCurvature(point, parts)
		s := len(parts) - 1
		means := func(x []float64) (all []float64) {
			e.forward(x, false)
			e.eachCount(s, func(_, _ int, _, mean float64) { all = append(all, mean) })
			return all
		}
		c, slopes := curver{evaluator: e, stratum: s}, make([][]float64, len(parts[s]))
		for i := range slopes {
			moved := slices.Clone(point)
			moved[c.coefficientAt(i)] += 1e-6
			slopes[i] = means(moved)
			for k, mean := range means(point) {
				slopes[i][k] = math.Log(slopes[i][k]/mean) / 1e-6
			}
		}
		for i, row := range parts[s] {
			for j, got := range row {
				want, k := 0.0, 0
				e.eachCount(s, func(_, _ int, y, mean float64) {
					want, k = want+e.counts.curvature(y, mean)*slopes[i][k]*slopes[j][k], k+1
				})
				if hasPrior := i == j && p.coefficients[c.coefficientAt(i)].fixed; !hasPrior && !(math.Abs(got-want) < 1e-3*(1+math.Abs(want))) {
					t.Fatalf("%s, entry %d, %d: %v, want %v", name, i, j, got, want)
				}
			}
		}
	}
}

func TestDelaysAreTheDistributionsCutAtTheLongestDelay(t *testing.T) {
	for _, parameters := range [][2]float64{{1, 0.8}, {-1, 2}, {2.5, 3}} {
		mu, sigma := parameters[0], parameters[1]
		for distribution, cdf := range map[Distribution]func(float64) float64{
			Lognormal:   distuv.LogNormal{Mu: mu, Sigma: sigma}.CDF,
			Gamma:       distuv.Gamma{Alpha: math.Exp(mu), Beta: sigma}.CDF,
			LogLogistic: func(x float64) float64 { return 1 / (1 + math.Pow(x/math.Exp(mu), -sigma)) },
		} {
			p := smallProblem(t, Model{Distribution: distribution, Reference: "~ 1", Report: "~ 1"})
			e, point := p.newEvaluator(), p.start()
			for i, c := range p.coefficients {
				point[i] = map[string]float64{"meanlog_intercept": mu, "sdlog_intercept": math.Log(sigma)}[c.name]
			}
			e.forward(point, true)
			for d, got := range e.states[0].due[0] {
				if want := (cdf(float64(d+1)) - cdf(float64(d))) / cdf(6); math.Abs(got-want) > 1e-9 {
					t.Errorf("%s%v, delay %d: %v, want %v", distribution, parameters, d, got, want)
				}
			}
		}
	}
}
