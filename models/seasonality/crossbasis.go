package seasonality

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/spline"
	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// A CrossBasis lets a driver act non-linearly and with delay: it is the product of a natural cubic spline of the driver's value
// and one of the lag, summed over the lags (a distributed-lag non-linear model). The zero value is the paper's.
type CrossBasis struct {
	// Knots are the inner knots of the value, as increasing percentiles. Nil means 25, 50 and 75, and an empty list a linear effect.
	// Knots that fall on one value count once.
	Knots []float64
	// Lag is the longest lag, in steps of the series. Nil means 21 days or 3 weeks.
	Lag *int
	// LagKnots is the number of inner knots of the lag, evenly spaced on the log scale. Nil means 3.
	// If there are no more lags than knots, the two at the ends included, each lag has an effect of its own.
	LagKnots *int
	// Fill is the longest gap in the driver, in steps, that is bridged by a straight line.
	// A count is left out of the adjusted model if the driver is still missing at any of its lags.
	Fill int
}

const (
	mostKnots = 10
	mostSteps = 365
)

// Check reports the first setting that is out of range.
func (c CrossBasis) Check() error {
	for i, knot := range c.Knots {
		if !(knot > 0 && knot < 100) || i > 0 && knot <= c.Knots[i-1] {
			return fmt.Errorf("the knots %v are not increasing percentiles between 0 and 100, such as 10, 75 and 90", c.Knots)
		}
	}
	switch {
	case len(c.Knots) > mostKnots:
		return fmt.Errorf("%d knots are too many; give at most %d", len(c.Knots), mostKnots)
	case c.Lag != nil && (*c.Lag < 0 || *c.Lag > mostSteps):
		return fmt.Errorf("the lag %d is out of range; give 0 to %d", *c.Lag, mostSteps)
	case c.LagKnots != nil && (*c.LagKnots < 0 || *c.LagKnots > mostKnots):
		return fmt.Errorf("%d lag knots are out of range; give 0 to %d", *c.LagKnots, mostKnots)
	case c.Fill < 0 || c.Fill > mostSteps:
		return fmt.Errorf("gaps of %d steps cannot be filled; give 0 to %d", c.Fill, mostSteps)
	}
	return nil
}

// An Adjuster is a driver's cross-basis as it was built.
type Adjuster struct {
	Name string `json:"name"`
	// Knots are in the driver's unit and LagKnots in steps. Both begin and end with the boundary.
	Knots    []float64 `json:"knots"`
	Lag      int       `json:"lag"`
	LagKnots []float64 `json:"lag_knots"`
	// Filled is the number of missing values that were interpolated.
	Filled int `json:"filled"`
}

type crossBasis struct {
	Adjuster
	ofValue, ofLag [][]float64 // columns, by position in the series and by lag
}

func newCrossBasis(driver Driver, step calendar.Step) (crossBasis, error) {
	settings := driver.CrossBasis
	c := crossBasis{Adjuster: Adjuster{Name: driver.Name, Lag: 21 / int(step)}}
	if err := settings.Check(); err != nil {
		return c, err
	}
	sorted := slices.Sorted(slices.Values(present(driver.Values)))
	if len(sorted) == 0 {
		return c, errors.New("it has no values")
	}
	if c.Knots = valueKnots(sorted, settings.Knots); len(c.Knots) < 2 {
		return c, fmt.Errorf("it is always %v, so it explains nothing; leave it out", sorted[0])
	}
	values := slices.Clone(driver.Values)
	c.Filled = fillGaps(values, settings.Fill)
	ofValue, err := spline.Natural(values, c.Knots)
	if err != nil {
		return c, err
	}
	c.ofValue = ofValue[1:]

	inner := 3
	if settings.Lag != nil {
		c.Lag = *settings.Lag
	}
	if settings.LagKnots != nil {
		inner = *settings.LagKnots
	}
	if c.LagKnots, c.ofLag = lagKnots(c.Lag, inner), [][]float64{{1}}; c.Lag > 0 {
		c.ofLag, err = spline.Natural(sequence(c.Lag+1), c.LagKnots)
	}
	return c, err
}

func valueKnots(sorted, percentiles []float64) []float64 {
	if percentiles == nil {
		percentiles = []float64{25, 50, 75}
	}
	least, most := sorted[0], sorted[len(sorted)-1]
	knots, apart := []float64{least}, 1e-9*(most-least)
	for _, percentile := range percentiles {
		if knot := stats.Quantile(sorted, percentile/100); knot-knots[len(knots)-1] > apart && most-knot > apart {
			knots = append(knots, knot)
		}
	}
	return slices.Compact(append(knots, most))
}

// lagKnots places inner knots as logknots of the R package dlnm does.
func lagKnots(lag, inner int) []float64 {
	if lag+1 <= inner+2 {
		return sequence(lag + 1)
	}
	knots := []float64{0}
	for i := 1; i <= inner; i++ {
		knots = append(knots, math.Exp(float64(i)*(1+math.Log(float64(lag)))/float64(inner+1)-1))
	}
	return append(knots, float64(lag))
}

func fillGaps(values []float64, longest int) (filled int) {
	before := -1
	for i, value := range values {
		if math.IsNaN(value) {
			continue
		}
		if before >= 0 && i-before-1 <= longest {
			for k := before + 1; k < i; k++ {
				values[k] = values[before] + (value-values[before])*float64(k-before)/float64(i-before)
				filled++
			}
		}
		before = i
	}
	return filled
}

// covers reports whether the driver is known at every lag of a position.
func (c crossBasis) covers(i int) bool {
	return i >= c.Lag && !slices.ContainsFunc(c.ofValue[0][i-c.Lag:i+1], math.IsNaN)
}

func (c crossBasis) columns(rows []int) (columns [][]float64) {
	for _, ofValue := range c.ofValue {
		for _, ofLag := range c.ofLag {
			column := make([]float64, len(rows))
			for r, i := range rows {
				for lag, weight := range ofLag {
					column[r] += weight * ofValue[i-lag]
				}
			}
			columns = append(columns, column)
		}
	}
	return columns
}
