package seasonality

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/nowcasthub/nowcasthub/internal/regression"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A design is a regression without its seasonal term.
type design struct {
	regression.Data
	rows, days []int // each row's position in the series, and its day of the year from 0
	length     int   // of the series
	// lost is the number of counts at some lag of which a driver is missing.
	lost     int
	adjusted bool
}

func newDesign(series Series, drivers []crossBasis) *design {
	d := &design{length: len(series.Counts), adjusted: len(drivers) > 0}
	firstYear := series.middle(0).Start(time.UTC).Year()
	for i, count := range series.Counts {
		if math.IsNaN(count) {
			continue
		}
		if slices.ContainsFunc(drivers, func(c crossBasis) bool { return !c.covers(i) }) {
			d.lost++
			continue
		}
		// In a weekly series the weekday never changes, which leaves the year.
		date := series.middle(i)
		d.Strata = append(d.Strata, 7*(date.Start(time.UTC).Year()-firstYear)+int(date.Weekday()))
		d.rows, d.days, d.Counts = append(d.rows, i), append(d.days, DayOfYear(date)-1), append(d.Counts, count)
	}
	for _, driver := range drivers {
		d.Columns = append(d.Columns, driver.columns(d.rows)...)
	}
	return d
}

// A model is a fitted design, with the part of the fit that is the season.
type model struct {
	*regression.Fit
	design       *design
	basis        [][]float64
	coefficients []float64
	covariance   *mat.SymDense
	curve        curve
}

// leastFreedom is the number of residual degrees of freedom below which the dispersion, and so every interval, is a guess.
const leastFreedom = 10

// largestLogRatio leaves room for the interval of a change between two ratios, below the 709 at which exp overflows.
const largestLogRatio = 300

var errUnidentified = errors.New("the data do not determine the curve")

func (d *design) fit(basis Basis) (*model, error) {
	m := &model{design: d, basis: basis.columns()}
	data := d.Data
	data.Columns = slices.Clone(data.Columns)
	for _, function := range m.basis {
		column := make([]float64, len(d.days))
		for r, day := range d.days {
			column[r] = function[day]
		}
		data.Columns = append(data.Columns, column)
	}
	var err error
	if m.Fit, err = regression.QuasiPoisson(data); err != nil {
		return nil, d.explain(basis, err)
	}
	if m.Freedom < leastFreedom {
		return nil, d.explain(basis, regression.ErrTooFewRows)
	}
	// The seasonal columns come last, so one of them is dropped if the rest of the model explains it.
	first := len(m.Kept) - basis.DF
	if first < 0 || m.Kept[first] != len(d.Columns) {
		return nil, d.explain(basis, errUnidentified)
	}
	m.coefficients, m.covariance = m.Coefficients[first:], mat.NewSymDense(basis.DF, nil)
	m.covariance.CopySym(m.Covariance.SliceSym(first, len(m.Kept)))
	m.curve.set(m.basis, m.coefficients)
	for day := range Days {
		// Where next to nothing is counted, a likelihood can have its maximum at a ratio that is no longer a number.
		if logRR, se := m.againstTrough(day); !(logRR+z95*se < largestLogRatio) {
			return nil, d.explain(basis, regression.ErrNotConverged)
		}
	}
	return m, nil
}

func (d *design) explain(basis Basis, err error) error {
	name, remedy := "unadjusted", "choose a basis with fewer df"
	if d.adjusted {
		name, remedy = "adjusted", "choose fewer df, drivers, knots or lags"
	}
	switch {
	case d.lost > len(d.rows):
		remedy = fmt.Sprintf("%s of %s counts lack a driver at some lag: fill the driver's gaps, or shorten the lag",
			words.Integer(d.lost), words.Integer(d.lost+len(d.rows)))
	case errors.Is(err, regression.ErrNotConverged):
		remedy = "that happens when a part of the year, or of a driver's range, has only zeros: " + remedy
	case errors.Is(err, errUnidentified):
		remedy = "a part of the year has no counts, or a driver is the same every year: " + remedy
	default:
		remedy = fmt.Sprintf("there are %s: give a longer series, or %s", words.Count(len(d.rows), "count"), remedy)
	}
	return fmt.Errorf("the %s model (%s): %w; %s", name, basis, err, remedy)
}

// againstTrough returns the log relative risk of a day, from 0, and its standard error with the trough held fixed.
func (m *model) againstTrough(day int) (logRR, se float64) {
	contrast := mat.NewVecDense(len(m.basis), nil)
	for j, function := range m.basis {
		contrast.SetVec(j, function[day]-function[m.curve.trough])
	}
	return m.curve.log[day] - m.curve.log[m.curve.trough], math.Sqrt(max(mat.Inner(contrast, m.covariance, contrast), 0))
}

// A curve is a seasonal term on the days of the year, from 0, with its first maximum and minimum.
type curve struct {
	log          [Days]float64
	peak, trough int
}

func (c *curve) set(basis [][]float64, coefficients []float64) {
	clear(c.log[:])
	for j, function := range basis {
		floats.AddScaled(c.log[:], coefficients[j], function)
	}
	c.peak, c.trough = floats.MaxIdx(c.log[:]), floats.MinIdx(c.log[:])
}

// attributable returns Σ w (1 - 1/RR) / Σ w.
func (c *curve) attributable(weights []float64) float64 {
	var remaining, total float64
	for day, weight := range weights {
		remaining += weight * math.Exp(c.log[c.trough]-c.log[day])
		total += weight
	}
	return 1 - remaining/total
}
