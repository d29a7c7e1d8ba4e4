package hubverse

import (
	"maps"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/truth"
)

// A Target is a hub's description of what is forecast.
type Target struct {
	ID    string `json:"target_id"`
	Name  string `json:"target_name"`
	Units string `json:"target_units"`
	// Keys are the values that select it in the task ids. A hub with one target needs none.
	Keys      map[string]scalars `json:"target_keys"`
	Type      string             `json:"target_type"`
	StepAhead bool               `json:"is_step_ahead"`
	TimeUnit  string             `json:"time_unit,omitempty"`
}

// Key returns the target's values in the task ids, as one text; or its id, if it has none.
func (t Target) Key() string {
	var values []string
	for _, column := range slices.Sorted(maps.Keys(t.Keys)) {
		values = append(values, t.Keys[column].texts()...)
	}
	if len(values) == 0 {
		return t.ID
	}
	return strings.Join(values, " ")
}

// IsNumber reports whether the target's outcome is a number, not a category or a date.
func (t Target) IsNumber() bool {
	return !slices.Contains([]string{"date", "binary", "nominal", "ordinal"}, t.Type)
}

// IsOrdered reports whether the target's outcomes have an order.
func (t Target) IsOrdered() bool { return t.Type != "nominal" && t.Type != "compositional" }

// IsCount reports whether a target is a number whose unit does not make it a rate or a share.
func (t Target) IsCount() bool {
	units := strings.ToLower(t.Units)
	return t.IsNumber() && t.Type != "compositional" &&
		!slices.ContainsFunc([]string{"prop", "percent", "pct", "%", "per ", "/", "rate", "fraction"}, func(word string) bool { return strings.Contains(units, word) })
}

// TargetColumns returns the stratum columns that tell the targets apart.
func (h *Hub) TargetColumns() []string {
	return slices.DeleteFunc(slices.Clone(h.stratumColumns), func(column string) bool {
		return !slices.ContainsFunc(h.Targets, func(t Target) bool { return t.Keys[column] != nil })
	})
}

// TargetOf returns the target that a stratum belongs to. It is empty if the config describes none.
func (h *Hub) TargetOf(stratum truth.Stratum) Target {
	values := stratum.Values()
targets:
	for _, target := range h.Targets {
		for i, column := range h.stratumColumns {
			if keys, has := target.Keys[column]; has && !slices.ContainsFunc(keys, func(key scalar) bool { return key.text == values[i] }) {
				continue targets
			}
		}
		return target
	}
	return Target{}
}
