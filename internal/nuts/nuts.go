// Package nuts is the No-U-Turn sampler (Hoffman and Gelman 2014) in its multinomial form (Betancourt 2017), with
// adaptation of the step size and of a diagonal metric, and the diagnostics of Vehtari et al. (2021).
package nuts

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/nowcasthub/nowcasthub/internal/stats"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// A Density returns its logarithm, up to a constant, and writes the gradient of that. Outside its support it may return
// anything that is not finite.
type Density func(x, gradient []float64) float64

// Options configure a run. All but Thin and Seed must be positive.
type Options struct {
	Chains, Warmup, Draws int
	// Accept is the mean acceptance that the step size is tuned to, such as 0.8.
	Accept   float64
	MaxDepth int
	// Thin is the number of transitions for each draw that is kept.
	Thin int
	Seed uint64
}

// A Run holds the draws after warm-up, by chain, draw and dimension.
type Run struct {
	Draws [][][]float64
	// Divergences counts the transitions after warm-up that blew up; Gradients counts evaluations, in warm-up too.
	Divergences, Gradients int
}

// Sample runs the chains side by side. Each calls newDensity once, so a density need not be safe for concurrent use.
// Chains start between -2 and 2 in each dimension, so the density should be of about unit scale.
func Sample(ctx context.Context, dimensions int, newDensity func() Density, options Options) (*Run, error) {
	chains := make([]*chain, options.Chains)
	run := &Run{Draws: make([][][]float64, options.Chains)}
	err := parallel.Each(ctx, options.Chains, func(i int) (err error) {
		chains[i] = newChain(dimensions, newDensity(), options, rand.New(rand.NewPCG(options.Seed, uint64(i))))
		run.Draws[i], err = chains[i].run(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, c := range chains {
		run.Divergences, run.Gradients = run.Divergences+c.divergences, run.Gradients+c.gradients
	}
	return run, nil
}

func (c *chain) run(ctx context.Context) ([][]float64, error) {
	if !c.start() {
		return nil, errors.New("the density is not finite at any starting point")
	}
	adapter := newAdapter(c)
	for i := range c.Warmup {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		accept, _ := c.transition()
		adapter.learn(i, accept)
	}
	c.step = adapter.finalStep()
	n := len(c.current.x)
	flat, draws := make([]float64, c.Draws*n), make([][]float64, c.Draws)
	for i := range draws {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for range max(c.Thin, 1) {
			if _, diverged := c.transition(); diverged {
				c.divergences++
			}
		}
		draws[i] = flat[i*n : (i+1)*n]
		copy(draws[i], c.current.x)
	}
	return draws, nil
}

// start draws nearer to zero each time that the density is not finite.
func (c *chain) start() bool {
	for radius := 2.0; radius > 1e-3; radius *= 0.8 {
		for i := range c.current.x {
			c.current.x[i] = radius * (2*c.random.Float64() - 1)
		}
		c.evaluate(&c.current)
		if sum := c.current.logDensity + dot(c.current.gradient, c.current.gradient); stats.IsFinite(sum) {
			return true
		}
	}
	return false
}
