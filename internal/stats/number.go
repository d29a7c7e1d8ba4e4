package stats

import (
	"math"
	"slices"
)

// IsFinite reports whether x is neither NaN nor infinite.
func IsFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Round rounds to a number of decimals, with halves away from zero.
func Round(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}

// Matrix returns rows of zeros that are adjacent in memory. There must be at least one column.
func Matrix(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

// IsBelow reports whether an estimate is below the count already reported, when both are rounded to whole cases.
func IsBelow(estimate, reported float64) bool { return math.Round(estimate) < math.Round(reported) }
