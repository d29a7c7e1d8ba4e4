package mortality

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/submissions"
)

var taskColumns = []string{"region", "sex", "year", "age_start"}

// A prediction is the normal distribution of the log rates at all ages, in one region and year.
type prediction struct {
	mean       []float64
	covariance *mat.SymDense
}

func newPrediction(ages int) prediction {
	return prediction{make([]float64, ages), mat.NewSymDense(ages, nil)}
}

// addFactor adds an uncertain amount of a pattern over the ages.
func (p prediction) addFactor(variance float64, pattern []float64) {
	p.covariance.SymRankOne(p.covariance, variance, mat.NewVecDense(len(pattern), pattern))
}

func (p prediction) addNoise(age int, variance float64) {
	p.covariance.SetSym(age, age, p.covariance.At(age, age)+variance)
}

// tables turn predictions into quantiles.
type tables struct {
	ages              []AgeGroup
	starts            []string
	levels, normals   []float64
	rates, expectancy *submissions.Builder
	fault             error
}

func newTables(ages []AgeGroup, levels []float64) *tables {
	t := &tables{ages: ages, levels: levels, rates: submissions.NewBuilder(taskColumns...), expectancy: submissions.NewBuilder(taskColumns...)}
	for _, age := range ages {
		t.starts = append(t.starts, table.FormatNumber(age.Start))
	}
	for _, level := range levels {
		t.normals = append(t.normals, distuv.UnitNormal.Quantile(level))
	}
	return t
}

func (t *tables) add(region, sex string, year int, p prediction) {
	when := strconv.Itoa(year)
	for a, mean := range p.mean {
		sd := math.Sqrt(p.covariance.At(a, a))
		if !(math.Abs(mean)+sd*max(sd/2, -t.normals[0], t.normals[len(t.normals)-1]) < 700) {
			t.fault = fmt.Errorf("the forecast for %s, %d, age %s is out of all bounds; check its rates, or leave that age out",
				population(region, sex), year, t.ages[a])
			return
		}
		task := t.rates.Task(region, sex, when, t.starts[a])
		t.rates.Add(task, submissions.Output{Type: submissions.Mean}, math.Exp(mean+sd*sd/2))
		for i, level := range t.levels {
			t.rates.Add(task, submissions.QuantileAt(level), math.Exp(mean+t.normals[i]*sd))
		}
	}
	for a, age := range t.ages {
		if (a == 0 || age.Start == 65) && hasLifeTable(t.ages[a:]) {
			task := t.expectancy.Task(region, sex, when, t.starts[a])
			for i, years := range expectancyQuantiles(t.ages, a, p, t.normals) {
				t.expectancy.Add(task, submissions.QuantileAt(t.levels[i]), years)
			}
		}
	}
}
