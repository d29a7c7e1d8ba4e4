package offline

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/queue"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// journalName is a file in a backtest's folder, with a line for each file written: a hash of its content and of all that went
// into it, its model, and its window.
const journalName = ".journal"

// Backtest writes a file for each date, on all cores or workers. It keeps the files that an earlier run made from the same inputs.
// A date on which the model fails costs only itself.
func (n Nowcaster) Backtest(ctx context.Context, dates []calendar.Date, dir string, display progress.Display) ([]string, error) {
	inputs, err := n.fingerprint()
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, fmt.Errorf("--out: %w", err)
	}
	done, _ := os.ReadFile(filepath.Join(dir, journalName)) // without it, nothing is done
	journal, err := os.OpenFile(filepath.Join(dir, journalName), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err != nil {
		return nil, fmt.Errorf("--out: %w", err)
	}
	entry := func(file []byte) []byte {
		return fmt.Appendf(nil, "%x %s %d\n", sha256.Sum256(slices.Concat(inputs, file)), n.Model.ID(), n.Hub.Spec.Window)
	}
	notes := make([][]string, len(dates))
	var written, kept, replaced atomic.Int64
	width := n.Jobs.Width()
	if n.Model.Command != nil {
		width = runtime.GOMAXPROCS(0) // an external model runs here, whatever workers there are
	}
	err = display.EachOf(ctx, "nowcasting", width, len(dates), func(i int) error {
		name := submissions.Name{Model: n.Model.ID(), Round: dates[i]}
		path := filepath.Join(dir, filepath.Base(n.Hub.Spec.Path(name)))
		if file, err := os.ReadFile(path); err == nil && bytes.Contains(done, entry(file)) {
			kept.Add(1)
			return nil
		} else if err == nil {
			replaced.Add(1)
		}
		answer, err := n.Nowcast(ctx, dates[i])
		if errors.Is(err, queue.ErrUnavailable) {
			return err
		}
		if notes[i] = answer.Notes; err != nil {
			if ctx.Err() == nil {
				notes[i] = []string{err.Error()}
			}
			return ctx.Err()
		}
		_, file, err := n.Hub.File(name, answer.File)
		if err == nil {
			err = atomicfile.Write(path, file)
		}
		if err != nil {
			return err
		}
		written.Add(1)
		_, err = journal.Write(entry(file))
		return err
	})
	summary := fmt.Sprintf("Wrote %s to %s", words.Count(int(written.Load()), "file"), dir)
	if kept.Load() > 0 {
		summary += fmt.Sprintf(", and kept %d from an earlier run", kept.Load())
	}
	if replaced.Load() > 0 {
		summary += fmt.Sprintf(", replacing %d that had other data or settings; files of other dates were left as they are", replaced.Load())
	}
	if failed := len(dates) - int(written.Load()+kept.Load()); err == nil && failed > 0 {
		err = fmt.Errorf("the model failed on %s; the same command tries only those again", words.Count(failed, "date"))
	}
	return append(slices.Concat(notes...), summary), errors.Join(err, journal.Close())
}

// fingerprint covers the program too: this one's, and the files that an external command names.
func (n Nowcaster) fingerprint() ([]byte, error) {
	hash := sha256.New()
	for _, input := range n.Hub.Inputs {
		hash.Write(input.Content)
	}
	self, _ := os.Executable() // if it is unknown, the version has to do
	programs := []string{self}
	if command := n.Model.Command; command != nil {
		for _, arg := range command.Args {
			programs = append(programs, arg, filepath.Join(command.Dir, arg))
		}
	}
	for _, program := range programs {
		if content, err := os.ReadFile(program); err == nil {
			hash.Write(content)
		}
	}
	err := json.NewEncoder(hash).Encode([]any{buildinfo.Version(), n.Model, n.Hub.Spec, n.Hub.Main, n.Hub.Maturity, n.Hub.Settings.Seed, n.Hub.Settings.Tables})
	return hash.Sum(nil), err
}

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
