package field

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Field is Σ at one set of parameters, for a grid with some cells missing. It is not safe for concurrent use.
//
// With P = Σ⁻¹ and the missing cells M, the covariance of the others has the determinant |Σ| |P_MM|, and their quadratic
// form is the least r'Pr over the values in M.
type Field struct {
	Region, Age, Time Axis
	// Precisions are the eigenvalues of P.
	Precisions []float64

	noiseVariance float64
	logDet        float64
	gaps          Gaps
	factors       []factor
	scratch       []float64
}

// New takes the standard deviations of the field's innovations and of the noise.
func New(region, age, time Axis, scale, noise float64, gaps Gaps) *Field {
	f := &Field{Region: region, Age: age, Time: time, noiseVariance: noise * noise, gaps: gaps}
	f.Precisions = make([]float64, 0, region.Len()*age.Len()*time.Len())
	for _, r := range region.Variances {
		for _, a := range age.Variances {
			product := 1.0 // one logarithm serves many cells
			for _, t := range time.Variances {
				variance := f.noiseVariance + scale*scale*r*a*t
				f.Precisions = append(f.Precisions, 1/variance)
				if product *= variance; product < 1e-200 || product > 1e200 {
					f.logDet, product = f.logDet+math.Log(product), 1
				}
			}
			f.logDet += math.Log(product)
		}
	}
	f.factorGaps()
	return f
}

// ToModes returns values on the grid in the basis in which Σ is diagonal.
func (f *Field) ToModes(x []float64) []float64 {
	return f.turns(make([]float64, len(x)), x, f.Region.byMode, f.Age.byMode, f.Time.byMode)
}

func (f *Field) turns(dst, x, region, age, time []float64) []float64 {
	if f.scratch == nil {
		f.scratch = make([]float64, len(x))
	}
	turn(dst, x, time, f.Time.Len())
	turn(f.scratch, dst, age, f.Age.Len())
	return turn(dst, f.scratch, region, f.Region.Len())
}

// times multiplies x by the matrix that has Σ's eigenvectors and the given eigenvalues.
func (f *Field) times(eigenvalues, x []float64) []float64 {
	modes := f.ToModes(x)
	floats.Mul(modes, eigenvalues)
	return f.turns(make([]float64, len(x)), modes, f.Region.byPoint, f.Age.byPoint, f.Time.byPoint)
}

// NegLogLikelihood is that of the cells that are not missing. It takes the modes of residuals after [Field.Fill].
func (f *Field) NegLogLikelihood(modes []float64) float64 {
	observed := float64(len(modes) - len(f.gaps.cells))
	return (f.logDet + weightedDot(f.Precisions, modes, modes) + observed*math.Log(2*math.Pi)) / 2
}

// signalShares are the eigenvalues of the smoother S = I - noise² P, which takes a whole grid to the field's mean.
func (f *Field) signalShares() []float64 {
	shares := make([]float64, len(f.Precisions))
	for i, p := range f.Precisions {
		shares[i] = 1 - f.noiseVariance*p
	}
	return shares
}

// LastMeans returns the field's conditional mean at the last time, by region and age, from residuals after [Field.Fill].
func (f *Field) LastMeans(residuals []float64) []float64 {
	smooth, times := f.times(f.signalShares(), residuals), f.Time.Len()
	last := make([]float64, len(smooth)/times)
	for i := range last {
		last[i] = smooth[(i+1)*times-1]
	}
	return last
}

// LastCovariances returns the field's conditional covariance between ages at the last time, for each region. It is
// noise² S, plus S_·M P_MM⁻¹ S_M· for what the missing cells would have told.
func (f *Field) LastCovariances() []*mat.SymDense {
	shares, ages, times := f.signalShares(), f.Age.Len(), f.Time.Len()
	plane, byAgeMode := make([]float64, ages*times), make([]float64, ages)
	// towards sums over the modes of time, between the last time and another.
	towards := func(time int) []float64 {
		for a := range byAgeMode {
			byAgeMode[a] = weightedDot(plane[a*times:][:times], f.Time.point(times-1), f.Time.point(time))
		}
		return byAgeMode
	}
	covariances := make([]*mat.SymDense, f.Region.Len())
	for region := range covariances {
		covariance := mat.NewSymDense(ages, nil)
		contract(plane, shares, f.Region.point(region), f.Region.point(region))
		weights := towards(times - 1)
		for i := range ages {
			for j := range i + 1 {
				covariance.SetSym(i, j, f.noiseVariance*weightedDot(weights, f.Age.point(i), f.Age.point(j)))
			}
		}
		for b, block := range f.gaps.blocks {
			cross := mat.NewDense(len(block), ages, nil)
			for i, cell := range block {
				if i == 0 || cell.region != block[i-1].region {
					contract(plane, shares, f.Region.point(region), f.Region.point(cell.region))
				}
				floats.Mul(towards(cell.time), f.Age.point(cell.age))
				turn(cross.RawRowView(i), byAgeMode, f.Age.byPoint, ages)
			}
			f.factors[b].whiten(cross)
			covariance.SymRankK(covariance, 1, cross.T())
		}
		covariances[region] = covariance
	}
	return covariances
}

// contract sums over the first axis of x, with the weights u·v.
func contract(dst, x, u, v []float64) {
	clear(dst)
	for i := range u {
		if weight := u[i] * v[i]; weight != 0 {
			floats.AddScaled(dst, weight, x[i*len(dst):][:len(dst)])
		}
	}
}
