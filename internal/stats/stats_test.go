package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestQuantileIsType7(t *testing.T) {
	for level, want := range map[float64]float64{0: 1, 0.25: 1.5, 0.5: 2, 0.75: 6, 1: 10} {
		if got := Quantile([]float64{1, 2, 10}, level); got != want {
			t.Errorf("level %v: %v, want %v", level, got, want)
		}
	}
}

func TestNegativeBinomialQuantilesAgreeWithSummedProbabilities(t *testing.T) {
	for _, d := range []NegativeBinomial{{0.01, 5}, {3, 0.1}, {7, 2}, {900, 0.7}, {5000, 800}} {
		k, logMass := 0.0, -d.Size*math.Log1p(d.Mean/d.Size)
		sum := math.Exp(logMass)
		for _, level := range []float64{0.025, 0.25, 0.5, 0.9, 0.975} {
			for ; sum < level; k++ {
				logMass += math.Log((k + d.Size) / (k + 1) * d.Mean / (d.Mean + d.Size))
				sum += math.Exp(logMass)
			}
			if got := d.Quantile(level); got != k {
				t.Errorf("%+v at %v: %v, want %v", d, level, got, k)
			}
		}
	}
}

func TestFitSizeRecoversTheSizeOfDraws(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	counts, means := make([]float64, 5000), make([]float64, 5000)
	for i := range counts {
		means[i] = float64(1 + i%50)
		counts[i] = NegativeBinomial{means[i], 4}.Rand(source)
	}
	if size := FitSize(counts, means, 0.1, 1000); math.Abs(size-4) > 0.3 {
		t.Errorf("size %v, want 4", size)
	}
}

func TestNormalTailMatchesErfc(t *testing.T) {
	for z := 0.0; z < 12; z += 0.00137 {
		values := make([]float64, 2)
		NormalTails([]float64{-z}, values[:1], values[1:])
		tail, density := values[0], values[1]
		if wantTail, wantDensity := exactNormalTail(z); math.Abs(tail/wantTail-1)+math.Abs(density/wantDensity-1) > 1e-9 {
			t.Fatalf("at %v: %v and %v, want %v and %v", z, tail, density, wantTail, wantDensity)
		}
	}
}

func TestNegativeBinomialDrawsFollowItsDistribution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, d := range []NegativeBinomial{{3, 0.4}, {3, 5}, {200, 30}} {
		for _, level := range []float64{0.1, 0.5, 0.95} {
			quantile, below := d.Quantile(level), 0.0
			for range 40000 {
				if d.Rand(random) <= quantile {
					below++
				}
			}
			if math.Abs(below/40000-d.CDF(quantile)) > 0.008 {
				t.Errorf("%+v: %v of the draws are at most %v, want %v", d, below/40000, quantile, d.CDF(quantile))
			}
		}
	}
}

func TestLogMatchesMath(t *testing.T) {
	for x := 1e-30; x < 1e30; x *= 1.0137 {
		if math.Abs(Log(x)-math.Log(x)) > 1e-13 {
			t.Fatalf("Log(%v) = %v, want %v", x, Log(x), math.Log(x))
		}
	}
}
