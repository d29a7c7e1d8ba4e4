package spline

import (
	"fmt"
	"math"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

func TestCyclicMatchesMgcv(t *testing.T) {
	for _, row := range sharedtest.Rows(t, "seasonality/cyclic_basis.csv") {
		for j, column := range Cyclic([]float64{row.Number("doy") - 1}, 365, 4) {
			if want := row.Number(fmt.Sprint("b", j+1)); !sharedtest.Close(column[0], want, 1e-9) {
				t.Fatalf("day %s, column %d: %v, want %v", row["doy"], j+1, column[0], want)
			}
		}
	}
}

// The column that is left out is the first one, a knot later.
func TestCyclicIsCompletedToOne(t *testing.T) {
	for df := 1; df <= 12; df++ {
		for x := -15.0; x < 25; x += 0.37 {
			sum := Cyclic([]float64{x + 10/float64(df+1)}, 10, df)[0][0]
			for _, column := range Cyclic([]float64{x}, 10, df) {
				sum += column[0]
			}
			if math.Abs(sum-1) > 1e-12 {
				t.Fatalf("df %d at %v: the sum is %v", df, x, sum)
			}
		}
	}
}

func TestNaturalSpansTheTruncatedPowers(t *testing.T) {
	cube := func(x, knot float64) float64 { return math.Pow(max(x-knot, 0), 3) }
	for _, c := range []struct {
		knots []float64
		f     func(x float64) float64
	}{
		{[]float64{-3, 9}, func(x float64) float64 { return 2 - x }},
		{[]float64{-3, 0, 1, 9}, func(x float64) float64 { return x + (cube(x, -3)-cube(x, 9))/12 - (cube(x, 1)-cube(x, 9))/8 }},
	} {
		x := []float64{-3, -1.2, 0.5, 4, 9, math.NaN()}
		columns, err := Natural(x, c.knots)
		if err != nil {
			t.Fatal(err)
		}
		for i, at := range x {
			var got float64
			for j, knot := range c.knots {
				got += c.f(knot) * columns[j][i]
			}
			if math.IsNaN(got) != math.IsNaN(at) || math.Abs(got-c.f(at)) > 1e-10 {
				t.Errorf("knots %v at %v: %v, want %v", c.knots, at, got, c.f(at))
			}
		}
	}
}
