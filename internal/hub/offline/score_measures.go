package offline

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Measure is a score that only some forecasts have, besides those in a [scoring.Score].
type Measure int

const (
	coverage90 Measure = iota
	approximateCRPS
	crps
	aePoint
	seMean
	logScore
	rps
	measureCount
)

// String returns the name of its column.
func (m Measure) String() string {
	return [...]string{"coverage_90", "crps_approx", "crps", "ae_point", "se_mean", "log_score", "rps"}[m]
}

// Measures sum each measure over the forecasts that have it.
type Measures struct {
	// Forecasts counts those that were scored in any way.
	Forecasts int
	sums      [measureCount]float64
	counts    [measureCount]int
}

func (m *Measures) add(measure Measure, value float64) {
	if !math.IsNaN(value) {
		m.sums[measure], m.counts[measure] = m.sums[measure]+value, m.counts[measure]+1
	}
}

func (m *Measures) merge(other *Measures) {
	m.Forecasts += other.Forecasts
	for i := range m.sums {
		m.sums[i], m.counts[i] = m.sums[i]+other.sums[i], m.counts[i]+other.counts[i]
	}
}

// Mean is NaN if no forecast has the measure.
func (m *Measures) Mean(measure Measure) float64 { return m.sums[measure] / float64(m.counts[measure]) }

// MeasuresOf returns those that some row has.
func MeasuresOf(rows []ScoreRow) (measures []Measure) {
	for measure := range measureCount {
		if slices.ContainsFunc(rows, func(row ScoreRow) bool { return row.Measures.counts[measure] > 0 }) {
			measures = append(measures, measure)
		}
	}
	return measures
}

// A marker scores one forecast's outputs. Its buffer serves forecast after forecast.
type marker struct {
	*scorer
	round.Case
	known  bool // whether Observed is
	factor float64
	scaled []float64
}

func (m *marker) scale(values []float64) []float64 {
	m.scaled = m.scaled[:0]
	for _, value := range values {
		m.scaled = append(m.scaled, m.Scale.Apply(value)*m.factor)
	}
	return m.scaled
}

// mark adds the measures of one output type, and reports whether the forecast has that type and its outcome is known.
func (m *marker) mark(kind submissions.OutputType, into *Measures) bool {
	if kind == submissions.CDF || kind == submissions.PMF {
		return m.markProbabilities(kind, into)
	}
	if !m.known {
		return false
	}
	observed := m.Scale.Apply(m.Observed) * m.factor
	switch kind {
	case submissions.Quantile:
		levels, values := m.Forecast.Quantiles()
		if len(levels) > 0 && !m.Brief {
			into.add(coverage90, scoring.Coverage(levels, m.scale(values), observed, 0.9))
			into.add(approximateCRPS, scoring.ApproximateCRPS(levels, m.scaled, observed))
		}
		return len(levels) > 0
	case submissions.Sample:
		draws := m.Forecast.Samples()
		if len(draws) > 0 {
			into.add(crps, scoring.Samples(m.scale(draws), observed).CRPS)
		}
		return len(draws) > 0
	default:
	}
	value, has := m.Forecast.Value(submissions.Output{Type: kind})
	if miss := m.Scale.Apply(value)*m.factor - observed; has && kind == submissions.Mean {
		into.add(seMean, miss*miss)
	} else if has {
		into.add(aePoint, math.Abs(miss))
	}
	return has
}

func (m *marker) markProbabilities(kind submissions.OutputType, into *Measures) bool {
	outputs, probabilities := m.Forecast.Outputs(kind)
	if len(outputs) == 0 {
		return false
	}
	outcome, known := m.indicators(outputs)
	if !known {
		return false
	}
	if kind == submissions.CDF {
		into.add(rps, scoring.RankedProbability(probabilities, outcome))
		return true
	}
	into.add(logScore, scoring.LogScore(probabilities, outcome))
	if m.Hub.Hubverse.TargetOf(m.Stratum).IsOrdered() {
		into.add(rps, scoring.RankedProbability(floats.CumSum(make([]float64, len(outcome)), probabilities), floats.CumSum(outcome, outcome)))
	}
	return true
}

// indicators takes the oracle's word, or else compares thresholds with the observed number.
func (m *marker) indicators(outputs []submissions.Output) ([]float64, bool) {
	if m.Hub.Oracle != nil && m.Rule == truth.OracleRule() {
		if outcome, known := m.Hub.Oracle.Indicators(m.Task, outputs); known {
			return outcome, true
		}
	}
	outcome := make([]float64, len(outputs))
	for i, output := range outputs {
		threshold, err := strconv.ParseFloat(output.ID, 64)
		if err != nil || !m.known || output.Type != submissions.CDF {
			return nil, false
		}
		if m.Observed <= threshold {
			outcome[i] = 1
		}
	}
	return outcome, true
}
