package scoring

import (
	"math"
)

// A Scale transforms forecasts and observations before they are scored.
type Scale string

const (
	// Natural leaves counts as they are, so that large strata weigh most.
	Natural Scale = "natural"
	// Log is ln(max(x, 0) + 1), which scores relative errors.
	Log Scale = "log"
)

// Apply transforms a count.
func (s Scale) Apply(x float64) float64 {
	if s == Log {
		// Not Log1p: as in scoringutils, proportions that differ only by rounding then tie, which coverage and bias show.
		return math.Log(max(x, 0) + 1)
	}
	return x
}

// Quantiles is the function [Quantiles] on this scale.
func (s Scale) Quantiles(levels, values []float64, observed float64) Score {
	if s != Log {
		return Quantiles(levels, values, observed)
	}
	scaled := make([]float64, 0, 32)
	for _, value := range values {
		scaled = append(scaled, s.Apply(value))
	}
	return Quantiles(levels, scaled, s.Apply(observed))
}
