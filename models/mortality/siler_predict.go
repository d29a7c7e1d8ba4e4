package mortality

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/nowcasthub/nowcasthub/models/mortality/internal/field"
)

// A posterior is what the data say of the field in their last year, and of the skeleton's linear coefficients.
type posterior struct {
	SilerFit
	surface     *surface
	region      field.Axis
	ages        *mat.SymDense // K_age
	means       []float64
	covariances []*mat.SymDense
	// errors are independent errors of the coefficients, each of one standard deviation.
	errors []coefficientError
}

// A coefficientError moves the skeleton at each age and the trend, and the field's means the other way.
type coefficientError struct {
	levels, means []float64
	trend         float64
}

func (s *surface) condition(p SilerParameters) (*posterior, error) {
	gaps := field.NewGaps(s.y, len(s.x), len(s.years), exactGaps)
	f := s.field(p, gaps)
	residuals := s.mean(p)
	for i, y := range s.y {
		if residuals[i] = y - residuals[i]; math.IsNaN(y) {
			residuals[i] = 0
		}
	}
	fall := f.Fill(residuals)
	fit := SilerFit{Sex: s.sex, Parameters: p, NLL: f.NegLogLikelihood(f.ToModes(residuals)), Cells: len(s.y) - gaps.Len(), Missing: gaps.Len()}
	if math.IsNaN(fall+fit.NLL) || math.IsInf(fit.NLL, 0) {
		return nil, ErrNotConverged
	}
	result := &posterior{
		SilerFit: fit, surface: s, region: f.Region, ages: mat.NewSymDense(len(s.x), nil),
		means: f.LastMeans(residuals), covariances: f.LastCovariances(), errors: s.coefficientErrors(p, f),
	}
	for i := range s.x {
		for j := range i + 1 {
			result.ages.SetSym(i, j, f.Age.Covariance(i, j))
		}
	}
	return result, nil
}

// coefficientErrors makes the columns of N0, C, M, B and Beta orthonormal under the data's precision, by Gram and Schmidt.
// A column that the ages do not determine is left out.
func (s *surface) coefficientErrors(p SilerParameters, f *field.Field) (all []coefficientError) {
	var basis [][]float64
	for _, unit := range []SilerParameters{{B: 1}, {M: 1}, {Beta: 1}, {C: 1}, {N0: 1}} {
		unit.Lambda, unit.Kappa, unit.TimeCentre, unit.TimeSD = p.Lambda, p.Kappa, p.TimeCentre, p.TimeSD
		column := s.mean(unit)
		f.Fill(column)
		e := coefficientError{means: f.LastMeans(column), trend: unit.Beta}
		for _, x := range s.x {
			e.levels = append(e.levels, unit.skeleton(x))
		}
		white := f.ToModes(column)
		for i, precision := range f.Precisions {
			white[i] *= math.Sqrt(precision)
		}
		for i, earlier := range all {
			share := floats.Dot(white, basis[i])
			floats.AddScaled(white, -share, basis[i])
			floats.AddScaled(e.levels, -share, earlier.levels)
			floats.AddScaled(e.means, -share, earlier.means)
			e.trend -= share * earlier.trend
		}
		if norm := floats.Norm(white, 2); norm > 0.01 {
			for _, part := range [][]float64{white, e.levels, e.means} {
				floats.Scale(1/norm, part)
			}
			e.trend /= norm
			all, basis = append(all, e), append(basis, white)
		}
	}
	return all
}

// predict lets the field of the last year decay by RhoTime a year, while new innovations build up.
func (p *posterior) predict(region, year int) prediction {
	s, q, n := p.surface, p.Parameters, len(p.surface.x)
	kept := math.Pow(q.RhoTime, float64(year-s.years[len(s.years)-1]))
	innovations := q.Sigma * q.Sigma * (1 - kept*kept) / (1 - q.RhoTime*q.RhoTime) * p.region.Covariance(region, region)
	result := newPrediction(n)
	for a, x := range s.x {
		result.mean[a] = q.skeleton(x) + q.Beta*q.time(year) + kept*p.means[region*n+a] - logPer100000
		for b := range a + 1 {
			result.covariance.SetSym(a, b, kept*kept*p.covariances[region].At(a, b)+innovations*p.ages.At(a, b))
		}
		result.addNoise(a, q.SigmaObs*q.SigmaObs)
	}
	pattern := make([]float64, n)
	for _, e := range p.errors {
		floats.AddScaledTo(pattern, e.levels, -kept, e.means[region*n:][:n])
		floats.AddConst(e.trend*q.time(year), pattern)
		result.addFactor(1, pattern)
	}
	return result
}
