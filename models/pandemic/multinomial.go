package pandemic

import (
	"cmp"
	"math/bits"
	"slices"
)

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
