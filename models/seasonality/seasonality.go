// Package seasonality measures the yearly pattern of a series of counts, and how much of it drivers such as temperature explain.
//
// It follows Madaniyazi et al. (2022, doi:10.1093/ije/dyac115): a quasi-Poisson regression
//
//	log E(count) = stratum(year, weekday) + season(day of year) + Σ cross-basis(driver, lag)
//
// is fitted without and with the drivers, and the seasonal term of each fit is summed up by its peak, its trough, their ratio
// and the attributable fraction. [Read] reads a [Series], and [Analyse] does the rest.
package seasonality

import (
	"cmp"
	"context"
	"fmt"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// The limits of [Options.Draws].
const (
	LeastDraws = 100
	MostDraws  = 1_000_000
)

// Options set an analysis. The zero value is the paper's.
type Options struct {
	Basis Basis
	// Draws is the number of Monte Carlo draws for the intervals of peak, trough and attributable fraction. 0 means 5,000.
	Draws int
	Seed  uint64
	// Sensitivity lists the df of the splines in [Result.Sensitivity]. Nil means 3, 4, 5, 6, 8, 10 and 12.
	Sensitivity []int
}

// Check reports the first option that is out of range.
func (o Options) Check() error {
	if o.Draws != 0 && (o.Draws < LeastDraws || o.Draws > MostDraws) {
		return fmt.Errorf("%d draws are out of range; give %d to %d", o.Draws, LeastDraws, MostDraws)
	}
	for _, df := range o.Sensitivity {
		if err := checkDF(df); err != nil {
			return err
		}
	}
	return o.Basis.check()
}

// A Result is a whole analysis. Intervals are at 95%, and days are numbered as by [DayOfYear].
type Result struct {
	// Count names what is counted. From and To are the first and last date with a count.
	Count string        `json:"count"`
	From  calendar.Date `json:"from"`
	To    calendar.Date `json:"to"`
	Step  calendar.Step `json:"step_days"`
	// Missing is the number of dates between From and To that have no count.
	Missing int        `json:"missing"`
	Basis   Basis      `json:"basis"`
	Drivers []Adjuster `json:"drivers"`
	Draws   int        `json:"draws"`
	Seed    uint64     `json:"seed"`

	Unadjusted *Estimate `json:"unadjusted"`
	// Adjusted and Change are nil for a series without drivers.
	Adjusted *Estimate `json:"adjusted"`
	Change   *Change   `json:"change"`
	Warnings []Warning `json:"warnings"`

	// Bases has one basis of each kind, and Sensitivity splines of several df.
	Bases       []Alternative `json:"bases"`
	Sensitivity []Alternative `json:"sensitivity"`
	// Seasons describes the count, and then each driver.
	Seasons []Description `json:"seasons"`
	// MeanCounts has the mean count on each day of the year, from day 1: the weights of the attributable fraction.
	MeanCounts []float64 `json:"mean_counts"`
}

// Analyse fits a series without its drivers and with them. It returns an error, and no result, if either fit fails or does not
// converge. The same series and options give the same result on any number of cores.
func Analyse(ctx context.Context, series Series, options Options) (*Result, error) {
	if err := cmp.Or(options.Check(), series.check()); err != nil {
		return nil, err
	}
	first, last := series.counted()
	r := &Result{
		Count: series.Name, From: series.Date(first), To: series.Date(last), Step: series.Step,
		Basis: options.Basis.withDefaults(), Draws: cmp.Or(options.Draws, 5000), Seed: options.Seed, Seasons: describe(series),
	}
	designs, err := r.design(series)
	if err != nil {
		return nil, err
	}
	r.Missing = last - first + 1 - len(designs[0].rows)
	var unseen int
	if r.MeanCounts, unseen = meanCounts(series); unseen > Days/2 {
		return nil, fmt.Errorf("%d days of the year in a row have no count in any year; a yearly curve needs at least half of the year", unseen)
	}
	estimates := make([]*Estimate, len(designs))
	err = parallel.Each(ctx, len(designs), func(i int) error {
		m, err := designs[i].fit(r.Basis)
		if err == nil {
			estimates[i], err = r.estimate(ctx, m, uint64(i))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if r.Unadjusted = estimates[0]; len(estimates) > 1 {
		r.Adjusted, r.Change = estimates[1], compare(estimates[0], estimates[1])
	}
	r.warn(series, unseen)
	if err := r.tryAlternatives(ctx, designs, options.Sensitivity); err != nil {
		return nil, err
	}
	return r, nil
}

// design returns the unadjusted design, and the adjusted one if there are drivers.
func (r *Result) design(series Series) ([]*design, error) {
	r.Drivers = []Adjuster{}
	var crossBases []crossBasis
	for _, driver := range series.Drivers {
		cross, err := newCrossBasis(driver, series.Step)
		if err != nil {
			return nil, fmt.Errorf("the driver %s: %w", driver.Name, err)
		}
		crossBases, r.Drivers = append(crossBases, cross), append(r.Drivers, cross.Adjuster)
	}
	designs := []*design{newDesign(series, nil)}
	if len(crossBases) > 0 {
		designs = append(designs, newDesign(series, crossBases))
	}
	return designs, nil
}
