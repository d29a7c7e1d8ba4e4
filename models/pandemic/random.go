package pandemic

import (
	"math"
	"math/rand/v2"
)

// dice are the random numbers of one run, from a SplitMix64 generator. A run draws over a million, and unlike those of
// math/rand, this generator is small enough to be inlined.
type dice struct {
	state  uint64
	normal *rand.Rand
}

func newDice(seed uint64, run int) *dice {
	d := &dice{state: rand.NewPCG(seed, uint64(run)).Uint64()}
	d.normal = rand.New(d)
	return d
}

func (d *dice) Uint64() uint64 {
	d.state += 0x9e3779b97f4a7c15
	x := (d.state ^ d.state>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// expansionVariance is the variance from which a binomial is drawn through [binomialQuantile].
const expansionVariance = 20

// A chance is a probability with what a draw derives from it, for one that is used often.
type chance struct {
	// p is the smaller of the probability and its complement; flipped says which.
	p, odds, logFailure float64
	flipped             bool
}

func newChance(p float64) chance {
	if p > 0.5 {
		c := newChance(max(1-p, 0))
		c.flipped = true
		return c
	}
	return chance{p: p, odds: p / (1 - p), logFailure: math.Log1p(-p)}
}

// binomial draws the number of successes in n trials, each with the probability p.
func (d *dice) binomial(n int, p float64) int {
	c := chance{p: p}
	if p > 0.5 || float64(n)*p*(1-p) < expansionVariance {
		c = newChance(p)
	}
	return d.successes(n, &c)
}

func (d *dice) successes(n int, c *chance) (k int) {
	if mean := float64(n) * c.p; mean*(1-c.p) >= expansionVariance {
		k = min(max(int(binomialQuantile(mean, c.p, d.normal.NormFloat64())), 0), n)
	} else if u := float64(int64(d.Uint64()>>11)) / (1 << 53); u >= 1-mean { // which is at most the probability of 0
		for mass := math.Exp(float64(n) * c.logFailure); u >= mass && k < n && mass > 0; k++ {
			u -= mass
			mass *= c.odds * float64(n-k) / float64(k+1)
		}
	}
	if c.flipped {
		return n - k
	}
	return k
}

// binomialQuantile is the Cornish-Fisher expansion, whose whole part is the binomial's quantile at the normal score z.
// From a variance of 20, its distribution function is within 0.0001 of the exact one.
func binomialQuantile(mean, p, z float64) float64 {
	q, square := 1-p, z*z
	deviation := math.Sqrt(mean * q)
	return mean + deviation*z + (2+2*p+(q-p)*square)*(1.0/6) + z*(14*p*q-2-(1+2*p*q)*square)/(72*deviation)
}
