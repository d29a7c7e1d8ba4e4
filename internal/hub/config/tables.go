package config

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Tables says how to read the tables that do not settle it themselves.
type Tables struct {
	table.Options
	// Files refines the options for the files that match a pattern.
	Files map[pattern]table.Options `yaml:"files"`

	// Flags and Limits are the operator's. They have no key, so that a source cannot set them.
	Flags  table.Options
	Limits limits.Input
}

// A pattern is matched against a file's path, its name, and each of its folders.
type pattern string

func (p pattern) Check() error {
	if _, err := path.Match(string(p), ""); err != nil {
		return fmt.Errorf("%s is not a pattern; write a path, or one such as data-truth/*.xlsx", words.Quote(string(p)))
	}
	return nil
}

func (p pattern) matches(file string) bool {
	match := func(name string) bool {
		matched, _ := path.Match(path.Clean(string(p)), name)
		return matched
	}
	for part := file; part != path.Dir(part); part = path.Dir(part) {
		if match(part) {
			return true
		}
	}
	return match(path.Base(file))
}

// Apply returns a file's content together with the options and limits that hold for it, for any reader that is built on
// [table.Open] or [table.Text]. That reader reports the faults. Store and hash the content itself, not the result.
func (t Tables) Apply(name string, content []byte) []byte {
	options := t.Options
	for _, p := range slices.Sorted(maps.Keys(t.Files)) {
		if p.matches(path.Clean(filepath.ToSlash(name))) {
			options = options.With(t.Files[p])
		}
	}
	return table.Prepare(content, options.With(t.Flags), t.Limits)
}
