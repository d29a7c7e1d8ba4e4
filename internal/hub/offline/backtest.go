package offline

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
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
	hub := n.Hub
	err := json.NewEncoder(hash).Encode([]any{buildinfo.Version(), n.Model, hub.Spec, hub.Main, hub.Maturity, hub.Settings.Seed, hub.Settings.Tables})
	return hash.Sum(nil), err
}
