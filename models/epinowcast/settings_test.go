package epinowcast_test

import (
	"math"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/models/epinowcast"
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
