package hubverse

import (
	"path"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// LocationsFile is where most hubs have the names and populations of their locations.
const LocationsFile = "auxiliary-data/locations.csv"

// ReadLocations returns the name of each location, and the population of each stratum that is a count of all its people.
func (h *Hub) ReadLocations(file File, strata []truth.Stratum) (names map[string]string, people truth.Population, err error) {
	t, err := columnar.Read(file.Path, file.Content, h.limits, columnar.Layout{Texts: []string{"location", "location_name"}, Numbers: []string{"population"}})
	at := slices.Index(h.stratumColumns, "location")
	if err != nil || at < 0 || t.Column("location") == nil {
		return nil, nil, err
	}
	names, people = map[string]string{}, truth.Population{}
	sizes := map[string]float64{}
	for row := range t.Rows {
		location := t.Column("location").Text(row)
		if column := t.Column("location_name"); column != nil && column.Text(row) != columnar.Missing {
			names[location] = column.Text(row)
		}
		if column := t.Column("population"); column != nil && column.Numbers[row] > 0 {
			sizes[location] = column.Numbers[row]
		}
	}
	if len(h.stratumColumns) > 1+len(h.TargetColumns()) { // a stratum is only part of its location
		return names, people, nil
	}
	for _, stratum := range strata {
		if size := sizes[stratum.Values()[at]]; size > 0 && h.TargetOf(stratum).IsCount() {
			people[stratum] = size
		}
	}
	return names, people, nil
}

// IsCount reports whether a target is a number whose unit does not make it a rate or a share.
func (t Target) IsCount() bool {
	units := strings.ToLower(t.Units)
	return t.IsNumber() && t.Type != "compositional" &&
		!slices.ContainsFunc([]string{"prop", "percent", "pct", "%", "per ", "/", "rate", "fraction"}, func(word string) bool { return strings.Contains(units, word) })
}

// rosterFolder is where the CDC's hubs record which models were designated in each round.
const rosterFolder = "auxiliary-data/weekly-model-submissions"

// IsRoster reports whether a file is the record of one round's designated models.
func IsRoster(file string) bool {
	return path.Dir(file) == rosterFolder && isTable(file) && isoDate.MatchString(file)
}

// Rosters have, for the rounds that have a record, whether each model was designated: for a target, or for all under "".
type Rosters map[calendar.Date]map[string]map[string]bool

// ReadRoster adds the record of one round. A table without the columns for that adds nothing.
func (h *Hub) ReadRoster(file File, rosters Rosters) error {
	date, err := calendar.Parse(isoDate.FindString(file.Path))
	if err != nil {
		return &table.Error{File: file.Path, Message: err.Error()}
	}
	read, err := columnar.Read(file.Path, file.Content, h.limits, columnar.Layout{Texts: []string{"model_id", "model", "designated_model", "target"}})
	if err != nil {
		return err
	}
	t := targetTable{read, file.Path}
	models, designated, targets := t.first("model_id", "model"), t.Column("designated_model"), t.Column("target")
	if models == nil || designated == nil {
		return nil
	}
	rosters[date] = map[string]map[string]bool{}
	for row := range t.Rows {
		model, target := models.Text(row), ""
		if targets != nil {
			target = targets.Text(row)
		}
		if rosters[date][model] == nil {
			rosters[date][model] = map[string]bool{}
		}
		rosters[date][model][target] = strings.EqualFold(designated.Text(row), "true")
	}
	return nil
}

// Designation reports whether metadata admit a model to the ensembles, and whether they say so at all.
func Designation(metadata submissions.Metadata) (designated, stated bool) {
	for _, key := range []string{"designated_model", "include_ensemble"} {
		if value := metadata.Get(key); value != "" {
			return strings.EqualFold(value, "true"), true
		}
	}
	if value := metadata.Get("team_model_designation"); value != "" {
		return value == "primary" || value == "secondary", value != "primary" && value != "secondary"
	}
	return true, false
}

// Objection says why a model is not in a round's ensemble of a target, or returns "". The round's roster decides if it lists the
// model, since the metadata show only how things stand now.
func (r Rosters) Objection(date calendar.Date, model string, metadata submissions.Metadata, target Target) string {
	if listed := r[date][model]; listed != nil {
		if !listed[target.Key()] && !listed[""] {
			return "it was not designated for this round and target"
		}
		return ""
	}
	if designated, _ := Designation(metadata); !designated {
		return "it is not a designated model"
	}
	if targets := metadata.Get("designated_targets"); targets != "" && !slices.Contains(strings.Split(targets, listSeparator), target.Key()) {
		return "it is not designated for this target"
	}
	return ""
}
