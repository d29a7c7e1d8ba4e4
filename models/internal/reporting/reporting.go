// Package reporting finds the report dates on which nothing was published.
package reporting

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/truth"
)

// busy is the typical size of a report, over all strata, above which a report of nothing at all is no chance.
const busy = 10

// Silent marks those of the newest report dates on which no stratum changed at all, though reports are usually busy. A wide
// triangle shows such a day as zeros and the long form as no rows; models should treat both alike.
func Silent(counts *truth.Counts, dates, maxDelay int) []bool {
	var sizes []float64
	for _, stratum := range counts.Strata() {
		t := counts.Triangle(stratum, dates+maxDelay, maxDelay)
		if sizes == nil {
			sizes = make([]float64, t.Rows())
		}
		for row := range t.Rows() {
			for delay, change := range t.Row(row) {
				sizes[row+delay] += max(change, -change)
			}
		}
	}
	sizes = sizes[max(len(sizes)-dates, 0):]
	isBusy := len(sizes) > 0 && stats.Quantile(slices.Sorted(slices.Values(sizes)), 0.5) >= busy || stats.Mean(sizes) >= 5*busy
	silent := make([]bool, len(sizes))
	for date, size := range sizes {
		silent[date] = isBusy && size == 0
	}
	return silent
}
