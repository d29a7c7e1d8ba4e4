package jobs

import (
	"context"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/queue"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A fit is one model on one date, for some strata.
type fit struct {
	Model    string
	Settings builtin.Settings
	// Request lacks its truth, which is the job's data as of Date, without the reports after Cutoff.
	Request      models.Request
	Date, Cutoff calendar.Date
}

var fitKind = queue.Kind[truth.Counts, fit, *models.Result]{
	Name: "fit",
	Run: func(ctx context.Context, counts *truth.Counts, f fit) (*models.Result, error) {
		model, err := builtin.New(f.Model, f.Settings)
		if err != nil {
			return nil, err
		}
		f.Request.Truth = counts.AsOf(f.Cutoff).AsOf(f.Date)
		return models.Run(ctx, model, f.Request)
	},
}

// Fit runs a built-in model. The request's truth must come from counts by AsOf alone, so that they travel once for all dates.
func (r Runner) Fit(ctx context.Context, model string, settings builtin.Settings, counts *truth.Counts, request models.Request) (*models.Result, error) {
	shared, whole := r.truth.share(counts), fit{model, settings, request, request.Truth.Date(), request.Truth.Cutoff()}
	whole.Request.Truth = nil
	// In this process, a model spreads its strata over the cores by itself.
	if r.remote == nil || len(request.Strata) < 2 || !builtin.FitsByStratum(model, settings) {
		return fitKind.Do(ctx, r.queue(), shared, whole)
	}
	parts := make([]*models.Result, len(request.Strata))
	err := parallel.EachOf(ctx, r.Width(), len(parts), func(i int) (err error) {
		part := whole
		part.Request.Strata = request.Strata[i : i+1]
		parts[i], err = fitKind.Do(ctx, r.remote, shared, part)
		return err
	})
	if err != nil {
		return nil, err
	}
	result := &models.Result{}
	for _, part := range parts {
		result.Strata, result.Fits = append(result.Strata, part.Strata...), append(result.Fits, part.Fits...)
	}
	return result, nil
}
