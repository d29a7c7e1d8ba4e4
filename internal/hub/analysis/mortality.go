package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models/mortality"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Mortality has the settings of the mortality job.
type Mortality struct {
	File       yamlfile.Path   `yaml:"file"`
	Exposure   yamlfile.Path   `yaml:"exposure"`
	Adjacency  yamlfile.Path   `yaml:"adjacency"`
	Model      mortality.Model `yaml:"model"`
	Regions    []string        `yaml:"regions"`
	Sexes      []string        `yaml:"sexes"`
	Ages       string          `yaml:"ages"`
	FitFrom    int             `yaml:"fit_from" min:"1"`
	FitTo      int             `yaml:"fit_to" min:"1"`
	ForecastTo int             `yaml:"forecast_to" min:"1"`
	HoldOut    *int            `yaml:"hold_out" min:"0" max:"100"`
	Credit     string          `yaml:"credit"`
}

// Check is part of [yamlfile.Checker].
func (m Mortality) Check() error {
	_, err := m.selection()
	if err == nil && m.Model != "" {
		_, err = mortality.ParseModel(string(m.Model))
	}
	return err
}

func (m Mortality) selection() (s mortality.Selection, err error) {
	if s.Regions, s.Sexes = m.Regions, m.Sexes; m.Ages != "" {
		s.FromAge, s.ToAge, err = mortality.ParseAges(m.Ages)
	}
	return s, err
}

// Name is part of [Job].
func (Mortality) Name() string { return MortalityName }

// Needs is part of [Job].
func (m Mortality) Needs(*truth.Counts) (Needs, bool) {
	return Needs{Tables: []yamlfile.Path{m.File, m.Exposure, m.Adjacency}}, m.File.Name != ""
}

// Read returns the chosen part of the data, and the options that the settings give.
func (m Mortality) Read(content map[yamlfile.Path][]byte) (data *mortality.Data, options mortality.Options, err error) {
	options = mortality.Options{Model: cmp.Or(m.Model, mortality.Siler), FitFrom: m.FitFrom, FitTo: m.FitTo, ForecastTo: m.ForecastTo}
	if m.Exposure.Name == "" {
		data, err = mortality.Read(m.File.Name, content[m.File])
	} else {
		data, err = mortality.ReadCounts(m.File.Name, content[m.File], m.Exposure.Name, content[m.Exposure])
	}
	if err == nil && m.Adjacency.Name != "" {
		options.Neighbours, err = mortality.ReadAdjacency(m.Adjacency.Name, content[m.Adjacency], data)
	}
	if err != nil {
		return nil, options, err
	}
	selection, err := m.selection()
	if err == nil {
		data, err = data.Select(selection)
	}
	if err != nil {
		return nil, options, fmt.Errorf("%s: %w", m.File.Name, err)
	}
	return data, options, nil
}

// Run is part of [Job]. It fits twice: to all years for the forecast, and without the last ones to judge it.
func (m Mortality) Run(ctx context.Context, inputs Inputs) ([]File, error) {
	data, options, err := m.Read(inputs.Content)
	if err != nil {
		return nil, err
	}
	const horizon = 15
	options.ForecastTo = cmp.Or(m.ForecastTo, cmp.Or(m.FitTo, slices.Max(data.Years()))+horizon)
	run := mortalityRun{data: data}
	if run.forecast, err = mortality.Fit(ctx, data, options); err != nil {
		return nil, fmt.Errorf("%s: %w", m.File.Name, err)
	}
	report := MortalityReport{Result: run.forecast, Credit: m.Credit, Simulated: inputs.Simulated}
	fitted := run.forecast.Fitted
	options.Model = run.forecast.Model // as it is properly spelled
	if years := m.heldOutYears(fitted); years > 0 {
		options.FitTo, options.ForecastTo = fitted.To-years, fitted.To
		if run.holdOut, err = compareMortality(ctx, data, options); err == nil {
			report.Evaluation, err = EvaluateMortality(data, run.holdOut, nil)
		}
		if err != nil {
			report.Notes = append(report.Notes, fmt.Sprintf("there is no evaluation on the last %d years: %v", years, err))
		}
	}
	for _, model := range []mortality.Model{mortality.Gompertz, mortality.ClassicSiler} {
		// The curves only describe, so data that one of them does not suit go without it.
		if result, err := mortality.Fit(ctx, data, mortality.Options{Model: model, FitFrom: fitted.To, FitTo: fitted.To}); err == nil {
			run.curves = append(run.curves, result.Curves...)
		}
	}
	return run.files(report)
}

// compareMortality sets Siler and Lee-Carter against each other, as the paper does, where the data suit both.
func compareMortality(ctx context.Context, data *mortality.Data, options mortality.Options) (*mortality.Result, error) {
	if both := options; options.Model == mortality.Siler || options.Model == mortality.LeeCarter {
		both.Model = mortality.Ensemble
		if result, err := mortality.Fit(ctx, data, both); err == nil {
			return result, nil
		}
	}
	return mortality.Fit(ctx, data, options)
}

// heldOutYears are by default ten, as in the paper, but at most two fifths of the series.
func (m Mortality) heldOutYears(fitted mortality.Period) int {
	if m.HoldOut != nil {
		return *m.HoldOut
	}
	years := fitted.To - fitted.From + 1
	return min(10, 2*years/5, years-mortality.LeastYears)
}

// A MortalityEvaluation is an evaluation with its model.
type MortalityEvaluation struct {
	Model mortality.Model `json:"model"`
	mortality.Evaluation
}

// EvaluateMortality scores a result and its members, by default on its held-out periods.
func EvaluateMortality(data *mortality.Data, result *mortality.Result, periods []mortality.Period) (all []MortalityEvaluation, err error) {
	if len(periods) == 0 {
		periods = result.HeldOut(data)
	}
	for _, r := range WithMembers(result) {
		evaluations, err := mortality.Evaluate(data, r.Rates, periods)
		if err != nil {
			return nil, err
		}
		for _, e := range evaluations {
			all = append(all, MortalityEvaluation{r.Model, e})
		}
	}
	slices.SortStableFunc(all, func(a, b MortalityEvaluation) int {
		return cmp.Or(cmp.Compare(a.Sex, b.Sex), cmp.Compare(slices.Index(periods, a.Period), slices.Index(periods, b.Period)))
	})
	return all, nil
}

// WithMembers returns the members of a result, if it is an ensemble, and then the result.
func WithMembers(result *mortality.Result) []*mortality.Result {
	return append(slices.Clone(result.Members), result)
}
