package definition

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Target is what some strata measure. A hub in the German layout has one.
type Target struct {
	// Key is its value in the stratum column that tells targets apart, if the hub has one.
	Key string
	// Name is for readers: "incident RSV hospitalizations". Unit is empty for a count, or else such as "proportion".
	Name, Unit string
	// IsNumber is false where the outcome is a category or a date.
	IsNumber bool
}

// Target returns what a stratum measures.
func (h *Hub) Target(stratum truth.Stratum) Target {
	target := Target{Name: h.Settings.Quantity, IsNumber: true}
	if h.Hubverse == nil {
		return target
	}
	own := h.Hubverse.TargetOf(stratum)
	if target.Key, target.IsNumber = own.Key(), own.IsNumber(); len(h.Hubverse.Targets) > 1 {
		target.Name = cmp.Or(h.Settings.Labels[target.Key], target.Name)
	}
	if !own.IsCount() {
		target.Unit = own.Units
	}
	return target
}

// TargetColumns returns the stratum columns that tell targets apart. It has none if the hub has one target.
func (h *Hub) TargetColumns() []string {
	if h.Hubverse == nil || len(h.Hubverse.Targets) < 2 {
		return nil
	}
	return h.Hubverse.TargetColumns()
}

// IsCount reports whether a stratum is a series of counts, which built-in models can nowcast, and not one of rates or shares.
func (h *Hub) IsCount(stratum truth.Stratum) bool { return h.Hubverse == nil || h.counted[stratum] }

func forecasts(model string) bool { return model == builtin.Frozen || model == "epinowcast" }

// Suit narrows a request in a hubverse hub to what a built-in model can answer: the series of counts, and, unless it forecasts, the
// horizons for which something has been reported. Those are the first of the request's.
func (h *Hub) Suit(model string, request models.Request) (models.Request, error) {
	if h.Hubverse == nil || len(request.Strata) == 0 || model == builtin.Frozen {
		return request, nil
	}
	request.Strata = slices.DeleteFunc(slices.Clone(request.Strata), func(stratum truth.Stratum) bool { return !h.IsCount(stratum) })
	if len(request.Strata) == 0 {
		return request, errors.New("it models counts, and these series are rates or shares; frozen takes any")
	}
	if forecasts(model) {
		return request, nil
	}
	request.Horizons = slices.DeleteFunc(slices.Clone(request.Horizons), func(horizon int) bool {
		return !slices.ContainsFunc(request.Strata, func(stratum truth.Stratum) bool {
			return request.Truth.Knows(stratum, request.End(horizon)) || h.Spec.Window > 1 && horizon <= 0
		})
	})
	if len(request.Horizons) == 0 {
		return request, errors.New("it corrects counts for delay, and none had been reported for the hub's horizons; epinowcast also forecasts")
	}
	return request, nil
}

// Observed returns a task's outcome under a truth rule, if that is a number and known.
func (h *Hub) Observed(rule truth.Rule, task submissions.Task) (float64, bool) {
	if h.Oracle != nil && rule == truth.OracleRule() {
		return h.Oracle.Number(task)
	}
	if task.End == 0 {
		return 0, false
	}
	return h.Truth.Observed(rule, task.Stratum, task.End, h.Spec.Window)
}

// DefaultRule returns the truth rule of a command that is given none.
func (h *Hub) DefaultRule() truth.Rule {
	if len(h.Settings.TruthRules) > 0 || h.Oracle != nil {
		return h.TruthRules()[0]
	}
	return truth.Rule{}
}

// Baseline returns the submitted model that a hubverse hub measures others against, or "": the first whose id ends in "baseline".
func (h *Hub) Baseline() string {
	for _, model := range slices.Sorted(maps.Keys(h.Metadata)) {
		if h.Hubverse != nil && strings.HasSuffix(strings.ToLower(model), "baseline") {
			return model
		}
	}
	return ""
}

// KnownOn returns the truth as a round's models could know it. Where a round closes before its date, that ends with the deadline.
func (h *Hub) KnownOn(date calendar.Date) *truth.Counts {
	if h.Hubverse == nil {
		return h.Truth.AsOf(date)
	}
	deadline, _ := h.Settings.DeadlineOf(date)
	return h.Truth.AsOf(calendar.Of(deadline)).AsOf(date)
}

// Objection says why a submitted model is not in a round's ensemble of a stratum, whatever its file holds, or returns "".
func (h *Hub) Objection(date calendar.Date, model string, stratum truth.Stratum) string {
	if h.Hubverse == nil {
		return ""
	}
	return h.rosters.Objection(date, model, h.Metadata[model].Fields, h.Hubverse.TargetOf(stratum))
}

// defineTargets orders and groups the strata of each target by themselves.
func (h *Hub) defineTargets() {
	byTarget := map[string][]truth.Stratum{}
	var ids []string
	for _, stratum := range h.Spec.Strata {
		id := h.Hubverse.TargetOf(stratum).ID
		if byTarget[id] = append(byTarget[id], stratum); len(byTarget[id]) == 1 {
			ids = append(ids, id)
		}
	}
	// Targets with quantiles come first, since pages open on the first.
	lacksLevels := func(id string) int {
		return 1 - min(len(h.Spec.LevelsOf(submissions.Task{Stratum: byTarget[id][0]})), 1)
	}
	slices.SortStableFunc(ids, func(a, b string) int { return lacksLevels(a) - lacksLevels(b) })
	h.groups, h.counted = map[truth.Stratum]string{}, map[truth.Stratum]bool{}
	var all []truth.Stratum
	for _, id := range ids {
		target := h.Hubverse.TargetOf(byTarget[id][0])
		counts := h.Truth.Only(func(stratum truth.Stratum) bool { return h.Hubverse.TargetOf(stratum).ID == id })
		strata, hasTotal := h.groupTarget(byTarget[id], counts, target)
		all = append(all, strata...)
		if len(h.Main) == 0 && len(counts.Strata()) > 0 {
			h.HasTotal = hasTotal && counts.Has(strata[0])
		}
		reported := slices.DeleteFunc(strata, func(stratum truth.Stratum) bool { return !counts.Has(stratum) })
		h.Main = append(h.Main, reported...)
		isCount := target.IsCount() && isWhole(counts)
		for _, stratum := range byTarget[id] {
			h.counted[stratum] = isCount
		}
	}
	if len(h.Main) == 0 {
		h.Main = all
	}
}

func isWhole(counts *truth.Counts) bool {
	for _, stratum := range counts.Strata() {
		for total := range counts.Totals(stratum) {
			if total.Value != math.Trunc(total.Value) {
				return false
			}
		}
	}
	return true
}

// groupTarget names the groups of one target's strata, and returns the main ones, the total first.
func (h *Hub) groupTarget(strata []truth.Stratum, counts *truth.Counts, target hubverse.Target) (main []truth.Stratum, hasTotal bool) {
	total, hasTotal := counts.Total()
	if !hasTotal || !target.IsCount() {
		total, hasTotal = namedTotal(strata)
	}
	name := func(group string) string {
		switch {
		case len(h.TargetColumns()) == 0:
			return cmp.Or(group, FlatGroup)
		case group == "":
			return target.Key()
		}
		return target.Key() + ": " + group
	}
	if !hasTotal {
		for _, stratum := range strata {
			h.groups[stratum] = name("")
		}
		return slices.Clone(strata), false
	}
	main = []truth.Stratum{total}
	for _, stratum := range strata {
		differing := h.differing(stratum, total)
		if h.groups[stratum] = name(cmp.Or(strings.Join(differing, "+"), TotalGroup)); len(differing) == 1 || len(differing) > 1 && h.Settings.Tasks.AllStrata {
			main = append(main, stratum)
		}
	}
	slices.SortStableFunc(main[1:], func(a, b truth.Stratum) int {
		column := func(s truth.Stratum) int { return slices.Index(h.Spec.StratumColumns, h.differing(s, total)[0]) }
		return cmp.Compare(column(a), column(b))
	})
	return main, true
}

// namedTotal finds the stratum that has, in each column, the only value or one that is named like a total.
func namedTotal(strata []truth.Stratum) (truth.Stratum, bool) {
	values := strata[0].Values()
	for column := range values {
		first, varies, named := values[column], false, false
		for _, stratum := range strata {
			value := stratum.Values()[column]
			varies = varies || value != first
			if slices.Contains([]string{"us", "us national", "national", "total", "all", "overall", "00+", "0-130"}, strings.ToLower(value)) {
				values[column], named = value, true
			}
		}
		if varies && !named {
			return truth.Stratum{}, false
		}
	}
	total := truth.NewStratum(values...)
	return total, slices.Contains(strata, total)
}
