package offline

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

type backtestFile struct {
	submissions.Name
	path string
}

func (sc *scorer) findBacktests() error {
	sc.added = map[calendar.Date][]backtestFile{}
	teams := sc.modelIDs()
	for _, dir := range sc.Backtests {
		if err := sc.checkWindows(dir); err != nil {
			return err
		}
		found := 0
		err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			name, _ := sc.Hub.Spec.ParseName(entry.Name())
			if name.Model == "" || name.Round == 0 {
				return nil
			}
			if slices.Contains(teams, name.Model) || slices.ContainsFunc(sc.added[name.Round], func(f backtestFile) bool { return f.Name == name }) {
				return fmt.Errorf("%s: there is already a model %s; give the backtest's another id", path, name.Model)
			}
			sc.added[name.Round], found = append(sc.added[name.Round], backtestFile{name, path}), found+1
			return nil
		})
		if errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("there is no folder %s; give one that nowcast --out has written", dir)
		}
		if err != nil {
			return err
		}
		if found == 0 {
			return fmt.Errorf("%s has no file named YYYY-MM-DD-MODEL.csv; give a folder that nowcast --out has written", dir)
		}
	}
	return nil
}

// checkWindows goes by the last file that each model wrote; a submission does not show what it is a sum of.
func (sc *scorer) checkWindows(dir string) error {
	journal, _ := os.ReadFile(filepath.Join(dir, journalName)) // a folder made otherwise has none
	seen := map[string]bool{}
	for _, line := range slices.Backward(strings.Split(string(journal), "\n")) {
		var hash, model string
		var window int
		if _, err := fmt.Sscan(line, &hash, &model, &window); err != nil || seen[model] {
			continue
		}
		if seen[model] = true; window != sc.Hub.Spec.Window {
			return fmt.Errorf("%s: %s was run with a window of %d, but the hub's is %d; run it again with --source", dir, model, window, sc.Hub.Spec.Window)
		}
	}
	return nil
}

func (sc *scorer) addedIDs() (ids []string) {
	for _, files := range sc.added {
		for _, file := range files {
			ids = append(ids, file.Model)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (sc *scorer) placeOfBacktest(file backtestFile) string {
	if sc.Hub.Hubverse != nil {
		return sc.Hub.Hubverse.Place(filepath.Base(file.path))
	}
	return file.Path()
}

// readBacktests stops at an invalid file: it is the user's own, and leaving it out would flatter the model.
func (sc *scorer) readBacktests(date calendar.Date) (entries []round.Entry, err error) {
	validator := round.AnyTarget(sc.Hub)
	// A backtest may have horizons that the hub lacks, such as forecasts.
	const farthest = 366
	validator.ErrorsOnly, validator.Rules, validator.Spec.Horizons = true, nil, submissions.HorizonsBack(2*farthest)
	for i := range validator.Spec.Horizons {
		validator.Spec.Horizons[i] += farthest
	}
	for _, file := range sc.added[date] {
		if !sc.keeps(ModelColumn, file.Model) {
			continue
		}
		content, err := os.ReadFile(file.path)
		if err != nil {
			return nil, err
		}
		table, findings := validator.Validate(sc.placeOfBacktest(file), sc.Hub.Prepare(file.path, content))
		if table == nil {
			return nil, errors.New(findings[0].In(file.path))
		}
		entries = append(entries, round.Entry{Model: file.Model, OnTime: table})
	}
	return entries, nil
}
