// Package epinowcast is the hierarchical nowcast of Abbott, Günther, Bracher, Lison and Funk: a model of the expected final
// count, times a discrete-time hazard of being reported, with negative binomial counts. docs/epinowcast.md has its formulas.
package epinowcast

import (
	"time"
)

// Model holds the settings. Every zero value means the default, so Model{} is a working model.
type Model struct {
	// MaxDelay is the longest delay that is modelled, and History the number of reference dates that are fitted, in steps.
	// By default, MaxDelay is the longest that a target needs, and History holds 30 daily or 26 weekly reports more.
	MaxDelay, History int
	Distribution      Distribution
	// Poisson replaces the negative binomial.
	Poisson bool

	// The formulas: of the log of the expected final count, or of log Rt in the renewal model; of factors on the expected
	// count; of the delay's two parameters; of the logit hazard by reference date and delay, and by report date; and of the
	// logit of the share of cases that lack their reference date.
	Expectation, Observation, Reference, Hazard, Report, Missing string
	// WeekStart is the first day of a week. By default weeks end on the forecast date.
	WeekStart *time.Weekday
	// NoReports are weekdays on which nothing is ever reported. Such dates are also found in the data.
	NoReports []time.Weekday
	// Impute adds the cases without a reference date to the nowcast.
	Impute bool

	// GenerationTime has the weights of 1, 2, … steps, and turns on the renewal model. LatentDelay has those of 0, 1, … steps
	// from infection to the reference date. Both are scaled to sum to 1.
	GenerationTime, LatentDelay []float64

	Priors Priors
	// Joint fits all strata in one model.
	Joint bool

	// NUTS replaces the Laplace fit.
	NUTS bool
	// Draws is the number of draws in all; Warmup is for each chain. By default there are 1,000 draws of the Laplace fit, or
	// 3,000 of NUTS in 4 chains that warm up for 200 each. Draws must be at least 25 times Chains.
	Draws, Chains, Warmup int
}

// A Distribution is the parametric part of the delay.
type Distribution string

// The distributions; Lognormal is the default.
const (
	Lognormal      Distribution = "lognormal"
	Gamma          Distribution = "gamma"
	LogLogistic    Distribution = "loglogistic"
	NoDistribution Distribution = "none"
)

// A Prior is a normal distribution, cut off at zero for a quantity that is positive. SD must be positive, but for the zero
// value, which means the default.
type Prior struct{ Mean, SD float64 }

// Priors are Normal(0, 1) unless their comment says otherwise.
type Priors struct {
	// Meanlog is Normal(1, 1) and Sdlog Normal(0.5, 1): the intercepts of the delay's two parameters.
	Meanlog, Sdlog Prior
	// Expectation is of the first log expected count, less the log of the first count plus 1.
	Expectation Prior
	// LogRt is Normal(0, 0.5): the intercept of the renewal model.
	LogRt Prior
	// Hazard and Missing are of those formulas' intercepts, and Effect of every other fixed effect.
	Hazard, Missing, Effect Prior
	// ExpectationSD is of the scales in the expectation's formula; in the renewal model it is Normal(0, 0.1). EffectSD is of all others.
	ExpectationSD, EffectSD Prior
	// Dispersion is of 1/√φ.
	Dispersion Prior
}
