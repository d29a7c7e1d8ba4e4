package hubverse

import (
	"path"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/submissions"
)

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
