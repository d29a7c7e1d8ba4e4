package scoring

import (
	"cmp"
	"math"
	"slices"
)

// Calibration counts how often observations fall below each quantile, and within each central interval. The zero value is empty.
type Calibration struct{ levels []levelCounts }

type levelCounts struct {
	level                       float64
	n, below, intervals, within int
}

// A LevelCoverage is the calibration at one level τ.
type LevelCoverage struct {
	Level float64
	// Quantile is the share of observations at or below the quantile, which should be τ.
	Quantile float64
	// Interval is the share within the quantiles at τ and 1 - τ, ends included, which should be |1 - 2τ|. It is NaN without
	// the other end.
	Interval float64
}

// Add adds a forecast with ascending levels.
func (c *Calibration) Add(levels, values []float64, observed float64) {
	partner := len(levels) - 1
	for i, level := range levels {
		counts := c.at(i, level)
		if counts.n++; observed <= values[i] {
			counts.below++
		}
		for partner > 0 && level+levels[partner] > 1+1e-9 {
			partner--
		}
		if math.Abs(level+levels[partner]-1) < 1e-9 {
			if counts.intervals++; values[min(i, partner)] <= observed && observed <= values[max(i, partner)] {
				counts.within++
			}
		}
	}
}

// at finds a level's counts, or adds them. The hint is right where all forecasts have the same levels.
func (c *Calibration) at(hint int, level float64) *levelCounts {
	if hint < len(c.levels) && c.levels[hint].level == level {
		return &c.levels[hint]
	}
	i, found := slices.BinarySearchFunc(c.levels, level, func(counts levelCounts, level float64) int { return cmp.Compare(counts.level, level) })
	if !found {
		c.levels = slices.Insert(c.levels, i, levelCounts{level: level})
	}
	return &c.levels[i]
}

// Merge adds all of another calibration.
func (c *Calibration) Merge(other Calibration) {
	for i, theirs := range other.levels {
		ours := c.at(i, theirs.level)
		ours.n, ours.below = ours.n+theirs.n, ours.below+theirs.below
		ours.intervals, ours.within = ours.intervals+theirs.intervals, ours.within+theirs.within
	}
}

// Levels returns the coverage at each level, ascending.
func (c *Calibration) Levels() []LevelCoverage {
	coverage := make([]LevelCoverage, len(c.levels))
	for i, counts := range c.levels {
		coverage[i] = LevelCoverage{counts.level, float64(counts.below) / float64(counts.n), float64(counts.within) / float64(counts.intervals)}
	}
	return coverage
}
