package scoring

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"
	"strconv"
	"strings"
)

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
