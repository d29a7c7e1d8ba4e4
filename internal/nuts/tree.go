package nuts

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// divergentError is the rise in energy at which a trajectory counts as divergent.
const divergentError = 1000

type point struct {
	x, gradient, momentum []float64
	logDensity            float64
}

func newPoint(n int) point {
	return point{make([]float64, n), make([]float64, n), make([]float64, n), 0}
}

func (p *point) set(other *point) {
	copy(p.x, other.x)
	copy(p.gradient, other.gradient)
	copy(p.momentum, other.momentum)
	p.logDensity = other.logDensity
}

// A tree is a stretch of a trajectory: its momenta at the end first built and at the end last built, their sum over all
// its points, and one point drawn from it by weight.
type tree struct {
	first, last, sum []float64
	drawn            point
	logWeight        float64
}

func newTree(n int) tree {
	return tree{first: make([]float64, n), last: make([]float64, n), sum: make([]float64, n), drawn: newPoint(n)}
}

// A chain has all the memory that it needs from the start. Momenta are kept in units of the metric, so they are
// standard normal.
type chain struct {
	Options
	density Density
	random  *rand.Rand
	step    float64
	scale   []float64 // the metric: a standard deviation for each dimension

	current      point
	ends         [2]point // backward and forward
	whole, added tree
	spare        []tree // the second half at each depth

	energy, acceptSum      float64
	leapfrogs              int
	diverged               bool
	divergences, gradients int
}

func newChain(n int, density Density, options Options, random *rand.Rand) *chain {
	c := &chain{
		Options: options, density: density, random: random, step: 0.25, scale: slices.Repeat([]float64{1}, n),
		current: newPoint(n), ends: [2]point{newPoint(n), newPoint(n)}, whole: newTree(n), added: newTree(n),
	}
	for range options.MaxDepth {
		c.spare = append(c.spare, newTree(n))
	}
	return c
}

func dot(a, b []float64) float64 { return floats.Dot(a, b) }

func (c *chain) evaluate(p *point) {
	p.logDensity = c.density(p.x, p.gradient)
	c.gradients++
}

func (c *chain) leapfrog(p *point, step float64) {
	for i, scale := range c.scale {
		p.momentum[i] += step / 2 * scale * p.gradient[i]
		p.x[i] += step * scale * p.momentum[i]
	}
	c.evaluate(p)
	for i, scale := range c.scale {
		p.momentum[i] += step / 2 * scale * p.gradient[i]
	}
}

// transition moves to the next draw, and returns the mean acceptance over its trajectory.
func (c *chain) transition() (accept float64, diverged bool) {
	for i := range c.current.momentum {
		c.current.momentum[i] = c.random.NormFloat64()
	}
	c.energy = dot(c.current.momentum, c.current.momentum)/2 - c.current.logDensity
	c.acceptSum, c.leapfrogs, c.diverged = 0, 0, false
	c.ends[0].set(&c.current)
	c.ends[1].set(&c.current)
	copy(c.whole.sum, c.current.momentum)
	c.whole.logWeight = 0
	for depth := range c.MaxDepth {
		side := c.random.IntN(2)
		copy(c.whole.first, c.ends[1-side].momentum)
		copy(c.whole.last, c.ends[side].momentum)
		if !c.grow(&c.added, &c.ends[side], depth, float64(2*side-1)*c.step) {
			break
		}
		// Favouring the new half moves further, and keeps the distribution.
		if math.Log(c.random.Float64()) < c.added.logWeight-c.whole.logWeight {
			c.current.set(&c.added.drawn)
		}
		if !join(&c.whole, &c.added) {
			break
		}
	}
	return c.acceptSum / float64(c.leapfrogs), c.diverged
}

// grow builds a tree of 2^depth steps onwards from an end. It returns false if the tree diverges or turns back on itself.
func (c *chain) grow(t *tree, end *point, depth int, step float64) bool {
	if depth == 0 {
		c.leapfrog(end, step)
		c.leapfrogs++
		t.logWeight = c.energy - (dot(end.momentum, end.momentum)/2 - end.logDensity)
		if c.diverged = !(t.logWeight > -divergentError) || math.IsInf(t.logWeight, 1); c.diverged {
			return false
		}
		c.acceptSum += math.Exp(min(t.logWeight, 0))
		copy(t.first, end.momentum)
		copy(t.last, end.momentum)
		copy(t.sum, end.momentum)
		t.drawn.set(end)
		return true
	}
	second := &c.spare[depth]
	if !c.grow(t, end, depth-1, step) || !c.grow(second, end, depth-1, step) {
		return false
	}
	goesOn := join(t, second)
	if math.Log(c.random.Float64()) < second.logWeight-t.logWeight {
		t.drawn, second.drawn = second.drawn, t.drawn
	}
	return goesOn
}

// join adds the next tree to t. It reports whether the trajectory still moves apart, over the whole and across the seam.
func join(t, next *tree) bool {
	goesOn := dot(t.first, t.sum)+dot(t.first, next.first) > 0 && dot(next.first, t.sum)+dot(next.first, next.first) > 0 &&
		dot(t.last, next.sum)+dot(t.last, t.last) > 0 && dot(next.last, next.sum)+dot(next.last, t.last) > 0
	floats.Add(t.sum, next.sum)
	copy(t.last, next.last)
	t.logWeight = max(t.logWeight, next.logWeight) + math.Log1p(math.Exp(-math.Abs(t.logWeight-next.logWeight)))
	return goesOn && dot(t.first, t.sum) > 0 && dot(t.last, t.sum) > 0
}
