package truth

import (
	"math"
	"slices"
	"strings"
)

// Total returns the stratum that the others are parts of, if there is one. It is the stratum whose values are all
// named like totals ("00+", "all", "DE" beside "DE-BY"), or else one whose counts are the sum of its parts'.
func (c *Counts) Total() (Stratum, bool) {
	for _, isTotal := range []func(Stratum, int, []Stratum) bool{namedAsTotal, c.addsUp} {
		for _, candidate := range c.strata {
			columns, hasParts := 0, len(c.strata) == 1
			for ; columns < len(c.columns); columns++ {
				parts := c.Parts(candidate, columns)
				if len(parts) > 0 && !isTotal(candidate, columns, parts) {
					break
				}
				hasParts = hasParts || len(parts) > 0
			}
			if hasParts && columns == len(c.columns) && c.isLargest(candidate) {
				return candidate, true
			}
		}
	}
	return Stratum{}, false
}

// Parts returns the strata that differ from total in one column, and in no other.
func (c *Counts) Parts(total Stratum, column int) []Stratum {
	values := total.Values()
	before, after := NewStratum(values[:column]...).key, NewStratum(values[column+1:]...).key
	var parts []Stratum
	for _, s := range c.strata {
		if s != total && strings.HasPrefix(s.key, before) && strings.HasSuffix(s.key, terminator+after) {
			parts = append(parts, s)
		}
	}
	return parts
}

func namedAsTotal(candidate Stratum, column int, parts []Stratum) bool {
	value := candidate.Values()[column]
	return slices.Contains([]string{"00+", "0+", "all", "total", "overall"}, strings.ToLower(value)) ||
		!slices.ContainsFunc(parts, func(part Stratum) bool { return !strings.HasPrefix(part.Values()[column], value+"-") })
}

// hierarchyRows is how many of the newest reference dates are compared.
const hierarchyRows = 60

// addsUp allows a gap of 5%, for cases of unknown age or place.
func (c *Counts) addsUp(candidate Stratum, _ int, parts []Stratum) bool {
	if len(parts) < 2 || !c.isLargest(candidate) {
		return false
	}
	gap, size := 0.0, 0.0
	for back := range hierarchyRows {
		reference := c.step.Add(c.LastReference(), -back)
		rest := c.Sum(candidate, reference, 1)
		size += rest
		for _, part := range parts {
			rest -= c.Sum(part, reference, 1)
		}
		gap += math.Abs(rest)
	}
	return gap < 0.05*size
}

func (c *Counts) isLargest(candidate Stratum) bool {
	size := func(s Stratum) float64 { return c.Sum(s, c.LastReference(), hierarchyRows) }
	own := size(candidate)
	return !slices.ContainsFunc(c.strata, func(s Stratum) bool { return size(s) > own })
}
