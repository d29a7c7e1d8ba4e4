package nuts

import "math"

// An adapter tunes a chain during warm-up: the step size by dual averaging throughout, and the metric from windows of
// doubling length between a first and a last stretch in which only the step size moves.
type adapter struct {
	chain *chain

	steps, shortfall, target, averaged float64

	windowStart, windowEnd, lastWindowEnd int
	mean, squares                         []float64
}

func newAdapter(c *chain) *adapter {
	a := &adapter{
		chain: c, windowStart: min(c.Warmup/10, 75), lastWindowEnd: c.Warmup - min(c.Warmup/4, 100),
		mean: make([]float64, len(c.scale)), squares: make([]float64, len(c.scale)),
	}
	a.planWindow(40)
	a.restartStep()
	return a
}

// planWindow stretches a window to the end if the next would not fit.
func (a *adapter) planWindow(length int) {
	if a.windowEnd = a.windowStart + length; a.windowEnd+2*length > a.lastWindowEnd {
		a.windowEnd = a.lastWindowEnd
	}
}

func (a *adapter) restartStep() {
	a.steps, a.shortfall, a.averaged, a.target = 0, 0, math.Log(a.chain.step), math.Log(2*a.chain.step)
}

func (a *adapter) finalStep() float64 { return math.Exp(a.averaged) }

func (a *adapter) learn(iteration int, accept float64) {
	const gamma, delay, kappa = 0.1, 10, 0.75
	a.steps++
	a.shortfall += (a.chain.Accept - accept - a.shortfall) / (a.steps + delay)
	logStep := a.target - math.Sqrt(a.steps)/gamma*a.shortfall
	a.averaged += math.Pow(a.steps, -kappa) * (logStep - a.averaged)
	a.chain.step = math.Exp(logStep)
	if iteration >= a.windowStart && iteration < a.windowEnd {
		a.learnMetric(float64(iteration-a.windowStart+1), iteration+1 == a.windowEnd)
	}
}

func (a *adapter) learnMetric(n float64, windowEnds bool) {
	for i, x := range a.chain.current.x {
		change := x - a.mean[i]
		a.mean[i] += change / n
		a.squares[i] += change * (x - a.mean[i])
	}
	if !windowEnds || n < 10 {
		return
	}
	// On the log scale, the metric so far counts for as much as this many draws.
	const priorDraws = 20
	for i, old := range a.chain.scale {
		if a.squares[i] > 0 {
			a.chain.scale[i] = old * math.Pow(math.Sqrt(a.squares[i]/(n-1))/old, n/(n+priorDraws))
		}
		a.mean[i], a.squares[i] = 0, 0
	}
	a.chain.step = a.finalStep()
	a.restartStep()
	a.windowStart = a.windowEnd
	a.planWindow(2 * int(n))
}
