package truth

import (
	"cmp"
	"slices"
)

// WindowSums returns the counts whose value on each reference date, in each report, is the sum over the window that ends there.
func (c *Counts) WindowSums(window int) (*Counts, error) {
	return c.replay(true, func(in, _ []float64, i int) (sum float64) {
		for _, count := range in[max(i+1-window, 0) : i+1] {
			sum += count
		}
		return sum
	})
}

// SingleSteps is the inverse of [Counts.WindowSums].
func (c *Counts) SingleSteps(window int) (*Counts, error) {
	return c.replay(false, func(in, out []float64, i int) float64 {
		count := in[i]
		for _, earlier := range out[max(i+1-window, 0):i] {
			count -= earlier
		}
		return count
	})
}

// replay goes through each stratum's reports, and derives value i of the result from the values as they stand. A report reaches
// to its own date if upToReport is set, and else to the newest reference date that it or an earlier one has.
func (c *Counts) replay(upToReport bool, derive func(in, out []float64, i int) float64) (*Counts, error) {
	result := map[Stratum][]Total{}
	for _, stratum := range c.strata {
		s, totals := c.series[stratum], slices.Collect(c.Totals(stratum))
		slices.SortStableFunc(totals, func(a, b Total) int { return cmp.Compare(a.Reported, b.Reported) })
		in := make([]float64, max(c.step.Between(s.first, c.cutoff)+1, 0))
		out, known := make([]float64, len(in)), 0
		for _, report := range s.reportsUntil(c.cutoff) {
			from, to := known, known
			if upToReport && !c.gaps {
				to = c.step.Between(s.first, report.date) + 1
			}
			for ; len(totals) > 0 && totals[0].Reported <= report.date; totals = totals[1:] {
				i := c.step.Between(s.first, totals[0].Reference)
				in[i], from, to = totals[0].Value, min(from, i), max(to, i+1)
			}
			for i := max(min(from, to-1), 0); i < to; i++ {
				// The newest value is given even if unchanged, as the trace of this report.
				if value := derive(in, out, i); i >= known || i == to-1 || value != out[i] {
					out[i], result[stratum] = value, append(result[stratum], Total{c.step.Add(s.first, i), report.date, value})
				}
			}
			known = max(known, to)
		}
	}
	return FromTotals(c.columns, c.step, c.origin, result)
}
