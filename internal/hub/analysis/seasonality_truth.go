package analysis

import (
	"context"
	"math"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
	"github.com/nowcasthub/nowcasthub/truth"
)

// TruthSeasonalityName names the job that analyses the hub's own truth. It is a job of its own, so that a new report does not
// run the analysis of the file again, and a failure of one does not cost the other.
const TruthSeasonalityName = "seasonality-of-truth"

// TruthSeasonality has the settings of the job that analyses the main stratum of the hub's truth.
type TruthSeasonality struct {
	SeasonalModel
	Off bool `yaml:"off"`
}

// Name is part of [Job].
func (TruthSeasonality) Name() string { return TruthSeasonalityName }

// Needs is part of [Job].
func (s TruthSeasonality) Needs(counts *truth.Counts) (Needs, bool) {
	return Needs{Truth: true}, !s.Off && counts != nil &&
		int(counts.LastReference()-counts.FirstReference())+int(counts.Step()) >= seasonality.ShortestSpan
}

// Run is part of [Job]. It has no files while the mature counts span less than two years.
func (s TruthSeasonality) Run(ctx context.Context, inputs Inputs) ([]File, error) {
	series := matureSeries(inputs)
	if series.WeekDate = s.WeekDate; series.Span() < seasonality.ShortestSpan {
		return nil, nil
	}
	result, err := seasonality.Analyse(ctx, series, s.options(inputs.Seed))
	if err != nil {
		return nil, err
	}
	return SeasonalityReport{Result: result, Simulated: inputs.Simulated}.Files(series)
}

// matureSeries leaves out the counts that are still growing, which would look like a trough.
func matureSeries(inputs Inputs) seasonality.Series {
	counts, step := inputs.Truth, inputs.Truth.Step()
	series := seasonality.Series{Name: inputs.Quantity, Start: counts.FirstReference(), Step: step}
	lastReport, reported := counts.LastReport(inputs.Total)
	if !reported {
		return series
	}
	for date := series.Start; step.Add(date, inputs.Maturity) <= lastReport; date = step.Add(date, 1) {
		count := counts.Sum(inputs.Total, date, 1)
		if count < 0 {
			count = math.NaN()
		}
		series.Counts = append(series.Counts, count)
	}
	triangle := counts.Triangle(inputs.Total, step.Between(series.Start, counts.LastReference())+1, 0)
	blankUnreported(series.Counts, step, triangle.Reported)
	return series
}

// blankUnreported tells gaps from zeros, which the truth holds alike. A run of zeros is a gap if no report was made during it, and
// either the counts on both sides are too large for chance to give a zero, or it is a long start, before the stratum was counted.
func blankUnreported(counts []float64, step calendar.Step, reported func(i int) bool) {
	const large, long = 10, 28
	for from := 0; from < len(counts); from++ {
		to := from
		for to < len(counts) && counts[to] == 0 && !reported(to) {
			to++
		}
		between := (from == 0 || counts[from-1] >= large) && (to == len(counts) || counts[to] >= large)
		if between || from == 0 && to*int(step) > long {
			for i := from; i < to; i++ {
				counts[i] = math.NaN()
			}
		}
		from = to
	}
}
