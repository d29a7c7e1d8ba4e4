package chainladder_test

import (
	"math"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/chainladder"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestSuite(t *testing.T) { modeltest.Suite{Model: chainladder.Model{}, Corrects: true}.Run(t) }

func TestAFixedDelayIsCompletedExactlyUpToTheMaturity(t *testing.T) {
	counts := modeltest.Simulation{Step: calendar.Daily, Rows: 120, Edit: func(row, delay int, _ float64) float64 {
		return float64((10000 + 300*row) * (modeltest.MaxDelay + 1 - delay))
	}}.Counts(t)
	request := modeltest.Request(counts, 100)
	request.Window, request.Maturity = 3, 4
	result, err := models.Run(t.Context(), chainladder.Model{}, request)
	if err != nil {
		t.Fatal(err)
	}
	for h, estimate := range result.Strata[0].Estimates {
		want, _ := counts.Observed(truth.MaturityRule(4), request.Strata[0], request.End(request.Horizons[h]), 3)
		if math.Abs(estimate.Mean/want-1) > 1e-6 {
			t.Errorf("horizon %d: mean %v, want %v", request.Horizons[h], estimate.Mean, want)
		}
	}
}
