package pooled

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"

	"gonum.org/v1/gonum/floats"
)

const drawCount = 1000

// A copula joins the horizons' distributions as the errors of the replays were joined, in all strata together.
type copula struct {
	// errors are the replays' errors by horizon. A sum of them with normal weights has their covariance.
	errors [][]float64
	// quantiles are those of the standard t, one for each draw.
	quantiles []float64
}

func (f *family) newCopula() *copula {
	c, horizons := &copula{}, f.request.Horizons
	for i := range drawCount {
		c.quantiles = append(c.quantiles, f.standardQuantile((float64(i)+0.5)/drawCount))
	}
	const most = 300
	stride, seen := len(f.members)*len(f.root.history)/most+1, 0
	for _, m := range f.members {
		spreads := f.spreads(m)
		for _, r := range m.history {
			if seen++; seen%stride != 0 {
				continue
			}
			errors := make([]float64, len(horizons))
			for h, t := range r.targets {
				units, part := t.error()
				errors[h] = math.Sqrt(part) * units / spreads[h]
			}
			c.errors = append(c.errors, errors)
		}
	}
	// With no replays to go by, windows share the errors of the reference dates that they have in common.
	for row := slices.Min(horizons) - f.request.Window + 1; row <= 0; row++ {
		errors := make([]float64, len(horizons))
		for h, end := range horizons {
			if end-f.request.Window < row && row <= end {
				errors[h] = math.Sqrt(1 / float64(f.request.Window))
			}
		}
		c.errors = append(c.errors, errors)
	}
	return c
}

// draw hands each horizon's quantiles out by the ranks of joint normal draws, so that its draws have exactly its distribution.
func (c *copula) draw(outcomes []outcome, seed uint64) [][]float64 {
	random, normals, order := rand.New(rand.NewPCG(seed, 0)), stats.Matrix(drawCount, len(outcomes)), make([]int, drawCount)
	for i, normal := range normals {
		for _, errors := range c.errors {
			floats.AddScaled(normal, random.NormFloat64(), errors)
		}
		order[i] = i
	}
	draws := stats.Matrix(len(outcomes), drawCount)
	for h, o := range outcomes {
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(normals[a][h], normals[b][h]) })
		for rank, i := range order {
			draws[h][i] = o.at(c.quantiles[rank])
		}
	}
	return draws
}
