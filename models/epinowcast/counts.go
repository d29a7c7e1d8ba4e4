package epinowcast

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

const (
	// leastMean keeps the likelihood finite where the model rules a report out.
	leastMean = 1e-12
	// leastDispersion bounds 1/φ, where the negative binomial has long been a Poisson and its terms lose their digits.
	leastDispersion = 1e-8
)

// A countModel sums the log likelihood of counts with the variance m + m²/φ, up to a constant.
//
// With u = 1/φ and t = 1 + mu, one count adds y ln(m/t) - φ ln t + ln Γ(y+φ) - ln Γ(φ) - y ln φ. The second term is taken
// from a product of many t, and the last three once for each distinct count, which spares most logarithms.
type countModel struct {
	u float64 // 0 for Poisson counts

	sum, logT, product, sumOverT float64
}

func newCountModel(coefficients []float64, dispersion int) countModel {
	if dispersion < 0 {
		return countModel{product: 1}
	}
	return countModel{u: math.Exp(2*coefficients[dispersion]) + leastDispersion, product: 1}
}

// add adds a count, and returns the derivative by its mean.
func (c *countModel) add(y, m float64) float64 {
	m += leastMean
	t := 1 + m*c.u
	inverse := 1 / (m * t)
	overT := m * m * inverse // m/t
	if y > 0 {
		c.sum += y * stats.Log(overT)
	}
	if c.product *= t; c.product > 1e100 {
		c.logT, c.product = c.logT+math.Log(c.product), 1
	}
	c.sumOverT += (1 + y*c.u) * overT
	return (y - m) * inverse
}

// curvature is minus the second derivative of one count's term by the logarithm of its mean.
func (c *countModel) curvature(y, m float64) float64 {
	t := 1 + m*c.u
	return m * (1 + y*c.u) / (t * t)
}

// total returns the log likelihood of the counts added, and its derivative by log(1/√φ).
func (c *countModel) total(counts tally) (value, slope float64) {
	if c.u == 0 {
		return c.sum - c.sumOverT, 0
	}
	phi, logT := 1/c.u, c.logT+math.Log(c.product)
	value, byPhi := c.sum-phi*logT, c.sumOverT*c.u-logT
	rest, restSlope := stirlingRest(phi)
	for i, y := range counts.counts {
		logRatio := stats.Log(1 + y*c.u)
		if phi > 1000 { // its error is multiplied by φ
			logRatio = math.Log1p(y * c.u)
		}
		r, rSlope := stirlingRest(y + phi)
		value += counts.times[i] * ((y+phi-0.5)*logRatio - y + r - rest)
		byPhi += counts.times[i] * (logRatio - (y+phi-0.5)*y*c.u/(y+phi) + rSlope - restSlope)
	}
	return value, -2 * (c.u - leastDispersion) * phi * phi * byPhi
}

// stirlingRest returns ln Γ(z) - ((z - ½) ln z - z + ½ ln 2π), and its derivative.
func stirlingRest(z float64) (rest, slope float64) {
	if !(z >= 10) {
		return stats.LogGamma(z) - (z-0.5)*math.Log(z) + z - 0.5*math.Log(2*math.Pi), mathext.Digamma(z) - math.Log(z) + 0.5/z
	}
	w := 1 / z
	w2 := w * w
	return w * (1.0/12 - w2*(1.0/360-w2*(1.0/1260-w2/1680))), -w2 * (1.0/12 - w2*(1.0/120-w2*(1.0/252-w2/240)))
}
