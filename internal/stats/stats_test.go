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
	source := rand.NewPCG(1, 2)
	counts, means := make([]float64, 5000), make([]float64, 5000)
	for i := range counts {
		means[i] = float64(1 + i%50)
		counts[i] = NegativeBinomial{means[i], 4}.Rand(source)
	}
	if size := FitSize(counts, means, 0.1, 1000); math.Abs(size-4) > 0.3 {
		t.Errorf("size %v, want 4", size)
	}
}
