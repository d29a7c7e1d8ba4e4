package seasonality

import (
	"math"
)

// LargestShift is the number of days by which adjustment may move the peak or the trough before the sizes are not comparable.
const LargestShift = 30

// A Change is the adjusted estimate less the unadjusted one. Its intervals treat the two as independent, which makes them wide.
type Change struct {
	// Peak and Trough are in days, the shorter way round the year. A negative shift is to an earlier day.
	Peak   int `json:"peak"`
	Trough int `json:"trough"`
	// PTR is exp(LogPTR): the adjusted ratio over the unadjusted one.
	PTR      float64    `json:"ptr"`
	PTRCI    [2]float64 `json:"ptr_ci"`
	LogPTR   float64    `json:"log_ptr"`
	LogPTRCI [2]float64 `json:"log_ptr_ci"`
	AF       float64    `json:"af"`
	AFCI     [2]float64 `json:"af_ci"`
	// Comparable is false if peak or trough has moved by more than [LargestShift]: the sizes are then of different seasons.
	Comparable bool `json:"comparable"`
}

func compare(before, after *Estimate) *Change {
	c := &Change{
		Peak: daysBetween(before.Peak, after.Peak), Trough: daysBetween(before.Trough, after.Trough),
		LogPTR: after.LogPTR - before.LogPTR, AF: after.AF - before.AF,
	}
	c.LogPTRCI = interval(c.LogPTR, math.Hypot(before.SELogPTR, after.SELogPTR))
	c.PTR, c.PTRCI = math.Exp(c.LogPTR), exponentiated(c.LogPTRCI)
	c.AFCI = interval(c.AF, math.Hypot(before.AFCI[1]-before.AFCI[0], after.AFCI[1]-after.AFCI[0])/(2*z95))
	c.Comparable = max(c.Peak, -c.Peak, c.Trough, -c.Trough) <= LargestShift
	return c
}
