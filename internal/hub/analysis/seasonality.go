package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
	"github.com/nowcasthub/nowcasthub/truth"
)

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
