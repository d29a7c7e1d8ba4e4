package web

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A nowcast is one model's estimates of one stratum in one round. It has none if the model gave none.
type nowcast struct {
	model     hub.Model
	round     calendar.Date
	stratum   truth.Stratum
	published hub.Published
	estimates []estimate
}

func (n nowcast) exists() bool { return len(n.estimates) > 0 }

func (n nowcast) at(end calendar.Date) estimate {
	if i := slices.IndexFunc(n.estimates, func(e estimate) bool { return e.end == end }); i >= 0 {
		return n.estimates[i]
	}
	return noEstimate
}

// present is the estimate of the newest date that is not after the round's own, or else the first forecast.
func (v *visit) present(n nowcast) estimate {
	own := v.Hub.Spec.Task(n.stratum, n.round, 0).End
	for i, e := range slices.Backward(n.estimates) {
		if e.end <= own || i == 0 {
			return e
		}
	}
	return noEstimate
}

// roster returns who is in the ensemble, if the nowcast is one of the hub's ensembles.
func (n nowcast) roster() (roster ensemble.Roster, has bool) {
	if output := n.published.Output; output != nil && output.Ensemble != nil {
		for _, roster := range output.Ensemble.Rosters {
			if roster.Stratum == n.stratum {
				roster.LeftOut = slices.Concat(roster.LeftOut, output.Ensemble.Barred)
				return roster, true
			}
		}
	}
	return roster, false
}

func (v *visit) loadNowcast(date calendar.Date, stratum truth.Stratum, model hub.Model) (nowcast, error) {
	n := nowcast{model: model, round: date, stratum: stratum}
	var found bool
	if n.published, found = v.Find(date, model.ID); !found {
		return n, nil
	}
	file, err := v.readEstimates(n.published)
	n.estimates = file[stratum]
	return n, err
}

// staleDays is how much older a nowcast may be, to stand in for one that is missing.
const staleDays = 7

// newestNowcast returns that of the first of some models on the date, or else on the newest of the days before it.
func (v *visit) newestNowcast(date calendar.Date, stratum truth.Stratum, models ...hub.Model) (nowcast, error) {
	for day := date; day >= date-staleDays; day-- {
		for _, model := range models {
			if n, err := v.loadNowcast(day, stratum, model); err != nil || n.exists() {
				return n, err
			}
		}
	}
	return nowcast{round: date, stratum: stratum}, nil
}

// preferred are the models that pages show unless the reader chooses: the hub's ensembles, those that were submitted, and
// the built-in models.
func (v *visit) preferred() []hub.Model {
	models := slices.Concat(v.modelsOf(hub.Ensemble), v.modelsOf(hub.SubmittedEnsemble), v.modelsOf(hub.BuiltIn))
	return slices.DeleteFunc(models, func(m hub.Model) bool { return m.ID == builtin.Frozen })
}

func (v *visit) modelsOf(kinds ...hub.Kind) []hub.Model {
	return slices.DeleteFunc(slices.Clone(v.Models), func(m hub.Model) bool { return !slices.Contains(kinds, m.Kind) })
}

func (v *visit) hasNowcast(date calendar.Date, model hub.Model) bool {
	_, found := v.Find(date, model.ID)
	return found
}

// reported returns the target that ends on a date, as some version of the counts has it, or NaN.
func (v *visit) reported(counts *truth.Counts, stratum truth.Stratum, end calendar.Date) float64 {
	spec := v.Hub.Spec
	if !counts.Knows(stratum, end) || end > counts.LastReference() || spec.Step.Add(end, 1-spec.Window) < counts.FirstReference() {
		return math.NaN()
	}
	return counts.Sum(stratum, end, spec.Window)
}

// isPast reports whether counts have come since a round.
func (v *visit) isPast(date calendar.Date) bool {
	return v.Hub.Truth.Date() > v.Hub.KnownOn(date).Date()
}

// firstReported returns the target as it stood before the next reference date, or on an earlier date.
func (v *visit) firstReported(by calendar.Date, stratum truth.Stratum, end calendar.Date) float64 {
	return v.reported(v.Hub.Truth.AsOf(min(by, v.Hub.Spec.Step.Add(end, 1)-1)), stratum, end)
}

// shownSteps is the usual number of reference dates in a chart.
var shownSteps = map[calendar.Step]int{calendar.Daily: 42, calendar.Weekly: 20}

// ends returns the reference dates of a chart: some steps back from a date as far as there are counts, and those of the estimates.
func (v *visit) ends(date calendar.Date, steps int, nowcasts ...nowcast) (ends []calendar.Date) {
	spec := v.Hub.Spec
	last := spec.Step.Floor(date, spec.Origin)
	first := min(max(spec.Step.Add(last, -steps), spec.Step.Add(v.Hub.Truth.FirstReference(), spec.Window-1)), last)
	for _, n := range nowcasts {
		if n.exists() {
			first, last = min(first, n.estimates[0].end), max(last, n.estimates[len(n.estimates)-1].end)
		}
	}
	for end := first; end <= last; end = spec.Step.Add(end, 1) {
		ends = append(ends, end)
	}
	return ends
}

// chooseDate reads the date of the data.
func (v *visit) chooseDate() (calendar.Date, error) {
	date, err := v.dateParam("date", v.Status.Current)
	first, last := v.dateRange()
	if err == nil && (date < first || date > last) && len(v.Round(date).Verdicts) == 0 {
		err = v.notFound("front.no_data", "date", v.Date(date), "first", v.Date(first), "last", v.Date(last))
	}
	return date, err
}

func (v *visit) dateRange() (first, last calendar.Date) {
	first, last = v.Status.Current, v.Status.Current
	if len(v.Rounds) > 0 {
		first = min(first, v.Rounds[0].Date)
	}
	if v.hasCounts() {
		first, last = min(first, v.Hub.Truth.FirstReference()), max(last, v.Hub.Truth.Date())
	}
	return first, last
}

// hasCounts is false for a hubverse hub without target data.
func (v *visit) hasCounts() bool {
	return len(v.Hub.Truth.Strata()) > 0
}

// neighbours returns the rounds before and after a date, or 0.
func (v *visit) neighbours(date calendar.Date) (previous, next calendar.Date) {
	_, last := v.dateRange()
	for _, r := range v.Rounds {
		if r.Date < date {
			previous = r.Date
		} else if r.Date > date && r.Date <= last && next == 0 {
			next = r.Date
		}
	}
	return previous, next
}

// dateLink links to this view on another date. The current round needs no parameter, so that its link stays current.
func (v *visit) dateLink(date calendar.Date) string {
	if date == v.Status.Current {
		return v.with("date", "")
	}
	return v.with("date", date.String())
}
