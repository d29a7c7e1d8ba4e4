package seasonality

import (
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Warning is a reason to read a result with care.
type Warning struct {
	Kind    WarningKind `json:"kind"`
	Message string      `json:"message"`
}

// A WarningKind is the stable name of a warning.
type WarningKind string

// The kinds of warning.
const (
	// Shifted goes with a [Change] that is not comparable.
	Shifted WarningKind = "shifted"
	// NoSeason and NoSeasonLeft say that the unadjusted and the adjusted curve may well be flat.
	NoSeason     WarningKind = "no_season"
	NoSeasonLeft WarningKind = "no_season_left"
	// Imprecise says that the interval of a peak-to-trough ratio spans more than a factor of 10.
	Imprecise WarningKind = "imprecise"
	// Autocorrelated says that the residuals of neighbouring steps are so alike that the intervals are far too narrow.
	Autocorrelated WarningKind = "autocorrelated"
	// Unseen says that more than a month of the year has no count in any year.
	Unseen WarningKind = "unseen"
	// CountsLost says that gaps in the drivers cost the adjusted model over a quarter of the counts.
	CountsLost WarningKind = "counts_lost"
	// NotCounts says that some counts are not whole.
	NotCounts WarningKind = "not_counts"
	// MissingCode says that a driver has an extreme such as -999.
	MissingCode WarningKind = "missing_code"
)

// strongAutocorrelation is where, for an autoregression of order 1, the intervals should be twice as wide: (1+r)/(1-r) = 4.
const strongAutocorrelation = 0.6

func (r *Result) warnf(kind WarningKind, format string, args ...any) {
	r.Warnings = append(r.Warnings, Warning{kind, fmt.Sprintf(format, args...)})
}

func (r *Result) warn(series Series, unseen int) {
	r.Warnings = []Warning{}
	if r.Change != nil && !r.Change.Comparable {
		r.warnf(Shifted, "adjustment moved the peak by %+d days and the trough by %+d, so the sizes before and after are not comparable; "+
			"compare the curves instead", r.Change.Peak, r.Change.Trough)
	}
	r.warnOfModel("unadjusted", r.Unadjusted, NoSeason)
	if r.Adjusted != nil {
		r.warnOfModel("adjusted", r.Adjusted, NoSeasonLeft)
		if all := r.Unadjusted.N; 4*(all-r.Adjusted.N) > all {
			r.warnf(CountsLost, "the adjusted model has only %s of the %s counts, since the others lack a driver at some lag; "+
				"fill the driver's gaps, or shorten the lag", words.Integer(r.Adjusted.N), words.Integer(all))
		}
	}
	if unseen > 31 {
		r.warnf(Unseen, "%d days of the year in a row have no count in any year; the curve there is a guess", unseen)
	}
	if i := slices.IndexFunc(series.Counts, func(count float64) bool { return count-math.Floor(count) > 0 }); i >= 0 {
		r.warnf(NotCounts, "the count on %s is %v, which is not a whole number; qAIC holds only for counts", series.Date(i), series.Counts[i])
	}
	for _, driver := range r.Drivers {
		for _, extreme := range []float64{driver.Knots[0], driver.Knots[len(driver.Knots)-1]} {
			if slices.Contains([]float64{-99, -99.9, -999, -999.9, -9999, 999.9, 9999, 9999.9}, extreme) {
				r.warnf(MissingCode, "%s has the value %v; if that stands for a missing value, write NA instead", driver.Name, extreme)
			}
		}
	}
}

func (r *Result) warnOfModel(name string, e *Estimate, flat WarningKind) {
	if e.PValue > 0.05 {
		r.warnf(flat, "the %s curve may well be flat (p = %.2f); its peak and trough mean little, and noise alone gives a ratio above 1",
			name, e.PValue)
	}
	if e.PTRCI[1] > 10*e.PTRCI[0] {
		r.warnf(Imprecise, "the %s peak-to-trough ratio is anywhere from %.3g to %.3g; too little is counted around the trough",
			name, e.PTRCI[0], e.PTRCI[1])
	}
	if e.Autocorrelation[0] > strongAutocorrelation {
		r.warnf(Autocorrelated, "the %s residuals are autocorrelated (%.2f at lag 1), as in outbreaks; the intervals are too narrow",
			name, e.Autocorrelation[0])
	}
}
