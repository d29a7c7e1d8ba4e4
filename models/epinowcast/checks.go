package epinowcast

import (
	"math/rand/v2"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/models"
)

var checkNames = [...]string{
	"all cases", "cases reported without delay", "cases in the newest report", "cases in the second half of the delays",
	"cells without a case", "the largest cell",
}

type statistics [len(checkNames)]float64

func (d *describer) tallyCell(t *statistics, row, date int, count float64) {
	dated := row != undatedRow
	for i, applies := range [...]bool{true, dated && date == row, date == d.observed-1, dated && 2*(date-row) > d.MaxDelay} {
		if applies {
			t[i] += count
		}
	}
	t[4], t[5] = t[4]+float64(indicator(count == 0)), max(t[5], count)
}

// noteChecks simulates the observed cells anew.
func (d *describer) noteChecks(random *rand.Rand) {
	var observed, simulated statistics
	noise := stats.NewUnitGamma(1 / d.counts.u)
	d.eachCount(d.stratum, func(row, date int, count, mean float64) {
		d.tallyCell(&observed, row, date, count)
		d.tallyCell(&simulated, row, date, stats.Poisson(random, mean*noise.Rand(random)))
	})
	for i := range d.checks {
		d.checks[i].observed, d.checks[i].simulated = observed[i], append(d.checks[i].simulated, simulated[i])
	}
}

func (d *describer) summariseChecks() (checks []models.Check) {
	for i, c := range d.checks {
		above := 0.0
		for _, simulated := range c.simulated {
			above += float64(indicator(simulated > c.observed)+indicator(simulated >= c.observed)) / 2
		}
		checks = append(checks, models.Check{
			Stratum: d.series[d.stratum].stratum, Observed: c.observed,
			Simulated: summarise(checkNames[i], c.simulated), P: finite(above / float64(len(c.simulated))),
		})
	}
	return checks
}
