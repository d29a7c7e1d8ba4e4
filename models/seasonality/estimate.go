package seasonality

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/internal/regression"
	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// z95 is rounded as in the paper's code.
const z95 = 1.96

// A Summary has the figures of a model that need no draws.
type Summary struct {
	// Peak and Trough are the first days on which the curve is highest and lowest.
	Peak   int `json:"peak"`
	Trough int `json:"trough"`
	// PTR is the peak-to-trough ratio. Its interval holds both days fixed.
	PTR      float64    `json:"ptr"`
	PTRCI    [2]float64 `json:"ptr_ci"`
	LogPTR   float64    `json:"log_ptr"`
	SELogPTR float64    `json:"se_log_ptr"`
	// AF is the attributable fraction: the share of the counts that would go if the risk never rose above the trough's.
	AF float64 `json:"af"`
	// Coefficients are those of the seasonal basis: see [Basis.Curve].
	Coefficients []float64 `json:"coef"`

	// N is the number of counts that were fitted, and Rank that of the coefficients.
	N             int     `json:"n"`
	Rank          int     `json:"rank"`
	Deviance      float64 `json:"deviance"`
	Dispersion    float64 `json:"dispersion"`
	LogLikelihood float64 `json:"poisson_loglik"`
	// QAIC is -2 LogLikelihood + 2 Rank × Dispersion. Lower is better, among models of the same counts.
	QAIC float64 `json:"qaic"`
}

// An Estimate is the season as one model sees it.
type Estimate struct {
	Summary
	// PeakCI and TroughCI run forward from their first day to their second, which may be across the end of the year.
	PeakCI   [2]int     `json:"peak_ci"`
	TroughCI [2]int     `json:"trough_ci"`
	AFCI     [2]float64 `json:"af_ci"`
	// PValue is that of Wald's F test that the curve is flat.
	PValue float64 `json:"p_value"`
	// Covariance is that of the coefficients.
	Covariance [][]float64 `json:"vcov"`
	// Curve has every day of the year.
	Curve []Risk `json:"curve"`
	// Autocorrelation is that of the residuals, at lags of 1 to 30 steps.
	Autocorrelation []float64 `json:"autocorrelation"`
	// Fitted and the deviance Residuals go with [Series.Counts], and are NaN where a count was not fitted.
	Fitted    []float64 `json:"-"`
	Residuals []float64 `json:"-"`
}

// A Risk is the relative risk of a day against the trough.
type Risk struct {
	Day     int        `json:"day"`
	RR      float64    `json:"rr"`
	RRCI    [2]float64 `json:"rr_ci"`
	SELogRR float64    `json:"se_log_rr"`
}

func interval(centre, se float64) [2]float64 { return [2]float64{centre - z95*se, centre + z95*se} }

func exponentiated(ends [2]float64) [2]float64 {
	return [2]float64{math.Exp(ends[0]), math.Exp(ends[1])}
}

func (m *model) summary(weights []float64) Summary {
	logPTR, se := m.againstTrough(m.curve.peak)
	return Summary{
		Peak: m.curve.peak + 1, Trough: m.curve.trough + 1, AF: m.curve.attributable(weights), Coefficients: m.coefficients,
		PTR: math.Exp(logPTR), PTRCI: exponentiated(interval(logPTR, se)), LogPTR: logPTR, SELogPTR: se,
		N: len(m.design.rows), Rank: m.Rank, Deviance: m.Deviance, Dispersion: m.Dispersion, LogLikelihood: m.LogLikelihood, QAIC: m.QAIC(),
	}
}

func (r *Result) estimate(ctx context.Context, m *model, stream uint64) (*Estimate, error) {
	e := &Estimate{
		Summary: m.summary(r.MeanCounts),
		Fitted:  m.design.spread(m.Fitted), Residuals: m.design.spread(m.Residuals),
	}
	e.Autocorrelation = autocorrelation(e.Residuals)
	for j := range m.coefficients {
		e.Covariance = append(e.Covariance, mat.Row(nil, j, m.covariance))
	}
	for day := range Days {
		logRR, se := m.againstTrough(day)
		e.Curve = append(e.Curve, Risk{Day: day + 1, RR: math.Exp(logRR), RRCI: exponentiated(interval(logRR, se)), SELogRR: se})
	}
	var factor mat.Cholesky
	var solved mat.VecDense
	coefficients := mat.NewVecDense(len(m.coefficients), m.coefficients)
	if !factor.Factorize(m.covariance) || factor.SolveVecTo(&solved, coefficients) != nil {
		return nil, m.design.explain(r.Basis, regression.ErrNotConverged)
	}
	df := float64(len(m.coefficients))
	e.PValue = distuv.F{D1: df, D2: float64(m.Freedom)}.Survival(max(mat.Dot(coefficients, &solved), 0) / df)

	// Each draw has its own peak and trough. Days are taken as distances from the estimate, which unrolls the year around it.
	normal := distmv.NewNormalChol(m.coefficients, &factor, rand.NewPCG(r.Seed, stream))
	peaks, troughs, fractions := make([]float64, r.Draws), make([]float64, r.Draws), make([]float64, r.Draws)
	var drawn curve
	draw := make([]float64, len(m.coefficients))
	for i := range r.Draws {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		drawn.set(m.basis, normal.Rand(draw))
		peaks[i], troughs[i] = float64(daysBetween(m.curve.peak, drawn.peak)), float64(daysBetween(m.curve.trough, drawn.trough))
		fractions[i] = drawn.attributable(r.MeanCounts)
	}
	e.PeakCI, e.TroughCI, e.AFCI = daysAround(e.Peak, central(peaks)), daysAround(e.Trough, central(troughs)), central(fractions)
	return e, nil
}

func central(draws []float64) [2]float64 {
	slices.Sort(draws)
	return [2]float64{stats.Quantile(draws, 0.025), stats.Quantile(draws, 0.975)}
}

func daysAround(day int, distances [2]float64) (days [2]int) {
	for i, distance := range distances {
		days[i] = wrap(day-1+int(math.Round(distance))) + 1
	}
	return days
}
