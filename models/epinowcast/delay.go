package epinowcast

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// A cdfTable has a distribution function at several points, with its derivatives by the two parameters on their linear scale.
// It keeps the smaller tail, which is the upper one where side is positive, so that differences keep their digits.
type cdfTable struct{ side, tail, byMeanlog, byLogSdlog []float64 }

// odds are those of a hazard, with the derivatives of their logarithm.
type odds struct{ value, byMeanlog, byLogSdlog float64 }

// tiny keeps odds finite where a distribution has no mass left.
const tiny = 1e-100

// fillOdds sets the odds of a report at delays 0, 1, …, given none before: (F(d+1) - F(d)) / (F(D+1) - F(d+1)).
func (e *evaluator) fillOdds(table []odds, mu, logSigma float64) {
	n := len(table)
	c := cdfTable{e.cdfs[0][:n+1], e.cdfs[1][:n+1], e.cdfs[2][:n+1], e.cdfs[3][:n+1]}
	copy(c.side, e.logDelays[:n])
	c.side[n] = e.logDelays[e.MaxDelay]
	switch sigma := math.Exp(logSigma); e.Distribution {
	case Gamma:
		c.fillGamma(math.Exp(mu), sigma)
	case LogLogistic:
		c.fillLogLogistic(mu, sigma)
	default:
		c.fillLognormal(mu, sigma)
	}
	// F is whole + part, with whole 0 below the median and 1 above it.
	split := func(i int) (whole, part float64) {
		if c.side[i] > 0 {
			return 1, -c.tail[i]
		}
		return 0, c.tail[i]
	}
	endWhole, endPart := split(n)
	var wholeBefore, partBefore, byMeanlogBefore, byLogSdlogBefore float64
	for d := range table {
		whole, part := split(d)
		byMeanlog, byLogSdlog := c.byMeanlog[d], c.byLogSdlog[d]
		now, later := math.Abs(part-partBefore+(whole-wholeBefore))+tiny, math.Abs(endPart-part+(endWhole-whole))+tiny
		inverse := 1 / (now * later)
		byNow, byLater := later*inverse, now*inverse
		o := &table[d]
		o.value = now * byLater
		o.byMeanlog = (byMeanlog-byMeanlogBefore)*byNow - (c.byMeanlog[n]-byMeanlog)*byLater
		o.byLogSdlog = (byLogSdlog-byLogSdlogBefore)*byNow - (c.byLogSdlog[n]-byLogSdlog)*byLater
		wholeBefore, partBefore, byMeanlogBefore, byLogSdlogBefore = whole, part, byMeanlog, byLogSdlog
	}
}

// The fill methods find the logarithms of their points in side.

func (c cdfTable) fillLognormal(mu, sigma float64) {
	inverse := 1 / sigma
	for i, logX := range c.side {
		c.side[i] = (logX - mu) * inverse
	}
	stats.NormalTails(c.side, c.tail, c.byMeanlog)
	for i, density := range c.byMeanlog {
		c.byMeanlog[i], c.byLogSdlog[i] = -density*inverse, -density*c.side[i]
	}
}

// fillLogLogistic has the scale exp(μ) and the shape σ.
func (c cdfTable) fillLogLogistic(mu, sigma float64) {
	for i, logX := range c.side {
		z := sigma * (logX - mu)
		tail := 1 / (1 + math.Exp(math.Abs(z)))
		density := tail * (1 - tail)
		c.side[i], c.tail[i], c.byMeanlog[i], c.byLogSdlog[i] = z, tail, -density*sigma, density*z
	}
}

func (c cdfTable) fillGamma(shape, rate float64) {
	logGamma, digamma := stats.LogGamma(shape), mathext.Digamma(shape)
	for i, logX := range c.side {
		logX += math.Log(rate)
		x := math.Exp(logX)
		front := math.Exp(shape*logX - x - logGamma)
		factor, logSlope := gammaSeries(shape, x)
		c.side[i], c.tail[i], c.byLogSdlog[i] = x-shape-1, front*factor, front
		c.byMeanlog[i] = math.Copysign(shape, -c.side[i]) * c.tail[i] * (logX - digamma + logSlope)
	}
}

// gammaSeries returns the factor that turns xᵃ e⁻ˣ / Γ(a) into the lower tail of a gamma, or for x > a+1 into the upper, and
// the derivative of its logarithm by a. The series and the continued fraction are differentiated term by term.
func gammaSeries(a, x float64) (factor, logSlope float64) {
	const mostTerms, precision = 2000, 1e-12
	if x-a-1 <= 0 {
		term, harmonic := 1/a, 1/a
		sum, weighted := term, term*harmonic
		for n := 1.0; n < mostTerms && term > sum*precision; n++ {
			term, harmonic = term*x/(a+n), harmonic+1/(a+n)
			sum, weighted = sum+term, weighted+term*harmonic
		}
		return sum, -weighted / sum
	}
	// Lentz's method; each primed name is the derivative by a.
	b := x + 1 - a
	c, cPrime, d, dPrime := 1/tiny, 0.0, 1/b, 1/(b*b)
	fraction, logPrime := d, d
	for n := 1.0; n < mostTerms; n++ {
		numerator := n * (a - n)
		b += 2
		next := 1 / (numerator*d + b)
		d, dPrime = next, -next*next*(n*d+numerator*dPrime-1)
		c, cPrime = b+numerator/c, -1+n/c-numerator*cPrime/(c*c)
		change := cPrime/c + dPrime/d
		if fraction, logPrime = fraction*c*d, logPrime+change; math.Abs(c*d-1)+math.Abs(change) < precision {
			break
		}
	}
	return fraction, logPrime
}
