package modeltest

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Start is the first reference date of simulated counts.
var Start = calendar.New(2023, time.January, 1)

// MaxDelay is the longest delay of simulated counts, and the maturity that requests aim at.
const MaxDelay = 8

// A Simulation makes counts in two strata. Each step of delay reports 60% of what the one before did.
type Simulation struct {
	Step calendar.Step
	// Rows is the number of reference dates, and of report dates.
	Rows int
	// Level is the mean final count of a reference date.
	Level float64
	// Edit, if set, changes the count of a cell, or drops the cell by returning NaN.
	Edit func(row, delay int, count float64) float64
	// SouthEnds, if set, is the date from which the second stratum reports only zeros.
	SouthEnds int
}

// Counts simulates. A cell does not depend on Rows, so a longer simulation only adds later reports.
func (s Simulation) Counts(t testing.TB) *truth.Counts {
	t.Helper()
	b := truth.NewBuilder("location")
	for place, name := range []string{"north", "south"} {
		for row := range s.Rows {
			source := rand.New(rand.NewPCG(uint64(place), uint64(row)))
			for delay := range min(MaxDelay+1, s.Rows-row) {
				share := 0.4 * math.Pow(0.6, float64(delay)) / (1 - math.Pow(0.6, MaxDelay+1))
				count := stats.NegativeBinomial{Mean: s.Level * share, Size: 50}.Rand(source)
				if s.Edit != nil {
					count = s.Edit(row, delay, count)
				}
				if place == 1 && s.SouthEnds > 0 && row+delay >= s.SouthEnds {
					count = 0
				}
				if !math.IsNaN(count) {
					b.Add(truth.NewStratum(name), s.Step.Add(Start, row), s.Step.Add(Start, row+delay), count)
				}
			}
		}
	}
	counts, err := b.Counts(s.Step)
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

// Request asks for single reference dates at horizons 0 to -3, as of a row.
func Request(counts *truth.Counts, row int) models.Request {
	request := models.NewRequest(submissions.DefaultSpec(counts), counts, counts.Step().Add(Start, row))
	request.Window, request.Horizons, request.Maturity, request.Seed = 1, []int{0, -1, -2, -3}, MaxDelay, 1
	return request
}
