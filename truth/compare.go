package truth

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// SameUntil returns a date up to which two versions of the same data cannot be told apart: in both, the reference dates up to it
// have had the same values at the same times, and each stratum's reports either reach it or end on the same date. So a
// [Rule] that asks for no later date gives the same outcome in both. It returns false if their strata or their kinds differ.
func (c *Counts) SameUntil(other *Counts) (calendar.Date, bool) {
	if c.step != other.step || c.gaps != other.gaps || len(c.series) != len(other.series) || !slices.Equal(c.strata, other.strata) {
		return 0, false
	}
	cutoff := min(c.cutoff, other.cutoff)
	until := cutoff
	for stratum, s := range c.series {
		o := other.series[stratum]
		if o == nil || o.first != s.first {
			return 0, false
		}
		last, _ := c.LastReport(stratum)
		if otherLast, _ := other.LastReport(stratum); last != otherLast {
			until = min(until, last, otherLast)
		}
		for reference := s.first; reference <= until; reference = c.step.Add(reference, 1) {
			versions := s.versionsOf(reference, c.step)
			if n := len(versions); !slices.Equal(versions, o.versionsOf(reference, c.step)) || n > 0 && versions[n-1].reported > cutoff {
				until = reference - 1
			}
		}
	}
	return until, true
}
