package nuts

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

var options = Options{Chains: 4, Warmup: 400, Draws: 2500, Accept: 0.8, MaxDepth: 10, Seed: 1}

func sample(t *testing.T, dimensions int, density Density) *Run {
	t.Helper()
	run, err := Sample(t.Context(), dimensions, func() Density { return density }, options)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// known is a pair with correlation 0.9, a normal with sd 30, and the logarithm of a Gamma(2, 1).
func known(x, gradient []float64) float64 {
	const r = 0.9
	gradient[0], gradient[1] = -(x[0]-r*x[1])/(1-r*r), -(x[1]-r*x[0])/(1-r*r)
	gradient[2], gradient[3] = -x[2]/900, 2-math.Exp(x[3])
	return (x[0]*gradient[0]+x[1]*gradient[1]+x[2]*gradient[2])/2 + 2*x[3] - math.Exp(x[3])
}

func TestMomentsOfAKnownDensity(t *testing.T) {
	run := sample(t, 4, known)
	const euler = 0.5772156649
	for i, want := range [][2]float64{{0, 1}, {0, 1}, {0, 30}, {1 - euler, math.Sqrt(math.Pi*math.Pi/6 - 1)}} {
		var all []float64
		chains := make([][]float64, len(run.Draws))
		for c, draws := range run.Draws {
			for _, draw := range draws {
				chains[c], all = append(chains[c], draw[i]), append(all, draw[i])
			}
		}
		mean, sd := stat.MeanStdDev(all, nil)
		d := Diagnose(chains)
		if math.Abs(mean-want[0]) > 4*want[1]/math.Sqrt(d.BulkESS) || math.Abs(sd/want[1]-1) > 0.04 || d.RHat > 1.01 || d.BulkESS < 2000 {
			t.Errorf("dimension %d: mean %v, sd %v, %+v; want %v", i, mean, sd, d, want)
		}
	}
	if run.Divergences > 0 {
		t.Errorf("%d divergences", run.Divergences)
	}
}

func TestAFunnelDiverges(t *testing.T) {
	run := sample(t, 6, func(x, gradient []float64) float64 {
		precision, squares := math.Exp(-2*x[0]), dot(x[1:], x[1:])
		for i := 1; i < len(x); i++ {
			gradient[i] = -precision * x[i]
		}
		gradient[0] = -x[0]/9 - 5 + precision*squares
		return -x[0]*x[0]/18 - 5*x[0] - precision*squares/2
	})
	if run.Divergences == 0 {
		t.Error("no divergence was counted")
	}
}

func TestATransitionAllocatesNothing(t *testing.T) {
	c := newChain(4, known, options, rand.New(rand.NewPCG(1, 1)))
	c.start()
	if n := testing.AllocsPerRun(50, func() { c.transition() }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestDiagnosticsOfAutoregressiveChains(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	chains := func(correlation, shift, stretch float64) (all [][]float64) {
		for range 4 {
			chain, x := make([]float64, 10000), 0.0
			for i := range chain {
				x = correlation*x + math.Sqrt(1-correlation*correlation)*random.NormFloat64()
				chain[i] = shift + stretch*x
			}
			all, shift, stretch = append(all, chain), 0, 1
		}
		return all
	}
	for _, r := range []float64{-0.3, 0, 0.8} {
		if d, want := Diagnose(chains(r, 0, 1)), 40000*(1-r)/(1+r); math.Abs(d.BulkESS/want-1) > 0.12 || d.RHat > 1.005 {
			t.Errorf("correlation %v: %+v, want an effective size of %v", r, d, want)
		}
	}
	if d := Diagnose(chains(0, 0, 1)); math.Abs(d.TailESS/40000-1) > 0.12 {
		t.Errorf("independent draws: %+v", d)
	}
	if shifted, wider := Diagnose(chains(0, 1, 1)), Diagnose(chains(0, 0, 3)); shifted.RHat < 1.05 || wider.RHat < 1.05 {
		t.Errorf("one chain elsewhere: %+v; one wider: %+v", shifted, wider)
	}
}
