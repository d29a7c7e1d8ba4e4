package pandemic

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestTheExpansionIsCloseToTheBinomial(t *testing.T) {
	for _, p := range []float64{1e-6, 0.01, 0.1, 0.2, 0.35, 0.5} {
		for _, variance := range []float64{expansionVariance, 3 * expansionVariance, 1000} {
			exact := distuv.Binomial{N: math.Ceil(variance / p / (1 - p)), P: p}
			worst := 0.0
			for k := max(math.Floor(exact.Mean()-6*exact.StdDev()), 0); k < min(exact.Mean()+6*exact.StdDev(), exact.N); k++ {
				low, high := -6.0, 6.0
				for range 40 {
					if z := (low + high) / 2; binomialQuantile(exact.Mean(), p, z) < k+1 {
						low = z
					} else {
						high = z
					}
				}
				worst = max(worst, math.Abs(distuv.UnitNormal.CDF(low)-exact.CDF(k)))
			}
			if !(worst <= 1e-4) {
				t.Errorf("n = %v, p = %v: the distribution functions differ by %v", exact.N, p, worst)
			}
		}
	}
}

// fits holds draws against a binomial by the Kolmogorov distance, at a level of about 0.0001.
func fits(t *testing.T, n int, p float64, draw func() int) {
	t.Helper()
	const draws = 20000
	counts, most := map[int]float64{}, 0
	for range draws {
		k := draw()
		counts[k]++
		most = max(most, k)
	}
	below := 0.0
	for k := 0; k <= most; k++ {
		below += counts[k] / draws
		if want := (distuv.Binomial{N: float64(n), P: p}).CDF(float64(k)); !(math.Abs(below-want) <= 2.2/math.Sqrt(draws)) {
			t.Fatalf("n = %d, p = %v: the share of draws up to %d is %v, want %v", n, p, k, below, want)
		}
	}
}

func TestBinomialsOnBothSidesOfEverySwitch(t *testing.T) {
	d := newDice(1, 0)
	for _, c := range []struct {
		n int
		p float64
	}{{1, 0.3}, {79, 0.5}, {81, 0.5}, {20, 0.9}, {500, 0.7}, {2e7, 1e-8}, {2e7, 9.9e-7}, {2e7, 1.01e-6}, {1e5, 0.01}} {
		fits(t, c.n, c.p, func() int { return d.binomial(c.n, c.p) })
	}
	if none, all := d.binomial(9, 0), d.binomial(9, 1.5); none != 0 || all != 9 {
		t.Errorf("certain draws give %d and %d", none, all)
	}
}

func TestMultinomialsHaveBinomialMargins(t *testing.T) {
	weights, d := []weight{{0, 0.02}, {1, 0.5}, {2, 0}, {3, 0.18}, {4, 0.3}}, newDice(2, 0)
	for _, tables := range []int{1, len(weights)} {
		m := newMultinomial(weights, tables)
		for _, n := range []int{1, 20, 30, 400} {
			for _, w := range []weight{weights[0], weights[1], weights[3]} {
				fits(t, n, w.share, func() int {
					var counts [5]int
					if m.deal(d, n, counts[:]); counts[0]+counts[1]+counts[3]+counts[4] != n || counts[2] != 0 {
						t.Fatalf("%d people were dealt as %v", n, counts)
					}
					return counts[w.outcome]
				})
			}
		}
	}
}
