package pandemic

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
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

// A multinomial deals people out to outcomes. Many are dealt through one binomial for each outcome, the likeliest first;
// a few one by one, through Walker's alias table.
type multinomial []link

type link struct {
	outcome int
	// chance is that of the outcome, given none of those before it.
	chance chance
	// aliases deal to this outcome and those after it. Only the first few links have them, since they grow with the square.
	aliases []alias
}

type alias struct {
	threshold uint64
	outcomes  [2]int32 // the first is taken below the threshold
}

type weight struct {
	outcome int
	share   float64
}

// newMultinomial gives alias tables to as many links as tables says.
func newMultinomial(weights []weight, tables int) multinomial {
	weights = slices.DeleteFunc(slices.Clone(weights), func(w weight) bool { return w.share <= 0 })
	slices.SortStableFunc(weights, func(a, b weight) int { return cmp.Compare(b.share, a.share) })
	m, rest := make(multinomial, len(weights)), 0.0
	for i, w := range slices.Backward(weights) {
		rest += w.share
		m[i] = link{outcome: w.outcome, chance: newChance(w.share / rest)}
		if i < tables {
			m[i].aliases = newAliases(weights[i:])
		}
	}
	return m
}

func newAliases(weights []weight) []alias {
	var total float64
	for _, w := range weights {
		total += w.share
	}
	aliases, heights := make([]alias, len(weights)), make([]float64, len(weights))
	var low, high []int
	file := func(i int) {
		if heights[i] < 1 {
			low = append(low, i)
		} else {
			high = append(high, i)
		}
	}
	for i, w := range weights {
		aliases[i].outcomes, heights[i] = [2]int32{int32(w.outcome), int32(w.outcome)}, w.share/total*float64(len(weights))
		file(i)
	}
	for len(low) > 0 && len(high) > 0 {
		short, tall := low[len(low)-1], high[len(high)-1]
		low, high = low[:len(low)-1], high[:len(high)-1]
		aliases[short].threshold, aliases[short].outcomes[1] = uint64(heights[short]*(1<<63))<<1, int32(weights[tall].outcome)
		heights[tall] -= 1 - heights[short]
		file(tall)
	}
	return aliases
}

// deal adds n people to the counts of their outcomes.
func (m multinomial) deal(d *dice, n int, counts []int) {
	// One binomial takes about as long as this many single draws.
	const cost = 8
	for i := 0; n > 0; i++ {
		l := &m[i]
		if l.aliases != nil && n <= cost*(len(m)-1-i) {
			d.dealSingly(n, l.aliases, counts)
			return
		}
		k := d.successes(n, &l.chance)
		counts[l.outcome] += k
		n -= k
	}
}

func (d *dice) dealSingly(n int, aliases []alias, counts []int) {
	local := *d // whose state can stay in a register
	for range n {
		column, height := bits.Mul64(local.Uint64(), uint64(len(aliases)))
		a := &aliases[column]
		_, above := bits.Sub64(a.threshold, height, 1) // without a branch, which could not be predicted
		counts[a.outcomes[above&1]]++
	}
	d.state = local.state
}
