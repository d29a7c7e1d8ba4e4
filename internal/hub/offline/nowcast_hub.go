package offline

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// BareHub returns the hub that a truth file, or a folder of snapshots, is by itself: it asks for all its strata, and has no name
// for its target.
func BareHub(name string, settings config.Settings) (*definition.Hub, error) {
	input, err := readTruthInput(name, settings.Tables)
	if err != nil {
		return nil, err
	}
	counts, err := definition.ReadTruth(input, settings.Tables)
	if err != nil {
		return nil, err
	}
	return &definition.Hub{
		Settings: settings, Inputs: []definition.Input{input},
		Truth: counts, Spec: submissions.DefaultSpec(counts), Main: counts.Strata(), Maturity: models.DefaultMaturity(counts.Step()),
	}, nil
}

func readTruthInput(name string, tables config.Tables) (definition.Input, error) {
	if info, err := os.Stat(name); err != nil || !info.IsDir() {
		content, err := os.ReadFile(name)
		if err != nil {
			return definition.Input{}, fmt.Errorf("--truth: %w", err)
		}
		return definition.Input{Role: definition.TruthRole, Path: name, Content: content}, nil
	}
	folder := path.Clean(filepath.ToSlash(name))
	var paths []string
	err := fs.WalkDir(os.DirFS(name), ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			paths = append(paths, folder+"/"+file)
		}
		return err
	})
	if err != nil {
		return definition.Input{}, fmt.Errorf("--truth: %w", err)
	}
	return definition.StackSnapshots(folder, paths, os.ReadFile, tables)
}

// FindModel takes one of the hub's models by its id, or else a built-in one. The given settings override its own.
func FindModel(hub *definition.Hub, id string, given builtin.Settings) (config.Model, error) {
	model := config.Model{Model: id}
	if i := slices.IndexFunc(hub.Settings.Models, func(m config.Model) bool { return m.ID() == id }); i >= 0 {
		model = hub.Settings.Models[i]
	}
	if model.Command != nil && len(given) > 0 {
		return model, fmt.Errorf("%s is an external model, and has no settings; put them in its command", id)
	}
	if model.Command != nil {
		return model, nil
	}
	settings := builtin.Settings{}
	maps.Copy(settings, model.Set)
	maps.Copy(settings, given)
	model.Set = settings
	return model, model.Check()
}

// Narrow keeps the strata that meet the conditions. They are taken from the hub's main strata, unless none of those does.
func Narrow(hub *definition.Hub, where []Condition) error {
	columns, known := hub.Spec.StratumColumns, definition.StratumValues(hub.Spec)
	for _, condition := range where {
		if err := condition.check(columns, known); err != nil {
			return err
		}
	}
	for _, strata := range [][]truth.Stratum{hub.Main, hub.Spec.Strata} {
		hub.Main = slices.DeleteFunc(slices.Clone(strata), func(stratum truth.Stratum) bool {
			return slices.ContainsFunc(where, func(c Condition) bool { return !c.keeps(stratum.Values()[slices.Index(columns, c.Column)]) })
		})
		if len(hub.Main) > 0 {
			return nil
		}
	}
	return errors.New("--where: no stratum meets all the conditions; drop one")
}
