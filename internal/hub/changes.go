package hub

import (
	"maps"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
)

// changes bound what is new since the last saved cycle, which left the keys of every round up to date. They spare computing
// the keys of the old rounds that nothing has touched. The zero value rules nothing out.
type changes struct {
	// sameRules is set if the rules, and which models have metadata, are as they were.
	sameRules bool
	arrivedIn map[calendar.Date]bool
	// sameTruthUntil is as [truth.Counts.SameUntil] gives it, or 0.
	sameTruthUntil calendar.Date
}

// findChanges rules nothing out in a thorough cycle, nor unless this process has saved the last one under the same config.
func (c *cycle) findChanges(rules string) changes {
	before, now := c.hub, c.def
	if c.thorough || before == nil || c.hubKey == "" {
		return changes{}
	}
	samePath := func(a, b definition.Metadata) bool { return a.Path == b.Path }
	if before != now && (rulesKey(before) != rules || !maps.EqualFunc(before.Metadata, now.Metadata, samePath)) {
		return changes{}
	}
	found := changes{sameRules: true, arrivedIn: map[calendar.Date]bool{}}
	for _, version := range c.Arrivals {
		name, _ := now.Spec.ParseName(version.Path)
		found.arrivedIn[name.Round] = true
	}
	if before != now {
		found.sameTruthUntil, _ = now.Truth.SameUntil(before.Truth)
	}
	return found
}

// spareFiles reports that a round which was closed has the files key that it had.
func (c changes) spareFiles(date calendar.Date) bool { return c.sameRules && !c.arrivedIn[date] }

// spareTruth reports that a round has the [roundTruthKey] that it had.
func (c changes) spareTruth(date calendar.Date) bool { return date <= c.sameTruthUntil }
