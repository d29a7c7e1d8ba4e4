// Package mortality fits and forecasts death rates by age: the curves of Gompertz and Siler, the model of Lee and Carter,
// and Marquez's geo-temporal Siler model. [Read] reads rates, [Fit] forecasts them and life expectancy as quantiles in a
// [submissions.Table], and [Evaluate] scores forecasts against years that were held out. Nothing is random.
package mortality

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/stats"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Model is a way to fit death rates m at age x.
type Model string

const (
	// Siler is the geo-temporal model of all regions together: see [SilerParameters].
	Siler Model = "siler"
	// LeeCarter is ln m = a_x + b_x k_t for each region, with k a random walk with drift.
	LeeCarter Model = "lee-carter"
	// Ensemble is the quantile-wise mean of Siler and LeeCarter.
	Ensemble Model = "ensemble"
	// Gompertz is a [GompertzCurve] for each region and year, at the ages from 20.
	Gompertz Model = "gompertz"
	// ClassicSiler is a [SilerCurve] for each region and year.
	ClassicSiler Model = "classic-siler"
)

// ParseModel reads the name of a model.
func ParseModel(text string) (Model, error) {
	names := []string{string(Siler), string(LeeCarter), string(Ensemble), string(Gompertz), string(ClassicSiler)}
	name := strings.ReplaceAll(strings.ToLower(text), "_", "-")
	if !slices.Contains(names, name) {
		return "", fmt.Errorf("%s is not a mortality model; %s", words.Quote(text), words.Choose(text, names))
	}
	return Model(name), nil
}

// ErrNotConverged is wrapped by the error of a fit that found no optimum.
var ErrNotConverged = errors.New("the fit did not converge")

const (
	// LeastYears is the shortest series that is forecast.
	LeastYears = 5

	usualHorizon, longestHorizon = 15, 100
	lastYear                     = 2999
)

// Options say what to fit. Only Model is required.
type Options struct {
	Model Model
	// FitFrom and FitTo are the first and last year that the model sees; by default, those of the data.
	FitFrom, FitTo int
	// ForecastTo is the last year of the forecast. By default it is the data's last year if FitTo holds some out, and else
	// 15 years on. In that last case Gompertz and ClassicSiler give their fitted rates in place of a forecast.
	ForecastTo int
	// Levels are those of the quantiles, ascending; by default 0.025, 0.1, 0.25, 0.5, 0.75, 0.9 and 0.975.
	Levels []float64
	// Neighbours are for Siler. Without any, regions are independent. Pairs with a region that is not fitted are passed over.
	Neighbours []Neighbours
	// Parameters has, by sex, values that Siler takes as given instead of estimating them.
	Parameters map[string]SilerParameters
}

// A Result is a model's fit and forecast.
type Result struct {
	Model Model `json:"model"`
	// Fitted are the years that the model saw, and Forecast those in the tables.
	Fitted   Period `json:"fitted"`
	Forecast Period `json:"forecast"`
	// Rates has means and quantiles of the deaths per person-year that will be observed. Its task columns are region, sex,
	// year and age_start.
	Rates *submissions.Table `json:"-"`
	// LifeExpectancy has quantiles of period life expectancy at the first age and at 65, in the same columns.
	LifeExpectancy *submissions.Table `json:"-"`

	Siler     []SilerFit     `json:"siler,omitempty"`
	LeeCarter []LeeCarterFit `json:"lee_carter,omitempty"`
	Curves    []CurveFit     `json:"curves,omitempty"`
	// Members are the results that an ensemble combines.
	Members []*Result `json:"members,omitempty"`
	// Notes say what was left out or replaced.
	Notes []string `json:"notes,omitempty"`
}

// Fit fits each sex on its own, and forecasts.
func Fit(ctx context.Context, data *Data, options Options) (*Result, error) {
	model, err := ParseModel(string(options.Model))
	if err != nil {
		return nil, err
	}
	if model == Ensemble {
		return fitEnsemble(ctx, data, options)
	}
	if model == Gompertz {
		if data, err = data.Select(Selection{FromAge: GompertzFromAge}); err != nil {
			return nil, fmt.Errorf("the Gompertz curve is for the ages from %d: %w", GompertzFromAge, err)
		}
	}
	f, err := newFitting(data, model, options)
	if err != nil {
		return nil, err
	}
	switch model {
	case Siler:
		err = f.siler(ctx, options)
	case LeeCarter:
		err = f.leeCarter(ctx)
	default:
		err = f.curves(ctx)
	}
	if err != nil {
		return nil, err
	}
	return f.finish()
}

func newFitting(data *Data, model Model, o Options) (*fitting, error) {
	first, last := data.years[0], data.years[len(data.years)-1]
	fitted := Period{max(o.FitFrom, first), cmp.Or(o.FitTo, last)}
	if fitted.To > last || fitted.To < fitted.From {
		return nil, fmt.Errorf("the fit cannot run from %d to %d: the data have the years %s", fitted.From, fitted.To, Period{first, last})
	}
	forecast := Period{fitted.To + 1, o.ForecastTo}
	switch {
	case o.ForecastTo != 0:
		if horizon := o.ForecastTo - fitted.To; horizon < 1 || horizon > longestHorizon {
			return nil, fmt.Errorf("the forecast cannot end in %d; give a year from %d to %d, after the last of the fit",
				o.ForecastTo, fitted.To+1, fitted.To+longestHorizon)
		}
	case fitted.To < last:
		forecast.To = min(last, fitted.To+longestHorizon)
	case model == Gompertz || model == ClassicSiler:
		forecast = fitted
	default:
		forecast.To = last + usualHorizon
	}
	levels := o.Levels
	if len(levels) == 0 {
		levels = stats.UsualLevels()
	}
	for i, level := range levels {
		if !(level > 0 && level < 1) || i > 0 && level <= levels[i-1] {
			return nil, fmt.Errorf("the level %v is out of place; give ascending levels between 0 and 1", level)
		}
	}
	return &fitting{Result: Result{Model: model, Fitted: fitted, Forecast: forecast}, data: data, tables: newTables(data.ages, levels)}, nil
}

// A fitting is a result in the making.
type fitting struct {
	Result
	data   *Data
	tables *tables
	// short describes the series that were left out.
	short []string
}

func (f *fitting) notef(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

// isLongEnough remembers a series that is not.
func (f *fitting) isLongEnough(series string, years int) bool {
	if years < LeastYears {
		f.short = append(f.short, fmt.Sprintf("%s (%s)", series, words.Count(years, "year")))
	}
	return years >= LeastYears
}

func (f *fitting) finish() (*Result, error) {
	if f.tables.fault != nil {
		return nil, fmt.Errorf("%s: %w", f.Model, f.tables.fault)
	}
	f.Rates, f.LifeExpectancy = f.tables.rates.Table(), f.tables.expectancy.Table()
	tooShort := fmt.Sprintf("%s needs rates above zero in at least %d of the years %s; the series is too short for %s",
		f.Model, LeastYears, f.Fitted, words.List(f.short, 3))
	switch {
	case f.Rates.Len() == 0:
		return nil, errors.New(tooShort)
	case len(f.short) > 0:
		f.notef("%s, so it has no forecast", tooShort)
	}
	if f.LifeExpectancy.Len() == 0 {
		f.notef("there is no life expectancy: it needs age groups without gaps, up to an open one or to age %d", leastLastAge)
	}
	return &f.Result, nil
}

func fitEnsemble(ctx context.Context, data *Data, options Options) (*Result, error) {
	result := &Result{Model: Ensemble}
	var rates, expectancies []ensemble.Member
	for _, options.Model = range []Model{Siler, LeeCarter} {
		member, err := Fit(ctx, data, options)
		if err != nil {
			return nil, err
		}
		result.Members, result.Fitted, result.Forecast = append(result.Members, member), member.Fitted, member.Forecast
		rates = append(rates, ensemble.Member{Model: string(member.Model), Table: member.Rates})
		expectancies = append(expectancies, ensemble.Member{Model: string(member.Model), Table: member.LifeExpectancy})
		for _, note := range member.Notes {
			if !slices.Contains(result.Notes, note) {
				result.Notes = append(result.Notes, note)
			}
		}
	}
	var err error
	if result.Rates, err = ensemble.Combine(ensemble.Mean, rates); err != nil {
		return nil, err
	}
	if result.LifeExpectancy, err = ensemble.Combine(ensemble.Mean, expectancies); err != nil {
		return nil, err
	}
	return result, nil
}
