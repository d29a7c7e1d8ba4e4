package epinowcast

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/latent"
	"github.com/nowcasthub/nowcasthub/internal/nuts"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/reporting"
	"github.com/nowcasthub/nowcasthub/models"
)

// Nowcast fits each stratum by itself, or all jointly. A fit that fails its diagnostics is tried again with safer settings,
// and in the end withheld with the reason.
func (m Model) Nowcast(ctx context.Context, request models.Request) (*models.Result, error) {
	s, err := m.settle(request)
	if err != nil {
		return nil, err
	}
	if cells := (s.History + max(slices.Max(request.Horizons), 0)) * s.MaxDelay; cells > mostCells {
		return nil, fmt.Errorf("a history of %d and a longest delay of %d are too much to fit; lower one of them", s.History, s.MaxDelay)
	}
	silent := reporting.Silent(request.Truth, s.History, s.MaxDelay)
	var all []series
	for _, stratum := range request.Strata {
		all = append(all, newSeries(s, request, stratum, silent))
	}
	together := 1
	if s.Joint {
		together = len(all)
	}
	groups := slices.Collect(slices.Chunk(all, together))
	results := make([]models.Result, len(groups))
	err = parallel.Each(ctx, len(groups), func(i int) error {
		p, err := newProblem(s, request, groups[i])
		if err == nil {
			results[i], err = p.fit(ctx)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	whole := &models.Result{}
	for _, result := range results {
		whole.Strata, whole.Fits = append(whole.Strata, result.Strata...), append(whole.Fits, result.Fits...)
	}
	for i, data := range all {
		if reason := reporting.GoneAfter(data.overdue, request.Truth.Step()); reason != "" {
			whole.Strata[i] = models.Nowcast{Stratum: data.stratum, Withheld: reason}
		}
	}
	return whole, nil
}

const (
	mostCells = 200_000
	// A Laplace fit fails if it drops more than this share of its draws.
	mostDropped = 0.7
	// NUTS fails above these, or below this many effective draws.
	mostRHat, mostDivergent, fewestEffective = 1.02, 0.005, 100
)

func (p *problem) fit(ctx context.Context) (result models.Result, err error) {
	seed := p.request.SeedOf(p.series[0].stratum)
	var draws []latent.Draw
	var diagnostics models.Diagnostics
	approximation, failure := latent.Approximate(ctx, p.layout, func() latent.Model { return p.newEvaluator() }, p.start(), seed)
	if failure == nil {
		draws, failure = p.draw(ctx, approximation, seed, &diagnostics)
	}
	if ctx.Err() != nil {
		return result, ctx.Err()
	}
	if failure != nil {
		for _, data := range p.series {
			result.Strata = append(result.Strata, models.Nowcast{Stratum: data.stratum, Withheld: failure.Error()})
		}
	} else {
		result.Strata = p.predict(draws, seed)
	}
	if p.request.Describe {
		result.Fits = []models.Fit{p.describe(draws, diagnostics, seed)}
	}
	return result, nil
}

// draw tries the Laplace fit, unless NUTS is asked for, and then NUTS.
func (p *problem) draw(ctx context.Context, a *latent.Approximation, seed uint64, d *models.Diagnostics) ([]latent.Draw, error) {
	if !p.NUTS {
		n := cmp.Or(p.Draws, laplaceDraws)
		draws := a.Laplace(n, seed)
		*d = models.Diagnostics{Method: "laplace", Draws: len(draws), Dropped: n - len(draws)}
		switch {
		case !a.Converged:
			d.Retries = append(d.Retries, "the Laplace fit did not find the mode")
		case float64(d.Dropped) > mostDropped*float64(n):
			d.Retries = append(d.Retries, fmt.Sprintf("the data ruled out %d of the Laplace fit's %d draws", d.Dropped, n))
		default:
			return draws, nil
		}
	}
	return p.sample(ctx, a, seed, d)
}

// sample answers divergences with smaller steps, and slow mixing, as between two modes, with longer chains.
func (p *problem) sample(ctx context.Context, a *latent.Approximation, seed uint64, d *models.Diagnostics) ([]latent.Draw, error) {
	const attempts, wantedEffective = 3, 600
	// The budget bounds the time that retries can take. Who asks for a Laplace fit has less of it.
	budget := 2_000_000
	if !p.NUTS {
		budget /= 4
	}
	options := nuts.Options{Chains: p.Chains, Warmup: p.Warmup, Draws: cmp.Or(p.Draws, nutsDraws) / p.Chains, Thin: 1, Accept: 0.85, MaxDepth: 8}
	for attempt := range uint64(attempts) {
		options.Seed = seed + attempt
		run, err := a.Sample(ctx, options)
		if err != nil {
			return nil, err
		}
		worst, kept := run.Diagnose(), options.Chains*options.Draws
		*d = models.Diagnostics{
			Method: "nuts", Retries: d.Retries, Draws: kept, Divergences: run.Divergences, Gradients: d.Gradients + run.Gradients,
			RHat: finite(worst.RHat), BulkESS: finite(worst.BulkESS), TailESS: finite(worst.TailESS),
		}
		effective := min(d.BulkESS, d.TailESS)
		mixed := worst.RHat < mostRHat && effective >= min(fewestEffective, float64(kept)/4)
		smooth := float64(run.Divergences) <= mostDivergent*float64(kept*options.Thin)
		if mixed && smooth {
			return slices.Concat(run.Chains...), nil
		}
		d.Retries = append(d.Retries, fmt.Sprintf("NUTS had an R-hat of %.3f, %.0f effective draws and %d divergences in %d transitions",
			d.RHat, effective, run.Divergences, kept*options.Thin))
		if options.Warmup *= 2; !smooth {
			options.Accept = 1 - (1-options.Accept)/5
		}
		affordable := (budget - d.Gradients) / run.Gradients
		if affordable < 1 {
			break
		}
		if !mixed {
			options.Thin *= min(max(int(wantedEffective/(effective+1)), 2), affordable)
		}
	}
	return nil, fmt.Errorf("the data do not pin the model down (%s); check that max_delay and history suit them, "+
		"or use fewer terms or firmer priors", strings.Join(d.Retries, "; "))
}
