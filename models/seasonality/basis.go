package seasonality

import (
	"cmp"
	"fmt"
	"math"

	"github.com/nowcasthub/nowcasthub/internal/spline"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Kind is a family of seasonal curves.
type Kind string

// The kinds of basis.
const (
	// Spline is a cyclic cubic spline with evenly spaced knots, in which day 366 is day 1. It has 4 df by default.
	Spline Kind = "spline"
	// Cosinor is a sine and a cosine with a period of 366 days: 2 df.
	Cosinor Kind = "cosinor"
	// Fourier adds harmonics to the cosinor, each for 2 df. It has 4 df by default.
	Fourier Kind = "fourier"
	// Months has a level for each month: 11 df. Its peak and trough are the first days of their months.
	Months Kind = "months"
)

// Kinds returns every [Kind], the default first.
func Kinds() []Kind { return []Kind{Spline, Cosinor, Fourier, Months} }

// MostDF is the limit of [Basis.DF].
const MostDF = 120

// A Basis spans the seasonal curves that a model can take. Zero fields have their defaults.
type Basis struct {
	Kind Kind `json:"kind"`
	DF   int  `json:"df"`
}

// String returns a name such as "spline, 4 df".
func (b Basis) String() string {
	b = b.withDefaults()
	return fmt.Sprintf("%s, %d df", b.Kind, b.DF)
}

func (b Basis) withDefaults() Basis {
	switch b.Kind {
	case Cosinor:
		return Basis{b.Kind, cmp.Or(b.DF, 2)}
	case Months:
		return Basis{b.Kind, cmp.Or(b.DF, 11)}
	default:
		return Basis{cmp.Or(b.Kind, Spline), cmp.Or(b.DF, 4)}
	}
}

func (b Basis) check() error {
	b = b.withDefaults()
	if err := words.OneOf(b.Kind, "a basis", Kinds()...); err != nil {
		return err
	}
	switch usual := (Basis{Kind: b.Kind}).withDefaults(); {
	case (b.Kind == Cosinor || b.Kind == Months) && b != usual:
		return fmt.Errorf("the basis %s always has %d df, not %d; leave df out, or choose spline or fourier", b.Kind, usual.DF, b.DF)
	case b.Kind == Fourier && b.DF%2 != 0:
		return fmt.Errorf("the basis fourier has a sine and a cosine for each harmonic, so %d df are not possible; give an even number", b.DF)
	}
	return checkDF(b.DF)
}

func checkDF(df int) error {
	if df < 2 || df > MostDF {
		return fmt.Errorf("%d df are out of range; give 2 to %d", df, MostDF)
	}
	return nil
}

// Curve returns the relative risk against the trough on each day of the year, from day 1.
// It returns nil unless the basis is valid and there is a coefficient for each of its df.
func (b Basis) Curve(coefficients []float64) (risks []float64) {
	if b = b.withDefaults(); b.check() != nil || len(coefficients) != b.DF {
		return nil
	}
	var c curve
	c.set(b.columns(), coefficients)
	for _, log := range c.log {
		risks = append(risks, math.Exp(log-c.log[c.trough]))
	}
	return risks
}

// columns returns each function of the basis on the days of the year.
func (b Basis) columns() [][]float64 {
	if b.Kind == Spline {
		return spline.Cyclic(sequence(Days), Days-1, b.DF)
	}
	columns := make([][]float64, b.DF)
	for j := range columns {
		columns[j] = make([]float64, Days)
		for day := 1; day <= Days; day++ {
			columns[j][day-1] = b.value(j, day)
		}
	}
	return columns
}

func (b Basis) value(column, day int) float64 {
	if b.Kind == Months {
		if month, _ := MonthDay(day); int(month) == column+2 {
			return 1
		}
		return 0
	}
	angle := 2 * math.Pi * float64((column/2+1)*day) / Days
	if column%2 == 0 {
		return math.Sin(angle)
	}
	return math.Cos(angle)
}

// sequence returns 0 to n-1.
func sequence(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(i)
	}
	return values
}
