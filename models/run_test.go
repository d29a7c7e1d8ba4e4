package models_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/models"
)

// spoilt is a sound model whose result is then changed.
type spoilt func(*models.Result) *models.Result

func (spoil spoilt) Nowcast(ctx context.Context, request models.Request) (*models.Result, error) {
	result, err := doubling{}.Nowcast(ctx, request)
	return spoil(result), err
}

func twoStrata(t *testing.T) models.Request {
	t.Helper()
	return modeltest.Request(modeltest.Simulation{Step: calendar.Daily, Rows: 10, Level: 50}.Counts(t), 9)
}

func TestRunRefusesAResultForOtherStrata(t *testing.T) {
	for name, model := range map[string]spoilt{
		"no result":   func(*models.Result) *models.Result { return nil },
		"one missing": func(r *models.Result) *models.Result { return &models.Result{Strata: r.Strata[:1]} },
		"swapped": func(r *models.Result) *models.Result {
			return &models.Result{Strata: []models.Nowcast{r.Strata[1], r.Strata[0]}}
		},
	} {
		if _, err := models.Run(t.Context(), model, twoStrata(t)); err == nil || !strings.Contains(err.Error(), "each of the 2 strata") {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

func TestAWithheldStratumIsNotInTheTable(t *testing.T) {
	request := twoStrata(t)
	for name, spoil := range map[string]func(*models.Nowcast){
		"by the model":       func(n *models.Nowcast) { n.Withheld = "it did not converge" },
		"a mean of NaN":      func(n *models.Nowcast) { n.Estimates[1].Mean = math.NaN() },
		"crossing quantiles": func(n *models.Nowcast) { n.Estimates[1].Quantiles[0] = 1e6 },
		"a horizon missing":  func(n *models.Nowcast) { n.Estimates = n.Estimates[1:] },
	} {
		result, err := models.Run(t.Context(), spoilt(func(r *models.Result) *models.Result {
			spoil(&r.Strata[1])
			return r
		}), request)
		if err != nil {
			t.Fatal(err)
		}
		if got := result.Table(request).Len(); got != len(request.Horizons) || result.Strata[1].Withheld == "" {
			t.Errorf("%s: the table has %d forecasts, and the reason is %q", name, got, result.Strata[1].Withheld)
		}
	}
}
