package regression

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A profile is the likelihood with the strata's intercepts at their best.
type profile struct {
	Data
	sizes  []int     // rows, by stratum
	totals []float64 // counts, by stratum
	means  []float64 // by row, as moveTo left them
	// centred has room for each column, less its weighted mean in the stratum, times the root of the weight.
	centred [][]float64
}

func newProfile(data Data) *profile {
	strata := slices.Max(data.Strata) + 1
	p := &profile{Data: data, sizes: make([]int, strata), totals: make([]float64, strata), means: make([]float64, len(data.Counts))}
	for i, s := range data.Strata {
		p.sizes[s]++
		p.totals[s] += data.Counts[i]
	}
	for range data.Columns {
		p.centred = append(p.centred, make([]float64, len(data.Counts)))
	}
	return p
}

// moveTo shares each stratum's total among its rows in proportion to exp(predictor), and returns the log-likelihood
// up to a constant. That is NaN or -Inf for a predictor that is far off.
func (p *profile) moveTo(predictor []float64) (logLikelihood float64) {
	sums := make([]float64, len(p.totals))
	for i, s := range p.Strata {
		p.means[i] = math.Exp(predictor[i])
		sums[s] += p.means[i]
		logLikelihood += p.Counts[i] * predictor[i]
	}
	for i, s := range p.Strata {
		p.means[i] *= p.totals[s] / sums[s]
	}
	for s, total := range p.totals {
		if p.sizes[s] > 0 && (sums[s] == 0 || math.IsInf(sums[s], 0)) {
			return math.NaN()
		}
		if total > 0 {
			logLikelihood -= total * math.Log(sums[s])
		}
	}
	return logLikelihood
}

func (p *profile) score() *mat.VecDense {
	residuals := floats.SubTo(make([]float64, len(p.Counts)), p.Counts, p.means)
	score := mat.NewVecDense(len(p.Columns), nil)
	for j, column := range p.Columns {
		score.SetVec(j, floats.Dot(column, residuals))
	}
	return score
}

func (p *profile) information() *mat.SymDense {
	roots := make([]float64, len(p.means))
	for i, mean := range p.means {
		roots[i] = math.Sqrt(mean)
	}
	information, centres := mat.NewSymDense(len(p.Columns), nil), make([]float64, len(p.totals))
	for j, column := range p.Columns {
		clear(centres)
		for i, s := range p.Strata {
			centres[s] += p.means[i] * column[i]
		}
		for s, total := range p.totals {
			if total > 0 {
				centres[s] /= total
			}
		}
		centred := p.centred[j]
		for i, s := range p.Strata {
			centred[i] = roots[i] * (column[i] - centres[s])
		}
		for k := range j + 1 {
			information.SetSym(k, j, floats.Dot(p.centred[k], centred))
		}
	}
	return information
}

// dropAliased removes the columns that the strata and the earlier columns explain, and returns the positions of the others.
// It is a Cholesky factorisation that passes over a column whose pivot is next to nothing.
func (p *profile) dropAliased() (kept []int) {
	if len(p.Columns) == 0 {
		return nil
	}
	p.moveTo(make([]float64, len(p.Counts)))
	information := p.information()
	var factor, columns [][]float64
	for j, column := range p.Columns {
		row := make([]float64, len(kept), len(kept)+1)
		for k, earlier := range kept {
			row[k] = (information.At(earlier, j) - floats.Dot(factor[k][:k], row[:k])) / factor[k][k]
		}
		var size float64
		for i, x := range column {
			size += p.means[i] * x * x
		}
		if pivot := information.At(j, j) - floats.Dot(row, row); pivot > 1e-10*size {
			factor, columns, kept = append(factor, append(row, math.Sqrt(pivot))), append(columns, column), append(kept, j)
		}
	}
	p.Columns = columns
	return kept
}
