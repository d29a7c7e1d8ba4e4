// Package scaffold makes the repository of a new hub.
package scaffold

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
)

//go:embed template
var template embed.FS

// Create writes and commits a new hub in a folder that is empty or does not exist.
func Create(dir string, now time.Time) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; name a new folder", err)
	}
	if len(entries) > 0 {
		return fmt.Errorf("%s is not empty (it holds %s); name a new folder", dir, entries[0].Name())
	}
	repository, err := gitwrite.Open(dir)
	if err != nil {
		return fmt.Errorf("no repository can be made in %s: %w", dir, err)
	}
	err = fs.WalkDir(template, "template", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := template.ReadFile(path)
		if err != nil {
			return err
		}
		return repository.Write(strings.TrimPrefix(path, "template/"), content)
	})
	if err == nil {
		err = repository.Write(".gitignore", []byte("/nowcasthub-state/\n"))
	}
	if err != nil {
		return err
	}
	return repository.Commit("Start the hub", now)
}
