package pooled_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/modeltest"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/pooled"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestSuite(t *testing.T) {
	modeltest.Suite{Model: pooled.Model{}, Corrects: true, Revises: true}.Run(t)
}

// today is a Wednesday.
const today = 143

func nowcast(t *testing.T, edit func(row, delay int, count float64) float64, change func(*models.Request)) (models.Request, models.Nowcast) {
	t.Helper()
	request := modeltest.Request(modeltest.Simulation{Step: calendar.Daily, Rows: today + 1, Level: 5000, Edit: edit}.Counts(t), today)
	if change != nil {
		change(&request)
	}
	result, err := models.Run(t.Context(), pooled.Model{}, request)
	if err != nil {
		t.Fatal(err)
	}
	return request, result.Strata[0]
}

func expectMean(t *testing.T, n models.Nowcast, h int, want, tolerance float64) {
	t.Helper()
	if got := n.Estimates[h].Mean; !(math.Abs(got/want-1) < tolerance) {
		t.Errorf("the mean %d days back is %v, want %v", h, got, want)
	}
}

func TestCountsThatAreRevisedDownAreNowcastBelowWhatWasReported(t *testing.T) {
	_, n := nowcast(t, func(_, delay int, _ float64) float64 { return []float64{1000, -100, -50, 0, 0, 0, 0, 0, 0}[delay] }, nil)
	expectMean(t, n, 0, 850, 0.03)
}

func TestAHolidayIsNoFall(t *testing.T) {
	holidays, err := truth.ReadHolidays("holidays", []byte("date\n"+(modeltest.Start+today).String()))
	if err != nil {
		t.Fatal(err)
	}
	// On Sundays, and on the holiday, half of what is due waits a day.
	slow := func(row, delay int, _ float64) float64 {
		isSlow := func(date int) bool { return date%7 == 0 || date == today }
		count := []float64{600, 300, 100, 0, 0, 0, 0, 0, 0}
		due := count[delay]
		if isSlow(row + delay) {
			due /= 2
		}
		if delay > 0 && isSlow(row+delay-1) {
			due += count[delay-1] / 2
		}
		return due
	}
	_, n := nowcast(t, slow, func(r *models.Request) { r.Holidays = holidays })
	expectMean(t, n, 0, 1000, 0.1)
}

func TestABacklogIsNoTrend(t *testing.T) {
	_, usual := nowcast(t, nil, nil)
	_, n := nowcast(t, func(row, delay int, count float64) float64 {
		if row+delay == today && delay >= 4 {
			return 20 * count
		}
		return count
	}, nil)
	expectMean(t, n, 1, usual.Estimates[1].Mean, 0.08)

	// A whole report of four times the size adds its own cases, and little more.
	request, n := nowcast(t, func(row, delay int, count float64) float64 {
		if row+delay == today {
			return 4 * count
		}
		return count
	}, nil)
	expectMean(t, n, 0, usual.Estimates[0].Mean+0.75*request.Reported(n.Stratum, 0), 0.15)
}

func TestAShortHistoryGivesAWideIntervalAboveTheCount(t *testing.T) {
	for _, row := range []int{0, 2} {
		request := modeltest.Request(modeltest.Simulation{Step: calendar.Daily, Rows: 3, Level: 5000}.Counts(t), row)
		result, err := models.Run(t.Context(), pooled.Model{}, request)
		if err != nil {
			t.Fatal(err)
		}
		if q := result.Strata[0].Estimates[0].Quantiles; q[0] < 0.95*request.Reported(request.Strata[0], 0) || q[6] < 5000 {
			t.Errorf("after %d days: %v", row, q)
		}
	}
}

func TestDrawsAreJointAndAgreeWithTheQuantiles(t *testing.T) {
	request, n := nowcast(t, func(row, _ int, count float64) float64 { return math.Round(count * math.Pow(1.03, float64(row-today))) },
		func(r *models.Request) { r.Describe, r.Window, r.Horizons = true, 7, []int{0, -1, -7} })
	newest := n.Estimates[0]
	sorted := slices.Sorted(slices.Values(newest.Draws))
	for i, level := range request.Levels {
		if math.Abs(stats.Quantile(sorted, level)-newest.Quantiles[i]) > 0.01*(newest.Quantiles[6]-newest.Quantiles[0]) {
			t.Errorf("level %v: draws give %v, quantiles %v", level, stats.Quantile(sorted, level), newest.Quantiles[i])
		}
	}
	if r := stat.Correlation(newest.Draws, n.Estimates[1].Draws, nil); r < 0.4 {
		t.Errorf("overlapping windows have the correlation %v", r)
	}
	rise, _ := n.ChanceOfRise(request)
	if above, _ := n.ChanceAbove(request, newest.Quantiles[4]); rise < 0.95 || math.Abs(above-0.25) > 0.01 {
		t.Errorf("the chance of a rise is %v, and of exceeding the upper quartile %v", rise, above)
	}
}

func TestATotalThatBreaksOffDoesNotInflateItsParts(t *testing.T) {
	for _, missed := range []int{1, 3, 30} {
		b := truth.NewBuilder("location")
		for row := range today + 1 {
			for delay, count := range []float64{600, 300, 100}[:min(3, today+1-row)] {
				reference, report := modeltest.Start+calendar.Date(row), modeltest.Start+calendar.Date(row+delay)
				b.Add(truth.NewStratum("north"), reference, report, count)
				b.Add(truth.NewStratum("south"), reference, report, count)
				if row+delay <= today-missed {
					b.Add(truth.NewStratum("all"), reference, report, 2*count)
				}
			}
		}
		counts, err := b.Counts(calendar.Daily)
		if err != nil {
			t.Fatal(err)
		}
		request := modeltest.Request(counts, today)
		request.Strata = []truth.Stratum{truth.NewStratum("north"), truth.NewStratum("all")}
		result, err := models.Run(t.Context(), pooled.Model{}, request)
		if err != nil {
			t.Fatal(err)
		}
		for h := range request.Horizons {
			expectMean(t, result.Strata[0], h, 1000, 0.05)
			if missed < 30 {
				expectMean(t, result.Strata[1], h, 2000, 0.05)
			}
		}
	}
}
