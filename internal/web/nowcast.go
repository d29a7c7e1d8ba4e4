package web

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A nowcast is one model's estimates of one stratum in one round. It has none if the model gave none.
type nowcast struct {
	model   hub.Model
	round   calendar.Date
	stratum truth.Stratum
	// result is the whole round's.
	result    store.Result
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

func (v *visit) loadNowcast(date calendar.Date, stratum truth.Stratum, model hub.Model) (n nowcast, err error) {
	n = nowcast{model: model, round: date, stratum: stratum}
	if !v.Outline(date).Part(model.ID).HasNowcast {
		return n, nil
	}
	if n.result, err = v.Result(date); err != nil {
		return n, err
	}
	n.published = hub.NowcastIn(n.result, model.ID)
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
