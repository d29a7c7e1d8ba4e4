// Package modeltest is the test suite that every nowcaster passes.
package modeltest

import (
	"math"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Suite tests one model.
type Suite struct {
	Model models.Nowcaster
	// Corrects is false for a baseline that makes no correction for delay.
	Corrects bool
	// Revises is set for a model that expects downward revisions, and so may go below the count so far.
	Revises bool
}

const rows, today = 90, 89

// A hardCase is data on which nowcasts go wrong, with the range in which a sound mean at horizon 0 lies.
type hardCase struct {
	name      string
	data      Simulation
	low, high float64
}

func zeroWhere(isZero func(row, delay int) bool) func(int, int, float64) float64 {
	return replaceWhere(0, isZero)
}

func replaceWhere(value float64, applies func(row, delay int) bool) func(int, int, float64) float64 {
	return func(row, delay int, count float64) float64 {
		if applies(row, delay) {
			return value
		}
		return count
	}
}

func hardCases() []hardCase {
	daily := func(level float64, edit func(int, int, float64) float64) Simulation {
		return Simulation{Step: calendar.Daily, Rows: rows, Level: level, Edit: edit}
	}
	missing := math.NaN()
	return []hardCase{
		{"steady", daily(500, nil), 350, 700},
		{"weekly steps", Simulation{Step: calendar.Weekly, Rows: rows, Level: 500}, 350, 700},
		{"millions", daily(5e6, nil), 3e6, 8e6},
		{"nothing at delays 0 and 1", daily(500, zeroWhere(func(_, delay int) bool { return delay < 2 })), 90, 360},
		{"zero so far today", daily(6, zeroWhere(func(row, _ int) bool { return row == today })), 0.5, 12},
		{"no report today", daily(500, replaceWhere(missing, func(row, delay int) bool { return row+delay == today })), 300, 800},
		{"one stratum breaks off", Simulation{Step: calendar.Daily, Rows: rows, Level: 500, SouthEnds: today - 2}, 300, 800},
		{"no cases in the last days", daily(2, replaceWhere(missing, func(row, _ int) bool { return row > today-4 })), 0, 4},
		{"near zero", daily(0.05, nil), 0, 2},
		{"all zero", daily(0, nil), 0, 0.5},
		{"downward revisions", daily(500, replaceWhere(-60, func(_, delay int) bool { return delay == 4 })), 250, 700},
		{"a negative sum", daily(20, replaceWhere(-90, func(row, delay int) bool { return row == today-2 && delay == 2 })), 3, 50},
		{"daily events reported weekly", daily(500, weeklyReports()), 300, 900},
	}
}

// weeklyReports holds each case back until the next report date that is a whole number of weeks before today.
func weeklyReports() func(int, int, float64) float64 {
	held := 0.0
	return func(row, delay int, count float64) float64 {
		if delay == 0 {
			held = 0
		}
		if held += count; (today-row-delay)%7 != 0 {
			return math.NaN()
		}
		count, held = held, 0
		return count
	}
}

// Run runs the whole suite.
func (s Suite) Run(t *testing.T) {
	t.Helper()
	for _, c := range hardCases() {
		t.Run(c.name, func(t *testing.T) {
			for _, nowcast := range s.nowcast(t, Request(c.data.Counts(t), today)).Strata {
				if mean := nowcast.Estimates[0].Mean; mean > c.high || s.Corrects && mean < c.low {
					t.Errorf("%s: the mean at horizon 0 is %v, want %v to %v", nowcast.Stratum, mean, c.low, c.high)
				}
			}
		})
	}
	steady := Simulation{Step: calendar.Daily, Rows: rows, Level: 200}
	t.Run("a history shorter than the delay", func(t *testing.T) {
		for _, row := range []int{0, 1, 4} {
			request := Request(steady.Counts(t), row)
			request.Window = 7
			s.nowcast(t, request)
		}
	})
	t.Run("a stratum that was never reported", func(t *testing.T) {
		request := Request(steady.Counts(t), today)
		request.Strata = []truth.Stratum{truth.NewStratum("west")}
		s.nowcast(t, request)
	})
	t.Run("levels 0 and 1", func(t *testing.T) {
		request := Request(steady.Counts(t), today)
		request.Levels = []float64{0, 0.3, 1}
		s.nowcast(t, request)
	})
	t.Run("blind to the future, on any number of cores", func(t *testing.T) {
		then := s.nowcast(t, Request(steady.Counts(t), today))
		longer := steady
		longer.Rows, longer.Edit = rows+20, replaceWhere(1e6, func(row, delay int) bool { return row+delay > today })
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		if diff := cmp.Diff(then, s.nowcast(t, Request(longer.Counts(t), today)), cmp.AllowUnexported(truth.Stratum{})); diff != "" {
			t.Error(diff)
		}
	})
	if s.Corrects {
		t.Run("a stratum that is long gone is withheld", func(t *testing.T) {
			gone := steady
			gone.SouthEnds = today - 30
			result, err := models.Run(t.Context(), s.Model, Request(gone.Counts(t), today))
			if err != nil || result.Strata[0].Withheld != "" || result.Strata[1].Withheld == "" {
				t.Error(result, err)
			}
		})
		t.Run("intervals hold the truth", func(t *testing.T) { s.checkCoverage(t, steady) })
	}
}

// nowcast runs the model, which checks that estimates are finite and ordered.
func (s Suite) nowcast(t *testing.T, request models.Request) *models.Result {
	t.Helper()
	result, err := models.Run(t.Context(), s.Model, request)
	if err != nil || len(result.Strata) != len(request.Strata) {
		t.Fatalf("result %v, error %v", result, err)
	}
	for i, nowcast := range result.Strata {
		if nowcast.Withheld != "" || nowcast.Stratum != request.Strata[i] {
			t.Fatalf("%s is withheld or out of place: %s", nowcast.Stratum, nowcast.Withheld)
		}
		for h, estimate := range nowcast.Estimates {
			if reported := request.Reported(nowcast.Stratum, request.Horizons[h]); !s.Revises && estimate.Quantiles[0] < reported {
				t.Errorf("%s, horizon %d: %v is below the %v reported", nowcast.Stratum, request.Horizons[h], estimate.Quantiles, reported)
			}
		}
	}
	return result
}

func (s Suite) checkCoverage(t *testing.T, data Simulation) {
	t.Helper()
	data.Rows += 60
	counts := data.Counts(t)
	var n, in50, in95 float64
	for row := today; row < today+50; row += 4 {
		request := Request(counts, row)
		for _, nowcast := range s.nowcast(t, request).Strata {
			for h, estimate := range nowcast.Estimates {
				observed, _ := counts.Observed(truth.MaturityRule(MaxDelay), nowcast.Stratum, request.End(request.Horizons[h]), 1)
				q := estimate.Quantiles
				n++
				if q[2] <= observed && observed <= q[4] {
					in50++
				}
				if q[0] <= observed && observed <= q[6] {
					in95++
				}
			}
		}
	}
	if in50/n < 0.35 || in50/n > 0.7 || in95/n < 0.87 {
		t.Errorf("of %v outcomes, the 50%% intervals hold %v and the 95%% intervals %v", n, in50, in95)
	}
}
