package api

import (
	"cmp"
	"context"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/truth"
)

func truthEndpoint(s *hub.Snapshot) endpoint {
	strata, stratumColumns := stratumFields(s)
	return endpoint{
		name: "truth", summary: "The reported counts, as they were known on a date.",
		parameters: slices.Concat([]parameter{
			{name: "as_of", kind: day, meaning: "Only what had been reported by this date; by default, everything."},
			{name: "versions", kind: boolean, meaning: "If true, a row for each value that a reference date has had."},
		}, periodParameters("reference date"), strata),
		columns: append(stratumColumns, []column{
			{"reference_date", day, "The date that the count belongs to."}, {"report_date", day, "The date on which it had this value."},
			{"count", number, "The count of that reference date."},
			{"window_sum", number, "The sum over the window that ends on it, which is what nowcasts estimate."},
		}...),
		parts: func(q *query) (parts []part, err error) {
			known := s.Hub.Truth.AsOf(cmp.Or(q.date("as_of"), s.Hub.Truth.Date()))
			for _, stratum := range known.Strata() {
				if q.keepsStratum(s, stratum) {
					parts = append(parts, part{stratum.String(), func(_ context.Context, yield func([]string) bool) error {
						countRows(q, known, stratum, s.Hub.Spec.Window, yield)
						return nil
					}})
				}
			}
			return parts, nil
		},
	}
}

func countRows(q *query, known *truth.Counts, stratum truth.Stratum, window int, yield func([]string) bool) {
	step, first := known.Step(), known.FirstReference()
	row := func(total truth.Total) bool {
		if !q.inPeriod(total.Reference) {
			return true
		}
		sum := ""
		if step.Add(total.Reference, 1-window) >= first {
			sum = spellNumber(known.AsOf(total.Reported).Sum(stratum, total.Reference, window))
		}
		return yield(append(stratum.Values(), total.Reference.String(), total.Reported.String(), spellNumber(total.Value), sum))
	}
	if q.text("versions") == "true" {
		known.Totals(stratum)(row)
		return
	}
	for date := first; date <= known.LastReference(); date = step.Add(date, 1) {
		if known.Knows(stratum, date) && !row(truth.Total{Reference: date, Reported: known.Date(), Value: known.Sum(stratum, date, 1)}) {
			return
		}
	}
}
