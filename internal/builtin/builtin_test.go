package builtin

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/models/epinowcast"
)

func TestEpinowcastSettings(t *testing.T) {
	got, err := New("epinowcast", Settings{
		"max_delay": "39", "week_start": "Saturday", "no_reports": "saturday, sunday", "family": "poisson", "inference": "nuts",
		"pooling": "joint", "prior.meanlog": "normal(2, 0.5)", "generation_time": "c(0.2, 0.8)", "report": "~ 1", "distribution": "gamma",
	})
	want := epinowcast.Model{
		MaxDelay: 39, WeekStart: new(time.Saturday), NoReports: []time.Weekday{time.Saturday, time.Sunday}, Poisson: true, NUTS: true, Joint: true,
		Priors: epinowcast.Priors{Meanlog: epinowcast.Prior{Mean: 2, SD: 0.5}}, GenerationTime: []float64{0.2, 0.8}, Report: "~ 1", Distribution: epinowcast.Gamma,
	}
	if diff := cmp.Diff(any(want), any(got)); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestAGammaKeepsItsMean(t *testing.T) {
	var pmf []float64
	mean := 0.0
	err := weights(&pmf, 1)("gamma(5, 2)")
	for i, weight := range pmf {
		mean += float64(i+1) * weight
	}
	if err != nil || math.Abs(mean-5) > 0.15 {
		t.Errorf("mean %v, %v", mean, err)
	}
}

func TestBadSettingsAreExplained(t *testing.T) {
	for _, c := range [][3]string{
		{"maxdelay", "3", `did you mean "max_delay"?`}, {"history", "0", "from 1 to"}, {"inference", "nut", `did you mean "nuts"?`},
		{"report", "~ (1 | day_of_week", "report: ) is missing"}, {"prior.sdlog", "normal(1, 0)", "positive sd"},
		{"generation_time", "weibull(1, 2)", "write gamma(mean, sd)"}, {"generation_time", "1,-1", "must not be negative"},
		{"latent_delay", "1", "give generation_time too"}, {"reference", "~ 0", "give hazard a formula"}, {"draws", "3", "too few"},
	} {
		if _, err := New("epinowcast", Settings{c[0]: c[1]}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s=%s: %v", c[0], c[1], err)
		}
	}
}
