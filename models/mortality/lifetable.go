package mortality

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// leastLastAge is how far closed age groups must reach for the rest of life to be extrapolated.
const leastLastAge = 75

func hasLifeTable(ages []AgeGroup) bool {
	for a := 1; a < len(ages); a++ {
		if ages[a].Start != ages[a-1].End {
			return false
		}
	}
	return len(ages) > 0 && ages[len(ages)-1].End >= leastLastAge
}

// LifeExpectancy returns the observed period life expectancy at the start of an age group. The oldest groups are passed
// over while their rates are zero or absent. It is NaN if another rate is absent, or if the groups end below 75.
func (d *Data) LifeExpectancy(region, sex string, year int, ageStart float64) float64 {
	from := slices.IndexFunc(d.ages, func(g AgeGroup) bool { return g.Start == ageStart })
	rates, to := d.schedule(region, sex, year), len(d.ages)
	if gap := slices.IndexFunc(rates[max(from, 0):], math.IsNaN); gap >= 0 && d.ages[max(from, 0)+gap].Start >= 100 {
		to = max(from, 0) + gap
	}
	for to > 0 && !isPositive(rates[to-1]) {
		to--
	}
	if from < 0 || from >= to || !hasLifeTable(d.ages[from:to]) {
		return math.NaN()
	}
	return lifeExpectancy(d.ages[from:to], rates[from:to])
}

// lifeExpectancy sums the years lived in each group, which are its deaths over its rate.
func lifeExpectancy(ages []AgeGroup, rates []float64) (years float64) {
	alive := 1.0
	live := func(age AgeGroup, rate float64) {
		if age.Start >= 100 {
			rate = max(rate, 0.3) // a few centenarians who happen not to die would otherwise live on for ages
		}
		if rate == 0 {
			years += alive * (age.End - age.Start)
			return
		}
		deaths := alive * probabilityOfDying(age, rate)
		years, alive = years+deaths/rate, alive-deaths
	}
	for a, age := range ages {
		live(age, rates[a])
	}
	last, rate := ages[len(ages)-1], rates[len(ages)-1]
	if last.isOpen() {
		return years
	}
	// Beyond closed groups, rates rise as over the last 20 years of age, up to a plateau.
	const step, plateau = 2, 0.8
	slope := oldAgeSlope(ages, rates)
	rate *= math.Exp(slope * (last.End + step/2 - last.Midpoint()))
	for age, growth := last.End, math.Exp(slope*step); rate < plateau && age < 130; age += step {
		live(AgeGroup{age, age + step}, rate)
		rate *= growth
	}
	return years + alive/plateau
}

// probabilityOfDying is Reed and Merrell's formula. Infants who die have lived 0.07 + 1.7m of their year.
func probabilityOfDying(age AgeGroup, m float64) float64 {
	n := age.End - age.Start
	switch {
	case age.isOpen():
		return 1
	case age.Start == 0 && n == 1 && m < 1:
		return m / (1 + (1-min(0.07+1.7*m, 0.35))*m)
	}
	return -math.Expm1(-n*m - 0.008*n*n*n*m*m)
}

// oldAgeSlope is held to the range that human populations show, since a few noisy groups decide it.
func oldAgeSlope(ages []AgeGroup, rates []float64) float64 {
	x, y := make([]float64, 0, 20), make([]float64, 0, 20)
	for a, age := range ages {
		if age.End > ages[len(ages)-1].End-20 && rates[a] > 0 {
			x, y = append(x, age.Midpoint()), append(y, math.Log(rates[a]))
		}
	}
	if len(x) < 2 {
		return 0.1
	}
	_, slope := stat.LinearRegression(x, y, nil, false)
	return min(max(slope, 0.06), 0.14)
}

// expectancyQuantiles needs no draws. With the gradient g of life expectancy in the log rates and their covariance C, the
// likeliest way to be z standard deviations off is z Cg / √(g'Cg); the life table is computed there.
func expectancyQuantiles(ages []AgeGroup, from int, p prediction, normals []float64) []float64 {
	n := len(ages)
	rates := make([]float64, n)
	at := func(z float64, direction *mat.VecDense) float64 {
		for a := from; a < n; a++ {
			rates[a] = math.Exp(p.mean[a] + z*direction.AtVec(a))
		}
		return lifeExpectancy(ages[from:], rates[from:])
	}
	gradient, direction := mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
	centre := at(0, direction)
	for a := from; a < n; a++ {
		const h = 1e-5
		rate := rates[a]
		rates[a] *= 1 + h
		gradient.SetVec(a, (lifeExpectancy(ages[from:], rates[from:])-centre)/h)
		rates[a] = rate
	}
	direction.MulVec(p.covariance, gradient)
	sd := math.Sqrt(max(mat.Dot(gradient, direction), 1e-300))
	quantiles := make([]float64, len(normals))
	for i, z := range normals {
		quantiles[i] = at(z/sd, direction)
	}
	slices.Sort(quantiles)
	return quantiles
}
