package stats

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// A UnitGamma is a gamma distribution with mean 1. It is Marsaglia and Tsang's method with its constants kept, since a
// nowcast draws millions with the same shape.
type UnitGamma struct{ shape, d, c float64 }

// NewUnitGamma takes a positive shape. With an infinite one, every draw is 1.
func NewUnitGamma(shape float64) UnitGamma {
	d := shape - 1.0/3
	if shape < 1 {
		d++
	}
	return UnitGamma{shape, d, 1 / math.Sqrt(9*d)}
}

// Rand draws.
func (g UnitGamma) Rand(random *rand.Rand) float64 {
	for g.c != 0 {
		x := random.NormFloat64()
		v, u := 1+g.c*x, random.Float64()
		if v = v * v * v; v > 0 && (u < 1-0.0331*x*x*x*x || math.Log(u) < x*x/2+g.d*(1-v+math.Log(v))) {
			if g.shape < 1 {
				v *= math.Pow(random.Float64(), 1/g.shape)
			}
			return g.d * v / g.shape
		}
	}
	return 1
}

// Poisson draws a count. A rate that is not a positive, countable number is returned as it is, or as 0.
func Poisson(random *rand.Rand, rate float64) float64 {
	switch {
	case !(rate < 1e15):
		return rate
	case rate <= 0:
		return 0
	case rate >= 10:
		return distuv.Poisson{Lambda: rate, Src: random}.Rand()
	}
	count, limit := 0.0, math.Exp(-rate)
	for product := random.Float64(); product > limit; product *= random.Float64() {
		count++
	}
	return count
}
