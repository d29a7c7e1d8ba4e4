package latent

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/nowcasthub/nowcasthub/internal/nuts"
)

// groups is the model y ~ Normal(μ + a, 1), with μ ~ Normal(0, 5) shared, and one a ~ Normal(0, s) for each y, in two parts.
// Its likelihood is Gaussian, so the Laplace fit is exact too.
type groups struct{ y []float64 }

var (
	observed = groups{[]float64{2.8, 0.8, -0.3, 0.7, -0.1, 0.1, 1.8, 1.2}}
	layout   = Layout{Shared: []Block{{1, NoScale}}, Parts: [][]Block{{{4, 0}}, {{4, 0}}}, Scales: []Normal{{0, 1}}}
)

func (g groups) LogDensity(coefficients, gradient []float64) (value float64) {
	value, gradient[0] = Normal{0, 5}.LogDensity(coefficients[0])
	for i, y := range g.y {
		residual := y - coefficients[0] - coefficients[i+1]
		value, gradient[0], gradient[i+1] = value-residual*residual/2, gradient[0]+residual, residual
	}
	return value
}

func (g groups) AddCurvature(_ []float64, parts []Triangle) {
	parts[0][0][0] += 1.0/25 + float64(len(g.y))
	for _, part := range parts {
		for i := 1; i < len(part); i++ {
			part[i][0]++
			part[i][i]++
		}
	}
}

// exactMeans integrates over a grid of μ and s, and returns the posterior means of μ, the first a, and s.
func (g groups) exactMeans() []float64 {
	sums, total := make([]float64, 3), 0.0
	for s := 0.005; s < 6; s += 0.01 {
		for mu := -5.0; mu < 7; mu += 0.02 {
			logWeight := -s*s/2 - mu*mu/50
			for _, y := range g.y {
				logWeight -= ((y-mu)*(y-mu)/(1+s*s) + math.Log(1+s*s)) / 2
			}
			floats.AddScaled(sums, math.Exp(logWeight), []float64{mu, (g.y[0] - mu) * s * s / (1 + s*s), s})
			total += math.Exp(logWeight)
		}
	}
	floats.Scale(1/total, sums)
	return sums
}

func approximate(t *testing.T) *Approximation {
	t.Helper()
	a, err := Approximate(t.Context(), layout, func() Model { return observed }, make([]float64, 9), 1)
	if err != nil || !a.Converged {
		t.Fatal(err)
	}
	return a
}

func TestBothFitsMatchNumericalIntegration(t *testing.T) {
	a := approximate(t)
	run, err := a.Sample(t.Context(), nuts.Options{Chains: 4, Warmup: 300, Draws: 3000, Accept: 0.8, MaxDepth: 10, Seed: 1})
	if err != nil || run.Divergences > 12 || run.Diagnose().RHat > 1.01 {
		t.Fatal(err, run.Divergences, run.Diagnose())
	}
	want := observed.exactMeans()
	for name, c := range map[string]struct {
		draws     []Draw
		tolerance float64
	}{
		"NUTS": {slices.Concat(run.Chains...), 0.05},
		// The two parts' evidence for their common scale is taken as independent, which μ makes slightly untrue.
		"Laplace": {a.Laplace(10000, 1), 0.1},
	} {
		for i, value := range []func(Draw) float64{
			func(d Draw) float64 { return d.Coefficients[0] }, func(d Draw) float64 { return d.Coefficients[1] }, func(d Draw) float64 { return d.Scales[0] },
		} {
			var values []float64
			for _, draw := range c.draws {
				values = append(values, value(draw))
			}
			if mean, sd := stat.MeanStdDev(values, nil); math.Abs(mean-want[i]) > c.tolerance*sd {
				t.Errorf("%s, quantity %d: mean %v and sd %v, want the mean %v", name, i, mean, sd, want[i])
			}
		}
	}
}

func TestTheGradientThroughTheMapMatchesFiniteDifferencesAndAllocatesNothing(t *testing.T) {
	transport, random := approximate(t).newTransport(), rand.New(rand.NewPCG(1, 1))
	x, gradient, unused := make([]float64, 10), make([]float64, 10), make([]float64, 10)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	if n := testing.AllocsPerRun(5, func() { transport.logDensity(x, gradient) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
	for i := range x {
		at := func(offset float64) float64 {
			moved := slices.Clone(x)
			moved[i] += offset
			return transport.logDensity(moved, unused)
		}
		if want := (at(1e-5) - at(-1e-5)) / 2e-5; math.Abs(gradient[i]-want) > 1e-6 {
			t.Errorf("dimension %d: %v, want %v", i, gradient[i], want)
		}
	}
}
