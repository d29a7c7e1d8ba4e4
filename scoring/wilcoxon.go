package scoring

import (
	"math"
	"math/bits"
	"slices"
)

// exactBelow is the number of pairs from which R's wilcox.test approximates.
const exactBelow = 50

// Wilcoxon returns the two-sided p-value of the signed-rank test on two models' scores of the same tasks. It passes over
// pairs with a NaN, and returns NaN if none is left.
//
// As in R, the p-value is exact below 50 pairs without ties or zeros. Otherwise zeros are dropped, and it is the normal
// approximation, corrected for continuity and ties. The test takes pairs as independent, which neighbouring days are
// not: [Bootstrap] allows for that.
func Wilcoxon(a, b []float64) float64 {
	// The bits of a float's size sort as the size does; the sign rides in the lowest place.
	differences, pairs := make([]uint64, 0, len(a)), 0
	for i := range a {
		if d := a[i] - b[i]; !math.IsNaN(d) {
			if pairs++; d != 0 {
				differences = append(differences, bits.RotateLeft64(math.Float64bits(d), 1))
			}
		}
	}
	if pairs == 0 {
		return math.NaN()
	}
	sortKeys(differences)
	var negativeRanks, ties float64
	for from, to := 0, 0; from < len(differences); from = to {
		var negative uint64
		for ; to < len(differences) && differences[to]>>1 == differences[from]>>1; to++ {
			negative += differences[to] & 1
		}
		tied := float64(to - from)
		negativeRanks, ties = negativeRanks+float64(negative)*float64(from+to+1)/2, ties+tied*tied*tied-tied
	}
	n := float64(len(differences))
	smaller := min(negativeRanks, n*(n+1)/2-negativeRanks)
	switch {
	case n == 0:
		return 1
	case pairs < exactBelow && pairs == len(differences) && ties == 0:
		return min(2*signedRankCDF(int(smaller), pairs), 1)
	}
	z := max(n*(n+1)/4-smaller-0.5, 0) / math.Sqrt(n*(n+1)*(2*n+1)/24-ties/48)
	return math.Erfc(z / math.Sqrt2)
}

// signedRankCDF is the share of the subsets of 1 to n whose sum is at most a limit.
func signedRankCDF(limit, n int) (share float64) {
	subsets := make([]float64, limit+1)
	subsets[0] = 1
	for rank := 1; rank <= n; rank++ {
		for sum := limit; sum >= rank; sum-- {
			subsets[sum] += subsets[sum-rank]
		}
	}
	for _, count := range subsets {
		share += count
	}
	return math.Ldexp(share, -n)
}

// sortKeys is a radix sort, since a real study has hundreds of tests on 70,000 pairs each.
func sortKeys(keys []uint64) {
	const digit, digits = 11, 6
	if len(keys) < 1<<digit {
		slices.Sort(keys)
		return
	}
	from, to := keys, make([]uint64, len(keys))
	for pass := range digits { // an even number, so the last writes to keys
		var starts [1 << digit]int
		for _, key := range from {
			starts[key>>(pass*digit)%(1<<digit)]++
		}
		sum := 0
		for i, count := range starts {
			starts[i], sum = sum, sum+count
		}
		for _, key := range from {
			start := &starts[key>>(pass*digit)%(1<<digit)]
			to[*start] = key
			*start++
		}
		from, to = to, from
	}
}
