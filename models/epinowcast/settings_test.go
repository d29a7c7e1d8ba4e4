package epinowcast_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/epinowcast"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestCheckRefusesWhatAFitCannotHonour(t *testing.T) {
	for want, model := range map[string]epinowcast.Model{
		"3000 draws are too few for 121 chains": {NUTS: true, Chains: 121},
		"99 draws are too few for 4 chains":     {Draws: 99},
		"normal(2, 0) is not a prior":           {Priors: epinowcast.Priors{Meanlog: epinowcast.Prior{Mean: 2}}},
		"normal(0, -1) is not a prior":          {Priors: epinowcast.Priors{Effect: epinowcast.Prior{SD: -1}}},
		"normal(NaN, 1) is not a prior":         {Priors: epinowcast.Priors{LogRt: epinowcast.Prior{Mean: math.NaN(), SD: 1}}},
	} {
		if err := model.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	if err := (epinowcast.Model{NUTS: true, Chains: 120}).Check(); err != nil {
		t.Error(err)
	}
}

func TestAStratumThatHasEndedLeavesTheOthersDefaultsAlone(t *testing.T) {
	const rows = 120
	// Only the order of the names differs between the two.
	nowcastBeside := func(ended string) []models.Estimate {
		b, going := truth.NewBuilder("location"), truth.NewStratum("m")
		b.Add(truth.NewStratum(ended), modeltest.Start, modeltest.Start, 1)
		for row := range calendar.Date(rows) {
			for delay := range min(4, rows-row) {
				b.Add(going, modeltest.Start+row, modeltest.Start+row+delay, float64((80+row%5)>>delay))
			}
		}
		counts, err := b.Counts(calendar.Daily)
		if err != nil {
			t.Fatal(err)
		}
		request := modeltest.Request(counts, rows-1)
		request.Strata, request.Maturity = []truth.Stratum{going}, 3
		result, err := models.Run(t.Context(), epinowcast.Model{}, request)
		if err != nil || result.Strata[0].Withheld != "" {
			t.Fatal(result, err)
		}
		return result.Strata[0].Estimates
	}
	if first, last := nowcastBeside("a"), nowcastBeside("z"); !slices.Equal(first[0].Draws, last[0].Draws) {
		t.Errorf("the quantiles are %v if the ended stratum comes first, and %v if last", first[0].Quantiles, last[0].Quantiles)
	}
}
