package web

import (
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestASkippedReportDoesNotCountAsAnEmptyFirstOne(t *testing.T) {
	north, first := truth.NewStratum("north"), calendar.New(2022, 3, 1)
	skipped := first + 2
	b := truth.NewBuilder("location")
	for date := first; date < first+6; date++ {
		for delay, amount := range []float64{80, 20} {
			reported := date + calendar.Date(delay)
			if reported == skipped {
				reported++
			}
			b.Add(north, date, reported, amount)
		}
	}
	counts, err := b.Counts(calendar.Daily)
	if err != nil {
		t.Fatal(err)
	}
	// Of the four settled dates, the skipped one has all its 100 cases in its first report, and the others 80.
	if got := delaysOf(counts.AsOf(first+5), north, 2).firstShare(0); got != 0.85 {
		t.Errorf("got %v, want 0.85", got)
	}
}
