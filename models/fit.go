package models

import "github.com/nowcasthub/nowcasthub/truth"

// A Fit describes one fitted model: of one stratum, or of several together.
type Fit struct {
	Strata      []truth.Stratum `json:"strata"`
	Diagnostics Diagnostics     `json:"diagnostics"`
	Parameters  []Summary       `json:"parameters,omitempty"`
	Curves      []Curve         `json:"curves,omitempty"`
	Checks      []Check         `json:"checks,omitempty"`
}

// Diagnostics say how a fit went. What does not apply to its method is zero.
type Diagnostics struct {
	Method string `json:"method"`
	// Retries has the reason for each attempt that was given up.
	Retries []string `json:"retries,omitempty"`
	Draws   int      `json:"draws"`
	// Dropped counts the draws of an approximation that the data ruled out.
	Dropped int `json:"dropped,omitempty"`
	// RHat, BulkESS and TailESS are the worst of any parameter.
	RHat        float64 `json:"r_hat,omitempty"`
	BulkESS     float64 `json:"bulk_ess,omitempty"`
	TailESS     float64 `json:"tail_ess,omitempty"`
	Divergences int     `json:"divergences"`
	Gradients   int     `json:"gradients,omitempty"`
}

// A Summary describes the posterior of one quantity. Lower and Upper bound its central 90% interval.
type Summary struct {
	Name   string  `json:"name"`
	Mean   float64 `json:"mean"`
	SD     float64 `json:"sd"`
	Lower  float64 `json:"q05"`
	Median float64 `json:"median"`
	Upper  float64 `json:"q95"`
}

// A CurveKind says what a curve shows, and how its points are named.
type CurveKind string

// The kinds of curve.
const (
	// DelayCurve is the share of the final count that is reported by each delay.
	DelayCurve CurveKind = "delay"
	// ReportWeekdayCurve is the factor on the odds of a report, by the weekday of the report.
	ReportWeekdayCurve CurveKind = "report_weekday"
	// ReferenceWeekdayCurve is the mean delay, by the weekday of the reference date.
	ReferenceWeekdayCurve CurveKind = "reference_weekday"
	// ExpectedCurve is the expected final count, by reference date.
	ExpectedCurve CurveKind = "expected"
	// GrowthCurve is the growth rate of infections in each step, and ReproductionCurve their Rt, by date.
	GrowthCurve       CurveKind = "growth_rate"
	ReproductionCurve CurveKind = "rt"
	// UndatedCurve is the share of cases that lack their reference date, by that date.
	UndatedCurve CurveKind = "undated_share"
)

// A Curve is a quantity of one stratum along delays, weekdays or dates.
type Curve struct {
	Kind    CurveKind     `json:"kind"`
	Stratum truth.Stratum `json:"stratum"`
	Points  []Summary     `json:"points"`
}

// A Check is a posterior predictive check: a statistic of the data, beside its values in data simulated from the fit.
type Check struct {
	Stratum   truth.Stratum `json:"stratum"`
	Observed  float64       `json:"observed"`
	Simulated Summary       `json:"simulated"`
	// P is the share of simulations above the data, with ties as halves. Near 0 or 1, the model misses this feature.
	P float64 `json:"p"`
}
