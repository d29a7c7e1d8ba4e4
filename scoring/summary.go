package scoring

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Summary averages scores. The zero value is empty.
type Summary struct {
	// N counts the forecasts that were scored, and Skipped those that lacked a required level.
	N, Skipped int
	// Sum holds the sums of their scores.
	Sum Score
}

// Add adds the score of one forecast.
func (s *Summary) Add(score Score) { s.Merge(Summary{N: 1, Sum: score}) }

// Merge adds all of another summary.
func (s *Summary) Merge(other Summary) {
	s.N, s.Skipped = s.N+other.N, s.Skipped+other.Skipped
	a, b := &s.Sum, other.Sum
	a.WIS += b.WIS
	a.Dispersion += b.Dispersion
	a.Overprediction += b.Overprediction
	a.Underprediction += b.Underprediction
	a.AEMedian += b.AEMedian
	a.Bias += b.Bias
	a.Coverage50 += b.Coverage50
	a.Coverage95 += b.Coverage95
}

// Mean returns the mean of each score: NaN if the summary is empty, or if that score does not apply to some forecast.
func (s *Summary) Mean() Score {
	n, sum := float64(s.N), s.Sum
	return Score{
		sum.WIS / n, sum.Dispersion / n, sum.Overprediction / n, sum.Underprediction / n,
		sum.AEMedian / n, sum.Bias / n, sum.Coverage50 / n, sum.Coverage95 / n,
	}
}

// Times returns the score that a forecast gets if it and the observation are multiplied by a positive factor.
func (s Score) Times(factor float64) Score {
	s.WIS, s.Dispersion, s.AEMedian = s.WIS*factor, s.Dispersion*factor, s.AEMedian*factor
	s.Overprediction, s.Underprediction = s.Overprediction*factor, s.Underprediction*factor
	return s
}

// Groups keeps a summary for each combination of values of any columns. The zero value is empty.
type Groups struct {
	groups map[string]*Group
	key    []byte
}

// A Group is the summary of the forecasts that share some values.
type Group struct {
	Values []string
	Summary
}

// Of returns the group with these values, and adds it if it is new.
func (g *Groups) Of(values ...string) *Group {
	g.key = g.key[:0]
	for _, value := range values {
		g.key = append(binary.AppendUvarint(g.key, uint64(len(value))), value...)
	}
	group := g.groups[string(g.key)]
	if group == nil {
		if g.groups == nil {
			g.groups = map[string]*Group{}
		}
		group = &Group{Values: slices.Clone(values)}
		g.groups[string(g.key)] = group
	}
	return group
}

// Merge adds all of other's groups. Sums of floats depend on their order: merge in a fixed order to get the same bits.
func (g *Groups) Merge(other *Groups) {
	for _, group := range other.groups {
		g.Of(group.Values...).Merge(group.Summary)
	}
}

// Sorted returns the groups in the order of their values, with whole numbers in numerical order before any text.
func (g *Groups) Sorted() []*Group {
	return slices.SortedFunc(maps.Values(g.groups), func(a, b *Group) int { return slices.CompareFunc(a.Values, b.Values, compareValues) })
}

func compareValues(a, b string) int {
	x, aErr := strconv.Atoi(a)
	y, bErr := strconv.Atoi(b)
	switch {
	case aErr == nil && bErr == nil:
		return cmp.Or(cmp.Compare(x, y), strings.Compare(a, b))
	case aErr == nil:
		return -1
	case bErr == nil:
		return 1
	}
	return strings.Compare(a, b)
}
