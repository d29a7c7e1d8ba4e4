package demo

import (
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A team is no real model: it takes what is truly still to come, and adds errors of its own kind.
type team struct {
	id, manner string
	// On the log scale: its mean error, the spread of its errors, and the spread that it claims, as a multiple of that.
	bias, noise, confidence float64
	submitsAt               time.Duration
	skipsAges               bool
}

var teams = []team{
	{"sim-steady", "small errors and honest intervals", 0, 0.1, 1, 7*time.Hour + 12*time.Minute, false},
	{"sim-bold", "small errors, but intervals that are far too narrow", 0.03, 0.12, 0.35, 8*time.Hour + 40*time.Minute, false},
	{"sim-cautious", "larger errors and very wide intervals", 0.08, 0.17, 1.8, 9*time.Hour + 5*time.Minute, false},
	{"sim-low", "a habit of expecting too little", -0.25, 0.12, 1, 10*time.Hour + 31*time.Minute, false},
	{"sim-regional", "large errors, and no nowcasts by age", 0, 0.24, 0.9, 11*time.Hour + 18*time.Minute, true},
}

func (t team) metadata() submissions.Metadata {
	return submissions.Metadata{
		{Key: "team_name", Value: "Simulated team"}, {Key: "model_name", Value: t.id},
		{Key: "methods", Value: "A simulated model with " + t.manner + "."},
		{Key: "data_inputs", Value: "Simulated counts"}, {Key: "license", Value: "MIT"},
	}
}

func (t team) nowcast(e epidemic, spec submissions.Spec, date calendar.Date) *submissions.Table {
	random := rand.New(rand.NewPCG(uint64(date), uint64(t.submitsAt)))
	b := submissions.NewBuilder(spec.Columns()...)
	for s, stratum := range strata {
		if t.skipsAges && s > len(regions) {
			break
		}
		shock := random.NormFloat64()
		for _, horizon := range spec.Horizons {
			task := spec.Task(stratum, date, horizon)
			reported := e.sum(s, task.End, date)
			toCome := max(e.sum(s, task.End, task.End+maturity)-reported, 0) + 1
			spread := math.Sqrt(t.noise*t.noise + 0.7/(toCome+1))
			centre := toCome * math.Exp(t.bias+spread*(0.95*shock+0.3*random.NormFloat64()))
			at := func(z float64) float64 {
				return math.Round(10*(reported+max(centre*math.Exp(z*spread*t.confidence)-1, 0))) / 10
			}
			index := b.Task(task.Values()...)
			b.Add(index, submissions.Output{Type: submissions.Mean}, at(spread*t.confidence/2))
			for _, level := range spec.Levels {
				b.Add(index, submissions.QuantileAt(level), at(distuv.UnitNormal.Quantile(level)))
			}
		}
	}
	return b.Table()
}
