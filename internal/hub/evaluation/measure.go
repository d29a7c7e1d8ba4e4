package evaluation

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/scoring"
)

// A Measure is something that is computed for each forecast, and averaged.
type Measure int

// The measures.
const (
	WIS Measure = iota
	Dispersion
	Overprediction
	Underprediction
	AEMedian
	SEMean
	Bias
	Coverage50
	Coverage95
	CRPS
	CRPSApprox
	measureCount
)

var measureNames = []string{
	"wis", "dispersion", "overprediction", "underprediction", "ae_median", "se_mean", "bias", "coverage_50", "coverage_95", "crps", "crps_approx",
}

// Measures returns all measures.
func Measures() (all []Measure) {
	for m := range measureCount {
		all = append(all, m)
	}
	return all
}

// RankingMeasures are the errors by which models can be ranked.
func RankingMeasures() []Measure { return []Measure{WIS, AEMedian, SEMean, CRPS, CRPSApprox} }

// String returns the name in protocols and tables.
func (m Measure) String() string { return measureNames[m] }

// MarshalText writes the name.
func (m Measure) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads a name.
func (m *Measure) UnmarshalText(text []byte) error {
	i := slices.Index(measureNames, string(text))
	if i < 0 {
		return fmt.Errorf("%s is not a metric; %s", words.Quote(string(text)), words.Choose(string(text), measureNames))
	}
	*m = Measure(i)
	return nil
}

// A Number is NaN where it does not apply, which JSON has as null.
type Number float64

func noNumber() Number { return Number(math.NaN()) }

// Known reports whether the number is finite.
func (n Number) Known() bool { return stats.IsFinite(float64(n)) }

// MarshalJSON writes the shortest form that reads back as the same number.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Known() {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n), 'g', -1, 64), nil
}

// UnmarshalJSON reads a number or null.
func (n *Number) UnmarshalJSON(text []byte) error {
	if *n = noNumber(); string(text) == "null" {
		return nil
	}
	value, err := strconv.ParseFloat(string(text), 64)
	*n = Number(value)
	return err
}

// measured has each measure of one forecast, or NaN.
type measured [measureCount]float64

var unmeasured = func() (m measured) {
	for i := range m {
		m[i] = math.NaN()
	}
	return m
}()

// A gauge measures forecasts on one scale. It is not safe for concurrent use.
type gauge struct {
	scale scoring.Scale
	// values and samples are those of the last forecast, on the scale.
	values, samples []float64
}

// measure takes the factor of the forecast's stratum. The mean has no score on the log scale: the logarithm of a mean is not
// the mean of the logarithms.
func (g *gauge) measure(f *Forecast, observed, factor float64, approximate bool) measured {
	m, y := unmeasured, g.scale.Apply(observed*factor)
	if len(f.Samples) > 0 {
		g.samples = g.rescale(g.samples, f.Samples, factor)
		s := scoring.Samples(g.samples, y)
		m[CRPS], m[AEMedian], m[SEMean], m[Bias] = s.CRPS, s.AEMedian, s.SEMean, s.Bias
	}
	if len(f.Levels) > 0 {
		g.values = g.rescale(g.values, f.Values, factor)
		s := scoring.Quantiles(f.Levels, g.values, y)
		m[WIS], m[Dispersion], m[Overprediction], m[Underprediction] = s.WIS, s.Dispersion, s.Overprediction, s.Underprediction
		m[AEMedian], m[Bias], m[Coverage50], m[Coverage95] = s.AEMedian, s.Bias, s.Coverage50, s.Coverage95
		if approximate {
			m[CRPSApprox] = scoring.ApproximateCRPS(f.Levels, g.values, y)
		}
	}
	if miss := f.Mean*factor - y; g.scale != scoring.Log && !math.IsNaN(miss) {
		m[SEMean] = miss * miss
	}
	return m
}

func (g *gauge) rescale(buffer, values []float64, factor float64) []float64 {
	buffer = buffer[:0]
	for _, value := range values {
		buffer = append(buffer, g.scale.Apply(value*factor))
	}
	return buffer
}

// A mean averages the values that are not NaN.
type mean struct{ sum, n float64 }

func (m *mean) add(value float64) {
	if !math.IsNaN(value) {
		m.sum, m.n = m.sum+value, m.n+1
	}
}

func (m *mean) merge(other mean) { m.sum, m.n = m.sum+other.sum, m.n+other.n }

func (m mean) value() Number { return Number(m.sum / m.n) }
