package models

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Result has a nowcast for each stratum of the request, in the same order.
type Result struct {
	Strata []Nowcast
	// Fits describe how the nowcasts came about, if that was asked for and the model has anything to say.
	Fits []Fit
}

// A Nowcast is a model's answer for one stratum.
type Nowcast struct {
	Stratum truth.Stratum
	// Estimates has one for each horizon of the request, unless the nowcast is withheld.
	Estimates []Estimate
	// Withheld says why there are no estimates, or is empty.
	Withheld string
}

// An Estimate is the distribution of one target.
type Estimate struct {
	Mean float64
	// Quantiles has one for each level of the request.
	Quantiles []float64
	// Draws, if the model gives any, are joint: draw i of every horizon of a stratum is from the same outcome.
	Draws []float64
}

// FromDraws returns the mean and the quantiles (R's type 7) of at least one draw. The estimate keeps the slice of draws.
func FromDraws(draws, levels []float64) Estimate {
	e := Estimate{Mean: stats.Mean(draws), Draws: draws}
	sorted := slices.Clone(draws)
	slices.Sort(sorted)
	for _, level := range levels {
		e.Quantiles = append(e.Quantiles, stats.Quantile(sorted, level))
	}
	return e
}

// Table returns the nowcasts that are not withheld, rounded to three decimals. One without any spread is a reported value, perhaps
// a small proportion, and stays as it is.
func (r *Result) Table(request Request) *submissions.Table {
	b := submissions.NewBuilder(submissions.Spec{StratumColumns: request.Truth.Columns()}.Columns()...)
	for _, nowcast := range r.Strata {
		for h, estimate := range nowcast.Estimates {
			round := func(value float64) float64 { return stats.Round(value, 3) }
			if q := estimate.Quantiles; len(q) > 1 && q[0] == estimate.Mean && q[len(q)-1] == estimate.Mean {
				round = func(value float64) float64 { return value }
			}
			horizon := request.Horizons[h]
			task := b.Task(submissions.Task{
				Stratum: nowcast.Stratum, ForecastDate: request.Truth.Date(), End: request.End(horizon), Horizon: horizon - request.Shift,
			}.Values()...)
			b.Add(task, submissions.Output{Type: submissions.Mean}, round(estimate.Mean))
			for i, level := range request.Levels {
				b.Add(task, submissions.QuantileAt(level), round(estimate.Quantiles[i]))
			}
		}
	}
	return b.Table()
}
