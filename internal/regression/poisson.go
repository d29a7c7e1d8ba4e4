// Package regression fits quasi-Poisson regressions with a log link and an intercept for each stratum.
//
// Given the other coefficients, a stratum's intercept has a closed form. Newton's method therefore works on the profile
// likelihood, whose cost does not grow with the number of strata. The results are those of the full model.
package regression

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// The ways in which a fit fails.
var (
	ErrTooFewRows   = errors.New("there are too few rows for the coefficients")
	ErrNotConverged = errors.New("the fit did not converge")
)

// Data are counts, which need not be whole, with their strata, numbered from 0, and the columns of the design.
type Data struct {
	Counts  []float64
	Strata  []int
	Columns [][]float64
}

// A Fit is a model at the maximum of its Poisson likelihood.
type Fit struct {
	// Kept lists the columns that the strata and the earlier columns do not explain. Only they have coefficients.
	Kept         []int
	Coefficients []float64
	// Covariance is Dispersion times the inverse of the information.
	Covariance *mat.SymDense
	// Rank counts the kept columns and the strata.
	Rank int
	// Dispersion is Pearson's chi-square over Freedom: the rows less the rank, without strata that have only zeros.
	// Those are fitted exactly however the counts scatter, and would make the dispersion too small.
	Dispersion float64
	Freedom    int

	Deviance, LogLikelihood float64
	// Residuals are deviance residuals.
	Fitted, Residuals []float64
}

// QAIC is -2 log-likelihood + 2 rank × dispersion.
func (f *Fit) QAIC() float64 { return -2*f.LogLikelihood + 2*float64(f.Rank)*f.Dispersion }

const (
	mostIterations = 60
	mostHalvings   = 30
	// tolerance bounds the last change of any log mean. A test of the deviance would pass while a coefficient runs to infinity.
	tolerance = 1e-7
)

// QuasiPoisson fits log E(count) = the stratum's intercept + columns · coefficients.
func QuasiPoisson(data Data) (*Fit, error) {
	if len(data.Counts) == 0 {
		return nil, ErrTooFewRows
	}
	p := newProfile(data)
	fit := &Fit{Kept: p.dropAliased()}
	fit.Rank, fit.Freedom = len(fit.Kept), -len(fit.Kept)
	for s, rows := range p.sizes {
		fit.Rank += min(rows, 1)
		if p.totals[s] > 0 {
			fit.Freedom += rows - 1
		}
	}
	if fit.Freedom < 1 || len(fit.Kept) == 0 {
		return nil, ErrTooFewRows
	}
	var information mat.Cholesky
	if fit.Coefficients = p.maximise(&information); fit.Coefficients == nil {
		return nil, ErrNotConverged
	}
	fit.measure(data.Counts, p.means)
	fit.Covariance = &mat.SymDense{}
	if err := information.InverseTo(fit.Covariance); err != nil || math.IsInf(fit.Dispersion, 0) {
		return nil, ErrNotConverged
	}
	fit.Covariance.ScaleSym(fit.Dispersion, fit.Covariance)
	return fit, nil
}

// maximise returns the coefficients, or nil if it finds no maximum. It leaves the means and the information at them.
func (p *profile) maximise(information *mat.Cholesky) []float64 {
	coefficients := make([]float64, len(p.Columns))
	predictor, trial, direction := make([]float64, len(p.Counts)), make([]float64, len(p.Counts)), make([]float64, len(p.Counts))
	height, converged := p.moveTo(predictor), false
	for range mostIterations {
		if !information.Factorize(p.information()) {
			return nil
		}
		if converged {
			return coefficients
		}
		var step mat.VecDense
		if err := information.SolveVecTo(&step, p.score()); err != nil {
			return nil
		}
		clear(direction)
		for j, column := range p.Columns {
			floats.AddScaled(direction, step.AtVec(j), column)
		}
		converged = floats.Norm(direction, math.Inf(1)) < tolerance
		length, floor := 1.0, height-1e-10*math.Abs(height)
		for halvings := 0; ; halvings++ {
			if height = p.moveTo(floats.AddScaledTo(trial, predictor, length, direction)); height >= floor {
				break
			}
			if length /= 2; halvings == mostHalvings {
				return nil
			}
		}
		copy(predictor, trial)
		floats.AddScaled(coefficients, length, step.RawVector().Data)
	}
	return nil
}

func (f *Fit) measure(counts, means []float64) {
	f.Fitted, f.Residuals = slices.Clone(means), make([]float64, len(counts))
	for i, y := range counts {
		mean := means[i]
		deviance := 2 * (mean - y)
		f.LogLikelihood -= mean
		if y > 0 {
			deviance += 2 * y * math.Log(y/mean)
			f.LogLikelihood += y*math.Log(mean) - stats.LogGamma(y+1)
		}
		if y != mean {
			f.Dispersion += (y - mean) * (y - mean) / mean / float64(f.Freedom)
		}
		f.Deviance += deviance
		f.Residuals[i] = math.Copysign(math.Sqrt(max(deviance, 0)), y-mean)
	}
}
