package definition

import (
	"cmp"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/truth"
)

// addLabels keeps those that the settings have.
func (h *Hub) addLabels(labels map[string]string) {
	all := map[string]string{}
	maps.Copy(all, labels)
	maps.Copy(all, h.Settings.Labels)
	h.Settings.Labels = all
}

// adoptConfig takes from a hubverse hub's config what the settings have not given.
func (h *Hub) adoptConfig(given config.Settings) {
	s, format := &h.Settings, h.Hubverse
	if given.TimeZone.Location == nil {
		s.TimeZone.Location = format.Zone
	}
	s.Deadline.Closes = func(round calendar.Date) calendar.Date {
		_, closes, _ := format.Window(round)
		return cmp.Or(closes, round)
	}
	s.Ensemble.Minimum = cmp.Or(given.Ensemble.Minimum, 1)
	s.Title, s.Credit = cmp.Or(s.Title, format.Name), cmp.Or(s.Credit, format.Maintainer)
	labels := map[string]string{}
	for _, target := range format.Targets {
		labels[target.Key()] = cmp.Or(target.Name, target.ID)
	}
	h.addLabels(labels)
	h.Spec.Window, h.Maturity = cmp.Or(s.Tasks.Window, 1), models.DefaultMaturity(h.Spec.Step)
	if s.Tasks.Maturity != nil {
		h.Maturity = *s.Tasks.Maturity
	}
}

// adoptData does the same for what follows from its data.
func (h *Hub) adoptData(given config.Settings) {
	s := &h.Settings
	s.Quantity = cmp.Or(s.Quantity, h.Hubverse.TargetOf(h.Main[0]).Name, "cases")
	s.Title = cmp.Or(s.Title, "Forecast of "+s.Quantity)
	if given.Models == nil {
		s.Models = slices.DeleteFunc(slices.Clone(s.Models), func(m config.Model) bool { return m.Command == nil && !h.suits(m.Model) })
	}
	if s.Ensemble.Submitted == nil {
		// A team's own ensemble is a member like any other, if it is designated.
		ensembles := []string{}
		for _, model := range slices.Sorted(maps.Keys(h.Metadata)) {
			fields := h.Metadata[model].Fields
			designated, stated := hubverse.Designation(fields)
			if (!designated || !stated) && (s.Ensemble.IsSubmitted(model) || fields.Get("ensemble_of_hub_models") == "true") {
				ensembles = append(ensembles, model)
			}
		}
		s.Ensemble.Submitted = &ensembles
	}
}

// suits reports whether a built-in model is run without being asked for. All but the baseline need revisions to learn from.
func (h *Hub) suits(model string) bool {
	date := h.Spec.Step.Add(h.Truth.Date(), 1)
	if rounds := h.Hubverse.Rounds(); h.Truth.Date() >= rounds[0] {
		at, _ := slices.BinarySearch(rounds, h.Truth.Date()+1)
		date = rounds[at-1]
	}
	request, err := h.Suit(model, h.Request(date))
	return err == nil && len(request.Strata) > 0 && (model == builtin.Frozen || slices.ContainsFunc(request.Strata, h.isRevised))
}

func (h *Hub) isRevised(stratum truth.Stratum) bool {
	var last calendar.Date
	for total := range h.Truth.Totals(stratum) {
		if total.Reference == last {
			return true
		}
		last = total.Reference
	}
	return false
}
