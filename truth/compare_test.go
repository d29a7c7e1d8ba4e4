package truth_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestOutcomesAreTheSameUntilTheDateThatSameUntilGives(t *testing.T) {
	first, strata := calendar.New(2022, 1, 1), []truth.Stratum{truth.NewStratum("a"), truth.NewStratum("b")}
	random, compared := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 300 {
		var totals []truth.Total
		for reference := first; reference < first+30; reference++ {
			for delay := range calendar.Date(3) {
				if reference == first || random.IntN(4) > 0 {
					totals = append(totals, truth.Total{Reference: reference, Reported: reference + delay, Value: float64(random.IntN(9))})
				}
			}
		}
		build := func(second []truth.Total) *truth.Counts {
			counts, err := truth.FromTotals([]string{"place"}, calendar.Daily, first,
				map[truth.Stratum][]truth.Total{strata[0]: slices.Clone(totals), strata[1]: slices.Clone(second)})
			if err != nil {
				t.Fatal(err)
			}
			return counts.AsOf(first + 20 + calendar.Date(random.IntN(15)))
		}
		// The older one may lack a stratum's last reports, and the newer one revises the past, openly or not.
		older, revised := build(totals[:len(totals)-random.IntN(2)*random.IntN(40)]), slices.Clone(totals)
		at := &revised[random.IntN(len(revised))]
		if at.Value += float64(trial % 2); trial%3 == 0 {
			revised = append(revised, truth.Total{Reference: at.Reference, Reported: first + 25 + at.Reference - first, Value: 99})
		}
		newer := build(revised)
		until, alike := newer.SameUntil(older)
		if !alike {
			t.Fatalf("trial %d: the counts should be comparable", trial)
		}
		for _, stratum := range strata {
			compared += checkSameOutcomes(t, older, newer, stratum, first, until)
		}
	}
	if compared < 300*4*10 {
		t.Errorf("only %d outcomes were found to be the same", compared)
	}
}

func checkSameOutcomes(t *testing.T, older, newer *truth.Counts, stratum truth.Stratum, first, until calendar.Date) (compared int) {
	t.Helper()
	for end := first; end <= until; end++ {
		if older.AsOf(end+1).Standing(stratum, end, 3) != newer.AsOf(end+1).Standing(stratum, end, 3) {
			t.Fatalf("%s of %s stood differently, though it is not after %s", end, stratum, until)
		}
		for _, rule := range []truth.Rule{{}, truth.MaturityRule(min(2, int(until-end)))} {
			was, wasKnown := older.Observed(rule, stratum, end, 3)
			is, isKnown := newer.Observed(rule, stratum, end, 3)
			if compared++; was != is || wasKnown != isKnown {
				t.Fatalf("%s of %s differs under %s, though it is not after %s", end, stratum, rule, until)
			}
		}
	}
	return compared
}
