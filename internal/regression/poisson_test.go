package regression

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

// Dobson's randomised trial, the first example of R's glm, with treatment as the stratum.
func trial() Data {
	return Data{
		Counts:  []float64{18, 17, 15, 20, 10, 20, 25, 13, 12},
		Strata:  []int{0, 0, 0, 1, 1, 1, 2, 2, 2},
		Columns: [][]float64{{0, 1, 0, 0, 1, 0, 0, 1, 0}, {0, 0, 1, 0, 0, 1, 0, 0, 1}},
	}
}

// A two-way table without interaction has a closed form.
func checkTrial(t *testing.T, data Data, kept []int) {
	t.Helper()
	fit, err := QuasiPoisson(data)
	if err != nil {
		t.Fatal(err)
	}
	var pearson, logLikelihood float64
	for i, y := range trial().Counts {
		mean := []float64{63, 40, 47}[i%3] / 3
		logFactorial, _ := math.Lgamma(y + 1)
		pearson += (y - mean) * (y - mean) / mean
		logLikelihood += y*math.Log(mean) - mean - logFactorial
	}
	for name, pair := range map[string][2]float64{
		"coefficient":    {fit.Coefficients[0], math.Log(40.0 / 63)},
		"dispersion":     {fit.Dispersion, pearson / 4},
		"variance":       {fit.Covariance.At(1, 1), pearson / 4 * (1.0/47 + 1.0/63)},
		"log-likelihood": {fit.LogLikelihood, logLikelihood},
	} {
		if !sharedtest.Close(pair[0], pair[1], 1e-9) {
			t.Errorf("%s: %v, want %v", name, pair[0], pair[1])
		}
	}
	if !slices.Equal(fit.Kept, kept) {
		t.Errorf("kept the columns %v, want %v", fit.Kept, kept)
	}
}

func TestTwoWayTable(t *testing.T) { checkTrial(t, trial(), []int{0, 1}) }

func TestAliasedColumnsAreDropped(t *testing.T) {
	data := trial()
	ofStrata, ofOthers := []float64{3, 3, 3, 1, 1, 1, 7, 7, 7}, []float64{1, 0, 0, 1, 0, 0, 1, 0, 0}
	data.Columns = [][]float64{ofStrata, data.Columns[0], data.Columns[1], ofOthers}
	checkTrial(t, data, []int{1, 2})
}

func TestAStratumOfZerosChangesNothing(t *testing.T) {
	data := trial()
	data.Counts, data.Strata = append(data.Counts, 0, 0, 0), append(data.Strata, 5, 5, 5)
	data.Columns = [][]float64{append(data.Columns[0], 0, 1, 0), append(data.Columns[1], 0, 0, 1)}
	checkTrial(t, data, []int{0, 1})
}

func TestAnInfiniteCoefficientIsNotConvergence(t *testing.T) {
	for outcome := range 3 {
		data := trial()
		data.Counts[outcome], data.Counts[outcome+3], data.Counts[outcome+6] = 0, 0, 0
		if _, err := QuasiPoisson(data); !errors.Is(err, ErrNotConverged) {
			t.Errorf("outcome %d has only zeros, and the error is %v", outcome, err)
		}
	}
}

func TestASaturatedModelIsRefused(t *testing.T) {
	_, err := QuasiPoisson(Data{Counts: []float64{3, 5}, Strata: []int{0, 0}, Columns: [][]float64{{0, 1}}})
	if !errors.Is(err, ErrTooFewRows) {
		t.Errorf("the error is %v", err)
	}
}
