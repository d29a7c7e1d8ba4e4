// Package definition reads what a hub is from its source: its settings, truth, tasks and models' metadata.
package definition

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Hub is everything about a hub but its submissions. A running hub does not change it after [Load]; a command may, from its flags.
type Hub struct {
	// Settings have their title and quantity filled in.
	Settings config.Settings
	Truth    *truth.Counts
	Spec     submissions.Spec
	Maturity int
	// Main are the strata that built-in models nowcast: the total first, if there is one, then its parts by each column.
	// Several targets follow each other, and HasTotal is about the first.
	Main       []truth.Stratum
	HasTotal   bool
	Population truth.Population
	Holidays   truth.Holidays
	Exclusions Exclusions
	Metadata   map[string]Metadata

	// Hubverse is the config of a hub in that layout, and else nil. Such a hub's Truth may be empty, and it may have an Oracle.
	Hubverse *hubverse.Hub
	Oracle   *hubverse.Oracle

	// FixedThreshold, if set, is every stratum's threshold.
	FixedThreshold float64

	// Inputs are the files that all this was read from.
	Inputs []Input
	// Problems are faults of the source that were worked around.
	Problems []string

	groups  map[truth.Stratum]string
	counted map[truth.Stratum]bool
	rosters hubverse.Rosters
}

// Metadata is a model's metadata file.
type Metadata struct {
	Path     string
	Fields   submissions.Metadata
	Findings submissions.Findings
}

// Validator returns the hub's validator.
func (h *Hub) Validator() submissions.Validator {
	return submissions.Validator{
		Spec: h.Spec, Rules: h.Settings.Rules(), Truth: h.Truth, Population: h.Population,
		HasMetadata: func(model string) bool { return h.Metadata[model].Path != "" },
	}
}

// Request returns what built-in models are asked on a date.
func (h *Hub) Request(date calendar.Date) models.Request {
	request := models.NewRequest(h.Spec, h.KnownOn(date), date)
	request.Strata = slices.DeleteFunc(slices.Clone(h.Main), func(s truth.Stratum) bool { return !request.Truth.Has(s) })
	request.Maturity, request.Holidays, request.Seed = h.Maturity, h.Holidays, h.Settings.Seed
	if h.Hubverse != nil {
		var levels []float64
		for _, stratum := range request.Strata {
			levels = append(levels, h.Spec.LevelsOf(h.Spec.Task(stratum, date, 0))...)
		}
		if slices.Sort(levels); len(levels) > 0 {
			request.Levels = slices.Compact(levels)
		}
	}
	return request
}

// Threshold returns the count above which a stratum has crossed the hub's threshold, or 0 if it has none.
func (h *Hub) Threshold(stratum truth.Stratum) float64 {
	if h.FixedThreshold == 0 && h.Settings.Threshold.Count > 0 && stratum == h.Main[0] {
		return h.Settings.Threshold.Count
	}
	return cmp.Or(h.FixedThreshold, h.Settings.Threshold.Per100000*h.Population[stratum]/1e5)
}

// TruthRules returns the rules by which the site scores; the first is the main one.
func (h *Hub) TruthRules() []truth.Rule {
	var rules []truth.Rule
	for _, rule := range h.Settings.TruthRules {
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	switch {
	case len(rules) > 0:
		return rules
	case h.Oracle != nil:
		return []truth.Rule{truth.OracleRule(), truth.MaturityRule(h.Maturity)}
	case h.Hubverse != nil:
		return []truth.Rule{{}, truth.MaturityRule(h.Maturity)}
	}
	return []truth.Rule{truth.MaturityRule(h.Maturity), {}}
}

// The groups that are not named after columns.
const (
	TotalGroup = "total"
	FlatGroup  = "all"
)

// Group names the strata whose counts are of like size, and so can be averaged: the total, or the columns in which a
// stratum differs from the total ("location", "location+age_group"). Without a total there is one group.
// Where a hub has several targets, each has its own groups: "wk inc rsv hosp: total".
func (h *Hub) Group(stratum truth.Stratum) string { return cmp.Or(h.groups[stratum], FlatGroup) }

// Groups returns the names of the groups, the coarsest first.
func (h *Hub) Groups() (names []string) {
	for _, stratum := range slices.Concat(h.Main, h.Spec.Strata) {
		if name := h.Group(stratum); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// defineTasks derives what the settings leave open from the truth and its path.
func (h *Hub) defineTasks(truthPath string) {
	tasks, guess := h.Settings.Tasks, guessSubject(truthPath)
	h.Spec, h.Maturity = submissions.DefaultSpec(h.Truth), models.DefaultMaturity(h.Truth.Step())
	h.Spec.Window = cmp.Or(tasks.Window, h.Spec.Window)
	h.Spec.Target, h.Spec.Pathogen = cmp.Or(tasks.Target, guess.target), cmp.Or(tasks.Pathogen, guess.pathogen)
	if tasks.Horizons != nil {
		h.Spec.Horizons = submissions.HorizonsBack(*tasks.Horizons)
	}
	for horizon := 1; horizon <= tasks.Ahead; horizon++ {
		h.Spec.Horizons = append(h.Spec.Horizons, horizon)
	}
	h.Spec.Shift = tasks.Shift
	if tasks.Maturity != nil {
		h.Maturity = *tasks.Maturity
	}
	if tasks.Levels != nil {
		h.Spec.Levels = tasks.Levels
	}
	h.Settings.Quantity = cmp.Or(h.Settings.Quantity, strings.TrimSpace(h.Spec.Pathogen+" "+cmp.Or(guess.quantity, "cases")))
	h.Settings.Title = cmp.Or(h.Settings.Title, "Nowcast of "+h.Settings.Quantity)
	h.defineStrata()
}

func (h *Hub) defineStrata() {
	total, hasTotal := h.Truth.Total()
	if h.HasTotal = hasTotal; !hasTotal {
		h.Main = h.Spec.Strata
		return
	}
	h.Main, h.groups = []truth.Stratum{total}, map[truth.Stratum]string{}
	for column := range h.Spec.StratumColumns {
		h.Main = append(h.Main, h.Truth.Parts(total, column)...)
	}
	for _, stratum := range h.Spec.Strata {
		differing := h.differing(stratum, total)
		h.groups[stratum] = cmp.Or(strings.Join(differing, "+"), TotalGroup)
		if len(differing) > 1 && h.Settings.Tasks.AllStrata {
			h.Main = append(h.Main, stratum)
		}
	}
}

// differing returns the columns in which two strata differ.
func (h *Hub) differing(stratum, other truth.Stratum) (columns []string) {
	others := other.Values()
	for column, value := range stratum.Values() {
		if value != others[column] {
			columns = append(columns, h.Spec.StratumColumns[column])
		}
	}
	return columns
}
