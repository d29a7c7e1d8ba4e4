package mortality

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A LeeCarterFit is ln m = A[age] + B[age] K[year] for one region and sex. A is the mean log rate; B and K are the first
// singular triplet of the rest, scaled so that B sums to 1. K is not adjusted afterwards.
type LeeCarterFit struct {
	Region string    `json:"region"`
	Sex    string    `json:"sex"`
	Years  []int     `json:"years"`
	A      []float64 `json:"a"`
	B      []float64 `json:"b"`
	K      []float64 `json:"k"`
	// Drift and SigmaRW are the mean and standard deviation of K's yearly steps.
	Drift             float64 `json:"drift"`
	SigmaRW           float64 `json:"sigma_rw"`
	VarianceExplained float64 `json:"variance_explained"`

	noise []float64 // the residual variance at each age
}

func (f *fitting) leeCarter(ctx context.Context) error {
	var repairs repairs
	var noisy []string
	for _, sex := range f.data.sexes {
		for _, region := range f.data.regions {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			fit := LeeCarterFit{Region: region, Sex: sex, Years: f.data.yearsWithRates([]string{region}, sex, f.Fitted)}
			if !f.isLongEnough(population(region, sex), len(fit.Years)) {
				continue
			}
			if err := fit.estimate(f.data, &repairs); err != nil {
				return fmt.Errorf("%s, %s: %w", LeeCarter, population(region, sex), err)
			}
			if f.LeeCarter = append(f.LeeCarter, fit); fit.VarianceExplained < 0.5 {
				noisy = append(noisy, fmt.Sprintf("%s (%s)", region, sex))
			}
			for year := f.Forecast.From; year <= f.Forecast.To; year++ {
				f.tables.add(region, sex, year, fit.predict(year))
			}
		}
	}
	if len(noisy) > 0 {
		f.notef("%s explains less than half of the variance in %s, so its forecasts there may follow noise", LeeCarter, words.List(noisy, 3))
	}
	if repairs.zeros > 0 {
		f.notef("%s replaced %s by half the smallest rate of the same region, sex and age", LeeCarter, words.Count(repairs.zeros, "zero rate"))
	}
	if repairs.absent > 0 {
		f.notef("%s treated %s as missing", LeeCarter, words.Count(repairs.absent, "absent cell"))
	}
	if len(repairs.empty) > 0 {
		f.notef("%s had no rate above zero for %s, and used the nearest ages", LeeCarter, words.List(repairs.empty, 3))
	}
	return nil
}

// repairs are what a singular value decomposition could not take as it was.
type repairs struct {
	zeros, absent int
	empty         []string
}

// logRates returns a row for each age that has a positive rate, with NaN where absent, and the positions of those ages.
func (fit *LeeCarterFit) logRates(data *Data, r *repairs) (rows [][]float64, positions []int) {
	for a, age := range data.ages {
		row, least := make([]float64, len(fit.Years)), math.Inf(1)
		for t, year := range fit.Years {
			if row[t] = data.Rate(fit.Region, fit.Sex, year, age.Start); row[t] > 0 {
				least = min(least, row[t])
			}
		}
		if math.IsInf(least, 1) {
			r.empty = append(r.empty, fmt.Sprintf("age %s (%s)", age, population(fit.Region, fit.Sex)))
			continue
		}
		for t, rate := range row {
			if rate == 0 {
				rate, r.zeros = least/2, r.zeros+1
			} else if math.IsNaN(rate) {
				r.absent++
			}
			row[t] = math.Log(rate)
		}
		rows, positions = append(rows, row), append(positions, a)
	}
	return rows, positions
}

func (fit *LeeCarterFit) estimate(data *Data, r *repairs) error {
	rows, positions := fit.logRates(data, r)
	centred, a, settled := complete(rows)
	var svd mat.SVD
	if !settled || !svd.Factorize(centred, mat.SVDThin) {
		return fmt.Errorf("%w; leave out the ages or years that have few rates", ErrNotConverged)
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	values, b, noise := svd.Values(nil), mat.Col(nil, 0, &u), make([]float64, len(rows))
	fit.K = mat.Col(nil, 0, &v)
	floats.Scale(values[0], fit.K)
	fit.VarianceExplained = values[0] * values[0] / max(floats.Dot(values, values), 1e-300)
	for i, row := range rows {
		seen := 0
		for t, y := range row {
			if residual := y - a[i] - b[i]*fit.K[t]; !math.IsNaN(y) {
				noise[i], seen = noise[i]+residual*residual, seen+1
			}
		}
		noise[i] /= float64(max(seen-2, 1))
		if seen <= 2 && i > 0 {
			noise[i] = max(noise[i], noise[i-1]) // two points leave no residual
		}
	}
	x := midpoints(data.ages)
	fit.A, fit.B, fit.noise = spread(a, positions, x), spread(b, positions, x), spread(noise, positions, x)
	if sum := floats.Sum(fit.B); math.Abs(sum) > 1e-12 {
		floats.Scale(1/sum, fit.B)
		floats.Scale(sum, fit.K)
	}
	w := newWalk(fit.Years, func(t int) []float64 { return fit.K[t : t+1] })
	fit.Drift, fit.SigmaRW = w.drift[0], math.Sqrt(w.steps.At(0, 0))
	return nil
}

// complete returns the rows less their means, and those means. Absent cells get the values that the model itself gives
// them, found by alternating with a step of the power method. They stay within 1 of the range seen at their age, since
// the least squares of an age with few rates may lie at infinity.
func complete(rows [][]float64) (centred *mat.Dense, means []float64, settled bool) {
	ages, years := len(rows), len(rows[0])
	centred, means = mat.NewDense(ages, years, nil), make([]float64, ages)
	lowest, highest := make([]float64, ages), make([]float64, ages)
	for i, row := range rows {
		seen := slices.DeleteFunc(slices.Clone(row), math.IsNaN)
		means[i], lowest[i], highest[i] = stats.Mean(seen), slices.Min(seen)-1, slices.Max(seen)+1
		for t, y := range row {
			if !math.IsNaN(y) {
				centred.Set(i, t, y-means[i])
			}
		}
	}
	b, k := mat.NewVecDense(ages, slices.Repeat([]float64{1 / math.Sqrt(float64(ages))}, ages)), mat.NewVecDense(years, nil)
	for range 100_000 {
		k.MulVec(centred.T(), b)
		k.ScaleVec(1/max(k.Norm(2), 1e-300), k)
		b.MulVec(centred, k)
		moved := 0.0
		for i, row := range rows {
			filled, before := centred.RawRowView(i), moved
			for t, y := range row {
				if math.IsNaN(y) {
					value := min(max(b.AtVec(i)*k.AtVec(t), lowest[i]-means[i]), highest[i]-means[i])
					moved, filled[t] = moved+(value-filled[t])*(value-filled[t]), value
				}
			}
			if moved > before {
				shift := stats.Mean(filled)
				floats.AddConst(-shift, filled)
				means[i] += shift
			}
		}
		if moved < 1e-12 {
			return centred, means, true
		}
	}
	return centred, means, false
}

// spread interpolates values at some positions of x to all of x, and holds them level beyond the ends.
func spread(values []float64, positions []int, x []float64) []float64 {
	all := make([]float64, len(x))
	for a := range all {
		i, found := slices.BinarySearch(positions, a)
		if all[a] = values[min(i, len(values)-1)]; !found && i > 0 && i < len(values) {
			all[a] += (values[i-1] - values[i]) * (x[positions[i]] - x[a]) / (x[positions[i]] - x[positions[i-1]])
		}
	}
	return all
}

func (fit *LeeCarterFit) predict(year int) prediction {
	p, last := newPrediction(len(fit.A)), len(fit.Years)-1
	floats.AddScaledTo(p.mean, fit.A, fit.K[last]+float64(year-fit.Years[last])*fit.Drift, fit.B)
	p.addFactor(fit.SigmaRW*fit.SigmaRW*stepsOfVariance(fit.Years, year), fit.B)
	for a, variance := range fit.noise {
		p.addNoise(a, variance)
	}
	return p
}
