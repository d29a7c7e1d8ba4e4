// Package scaffold makes the repository of a new hub.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

//go:embed german hubverse
var templates embed.FS

// CheckEmpty refuses a folder that holds anything.
func CheckEmpty(dir string) error {
	if dir == "" { // it would be read as missing, and then written as the current folder
		return errors.New("the name of the folder is empty; name a new folder")
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; name a new folder", err)
	}
	if len(entries) > 0 {
		return fmt.Errorf("%s is not empty (it holds %s); name a new folder", dir, entries[0].Name())
	}
	return nil
}

// Create writes and commits a new hub in a folder that is empty or does not exist.
func Create(dir string, layout definition.Layout, now time.Time) error {
	if err := CheckEmpty(dir); err != nil {
		return err
	}
	files, err := filesOf(layout, now)
	if err != nil {
		return err
	}
	repository, err := gitwrite.Open(dir)
	if err != nil {
		return fmt.Errorf("no repository can be made in %s: %w", dir, err)
	}
	for _, file := range files {
		if err := repository.Write(file.Path, file.Content); err != nil {
			return err
		}
	}
	return repository.Commit("Start the hub", now)
}

func filesOf(layout definition.Layout, now time.Time) (files []hubverse.File, err error) {
	folder, protocol := string(layout), evaluation.Example(now)
	if layout == definition.HubverseLayout {
		protocol = bytes.ReplaceAll(protocol, []byte("maturity:40 "), []byte("maturity:4  "))
		if files, err = weeklyHub(calendar.Of(now)).Files(); err != nil {
			return nil, err
		}
		files = append(files, hubverse.File{Path: hubverse.WorkflowFile, Content: hubverse.Workflow})
	}
	files = append(files, hubverse.File{Path: ".gitignore", Content: []byte("/nowcasthub-state/\n")}, hubverse.File{Path: evaluation.ExamplePath, Content: protocol})
	err = fs.WalkDir(templates, folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := templates.ReadFile(path)
		files = append(files, hubverse.File{Path: strings.TrimPrefix(path, folder+"/"), Content: content})
		return err
	})
	return files, err
}

func weeklyHub(today calendar.Date) hubverse.Blueprint {
	first := today + calendar.Date(time.Saturday-today.Weekday())
	b := hubverse.Blueprint{
		Name: "Our forecast hub", Zone: "UTC", Quantity: "cases", RoundColumn: "reference_date", Opens: -6, Closes: -3,
		Spec: submissions.Spec{
			StratumColumns: []string{"location"}, Step: calendar.Weekly, Origin: first, Horizons: []int{-3, -2, -1, 0, 1},
			Strata: []truth.Stratum{truth.NewStratum("total"), truth.NewStratum("north"), truth.NewStratum("south")},
			Levels: stats.UsualLevels(),
		},
	}
	for week := range 53 {
		b.Rounds = append(b.Rounds, calendar.Weekly.Add(first, week))
	}
	return b
}
