package round

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Candidates returns the submitted models that the membership rule is applied to, and why each other one is not.
func Candidates(hub *definition.Hub, entries []Entry, verdicts []Verdict) (candidates []ensemble.Member, barred []ensemble.Exclusion) {
	for _, entry := range entries {
		has := func(status Status) bool {
			return slices.ContainsFunc(verdicts, func(v Verdict) bool { return v.Model == entry.Model && v.Status == status })
		}
		reason := "its file was withdrawn"
		switch {
		case hub.Settings.Ensemble.IsSubmitted(entry.Model):
			reason = "it is an ensemble itself"
		case entry.OnTime != nil:
			candidates = append(candidates, ensemble.Member{Model: entry.Model, Table: entry.OnTime})
			continue
		case has(Retrospective):
			reason = "its file is retrospective"
		case has(Invalid):
			reason = "its file is invalid"
		}
		barred = append(barred, ensemble.Exclusion{Model: entry.Model, Reason: reason})
	}
	return candidates, barred
}

// Select applies the hub's membership rule.
func Select(hub *definition.Hub, date calendar.Date, candidates []ensemble.Member) (*ensemble.Selection, error) {
	for i, candidate := range candidates {
		candidates[i].Weight = float64(hub.Settings.Ensemble.Weights[candidate.Model])
	}
	rule := ensemble.Rule{Spec: hub.Spec, Truth: hub.Truth.AsOf(date), Minimum: hub.Settings.Ensemble.Minimum}
	if hub.Hubverse != nil {
		rule.Objection = func(model string, stratum truth.Stratum) string { return hub.Objection(date, model, stratum) }
	}
	return rule.Select(candidates)
}
