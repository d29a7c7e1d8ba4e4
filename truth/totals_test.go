package truth

import (
	"math/rand/v2"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
)

func TestWindowSumsKeepEveryViewAndCanBeUndone(t *testing.T) {
	const first, days, window = calendar.Date(19000), 30, 7
	random, b := rand.New(rand.NewPCG(1, 2)), NewBuilder()
	for reference := first; reference < first+days; reference++ {
		for reported := reference; reported < first+days; reported++ {
			b.Add(Stratum{}, reference, reported, float64(random.IntN(5)-1)*float64(random.IntN(2)))
		}
	}
	counts, err := b.Counts(calendar.Daily)
	if err != nil {
		t.Fatal(err)
	}
	sums, err := counts.WindowSums(window)
	if err != nil {
		t.Fatal(err)
	}
	undone, err := sums.SingleSteps(window)
	if err != nil {
		t.Fatal(err)
	}
	for date := first; date < first+days; date++ {
		for end := first; end <= date; end++ {
			sum := func(c *Counts, window int) float64 { return c.AsOf(date).Sum(Stratum{}, end, window) }
			if sum(sums, 1) != sum(counts, window) || sum(undone, 1) != sum(counts, 1) {
				t.Fatalf("%s as of %s: the sum is %v for %v, and the count %v for %v", end, date, sum(sums, 1), sum(counts, window), sum(undone, 1), sum(counts, 1))
			}
		}
	}
}
