package models

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/truth"
)

// Run calls a model. It refuses a request that has no answer, and a result that is not of the request's strata. It withholds any
// stratum whose estimates are not finite and ordered, and leaves a withheld one no estimates.
func Run(ctx context.Context, model Nowcaster, request Request) (*Result, error) {
	if err := request.check(); err != nil {
		return nil, err
	}
	result, err := model.Nowcast(ctx, request)
	if err != nil {
		return nil, err
	}
	if result == nil || !slices.EqualFunc(result.Strata, request.Strata, func(n Nowcast, s truth.Stratum) bool { return n.Stratum == s }) {
		return nil, fmt.Errorf("the model must give a nowcast for each of the %d strata, in the request's order; it may withhold some", len(request.Strata))
	}
	for i := range result.Strata {
		nowcast := &result.Strata[i]
		if nowcast.Withheld == "" && !nowcast.isSound(request) {
			nowcast.Withheld = "the model gave estimates that are out of order or beyond any count; if it forecasts, ask for fewer horizons"
		}
		if nowcast.Withheld != "" {
			nowcast.Estimates = nil
		}
	}
	return result, nil
}

func (r Request) check() error {
	switch {
	case r.Truth == nil || len(r.Truth.Strata()) == 0:
		return errors.New("nothing had been reported by the forecast date; choose a later one")
	case len(r.Strata) == 0 || len(r.Horizons) == 0:
		return errors.New("there is nothing to nowcast; ask for at least one stratum and one horizon")
	case r.Window < 1 || r.Maturity < 0:
		return fmt.Errorf("the window is %d and the maturity %d; they must be at least 1 and 0", r.Window, r.Maturity)
	case !slices.IsSorted(r.Levels) || slices.ContainsFunc(r.Levels, func(level float64) bool { return !(level >= 0 && level <= 1) }):
		return fmt.Errorf("the levels %v must ascend, from 0 to 1", r.Levels)
	}
	return nil
}

func (n Nowcast) isSound(request Request) bool {
	isBad := func(value float64) bool { return !(value >= 0 && value <= 1e15) }
	return len(n.Estimates) == len(request.Horizons) && !slices.ContainsFunc(n.Estimates, func(e Estimate) bool {
		return isBad(e.Mean) || len(e.Quantiles) != len(request.Levels) || slices.ContainsFunc(e.Quantiles, isBad) || !slices.IsSorted(e.Quantiles)
	})
}
