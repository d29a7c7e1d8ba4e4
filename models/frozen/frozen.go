// Package frozen is the nowcast that corrects nothing: every quantile is the count reported so far. It is the
// baseline that other models are measured against.
package frozen

import (
	"context"
	"slices"

	"github.com/nowcasthub/nowcasthub/models"
)

// Model has no settings.
type Model struct{}

// Nowcast gives the count so far, or 0 where revisions have made that negative. Where a time series has no value yet for a date,
// it gives the newest that it has.
func (Model) Nowcast(_ context.Context, request models.Request) (*models.Result, error) {
	result := &models.Result{}
	for _, stratum := range request.Strata {
		nowcast := models.Nowcast{Stratum: stratum}
		for _, horizon := range request.Horizons {
			count := max(request.Truth.Standing(stratum, request.End(horizon), request.Window), 0)
			nowcast.Estimates = append(nowcast.Estimates, models.Estimate{
				Mean: count, Quantiles: slices.Repeat([]float64{count}, len(request.Levels)),
			})
		}
		result.Strata = append(result.Strata, nowcast)
	}
	return result, nil
}
