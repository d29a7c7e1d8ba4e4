package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
	"github.com/nowcasthub/nowcasthub/truth"
)

// TruthSeasonalityName names the job that analyses the hub's own truth. It is a job of its own, so that a new report does not
// run the analysis of the file again, and a failure of one does not cost the other.
const TruthSeasonalityName = "seasonality-of-truth"

// Seasonality has the settings of the seasonality job.
type Seasonality struct {
	SeasonalModel
	File     yamlfile.Path     `yaml:"file"`
	Date     string            `yaml:"date"`
	Count    string            `yaml:"count"`
	Quantity string            `yaml:"quantity"`
	Credit   string            `yaml:"credit"`
	Where    map[string]string `yaml:"where"`
	Drivers  []SeasonalDriver  `yaml:"drivers"`
	Truth    TruthSeasonality  `yaml:"truth" json:"-"`
}

// A SeasonalModel has the settings that the file and the truth each have.
type SeasonalModel struct {
	Basis       seasonality.Kind     `yaml:"basis"`
	DF          int                  `yaml:"df"`
	Draws       int                  `yaml:"draws"`
	Sensitivity []int                `yaml:"sensitivity" min:"2"`
	WeekDate    seasonality.WeekDate `yaml:"week_date"`
}

// A SeasonalDriver is a column with its cross-basis.
type SeasonalDriver struct {
	Column   string    `yaml:"column"`
	Label    string    `yaml:"label"`
	Unit     string    `yaml:"unit"`
	Knots    []float64 `yaml:"knots"`
	Lag      *int      `yaml:"lag"`
	LagKnots *int      `yaml:"lag_knots"`
	Fill     int       `yaml:"fill"`
}

func (d SeasonalDriver) crossBasis() seasonality.CrossBasis {
	return seasonality.CrossBasis{Knots: d.Knots, Lag: d.Lag, LagKnots: d.LagKnots, Fill: d.Fill}
}

// Check is part of [yamlfile.Checker].
func (d SeasonalDriver) Check() error {
	if d.Column == "" {
		return errors.New("the driver has no column; add one, such as column: temperature")
	}
	return d.crossBasis().Check()
}

func (m SeasonalModel) options(seed uint64) seasonality.Options {
	return seasonality.Options{Basis: seasonality.Basis{Kind: m.Basis, DF: m.DF}, Draws: m.Draws, Seed: seed, Sensitivity: m.Sensitivity}
}

// Check is part of [yamlfile.Checker].
func (m SeasonalModel) Check() error {
	if given, names := string(m.WeekDate), words.Names(seasonality.WeekDates()); given != "" && !slices.Contains(names, given) {
		return fmt.Errorf("week_date cannot be %s; %s", words.Quote(given), words.Choose(given, names))
	}
	return m.options(0).Check()
}

// Name is part of [Job].
func (Seasonality) Name() string { return SeasonalityName }

// Needs is part of [Job].
func (s Seasonality) Needs(*truth.Counts) (Needs, bool) {
	return Needs{Tables: []yamlfile.Path{s.File}}, s.File.Name != "" || s.Count != ""
}

// Run is part of [Job].
func (s Seasonality) Run(ctx context.Context, inputs Inputs) ([]File, error) {
	// The source may give one of the two and the operator the other, so this is not a check of either's file.
	if s.File.Name == "" || s.Count == "" {
		return nil, errors.New("analyses.seasonality needs both file, a table, and count, its column of counts; add the one that is missing")
	}
	columns := seasonality.Columns{Date: s.Date, Count: s.Count}
	for _, driver := range s.Drivers {
		columns.Drivers = append(columns.Drivers, driver.Column)
	}
	for _, column := range slices.Sorted(maps.Keys(s.Where)) {
		columns.Where = append(columns.Where, seasonality.Filter{Column: column, Values: []string{s.Where[column]}})
	}
	series, err := seasonality.Read(s.File.Name, inputs.Content[s.File], columns)
	if err != nil {
		return nil, err
	}
	report := SeasonalityReport{Credit: s.Credit, Simulated: inputs.Simulated}
	series.Name, series.WeekDate = cmp.Or(s.Quantity, series.Name), s.WeekDate
	for i, driver := range s.Drivers {
		series.Drivers[i].Name, series.Drivers[i].CrossBasis = cmp.Or(driver.Label, series.Drivers[i].Name), driver.crossBasis()
		report.Units = append(report.Units, driver.Unit)
	}
	if report.Result, err = seasonality.Analyse(ctx, series, s.options(inputs.Seed)); err != nil {
		return nil, fmt.Errorf("%s: %w", s.File.Name, err)
	}
	return report.Files(series)
}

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
