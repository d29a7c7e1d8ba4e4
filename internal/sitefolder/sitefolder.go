// Package sitefolder keeps a folder of generated files up to date while a web server reads it. It deletes only files that it
// wrote itself.
package sitefolder

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// listName is the file that lists the others, one on each line.
const listName = ".nowcasthub-export"

// A Folder is new, empty, or has been filled before.
type Folder struct {
	dir    string
	listed []string
}

// Open checks a folder, and changes nothing. Hidden files, such as a .git, do not count.
func Open(dir string) (Folder, error) {
	if list, err := os.ReadFile(filepath.Join(dir, listName)); err == nil {
		return Folder{dir, strings.Fields(string(list))}, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return Folder{}, fmt.Errorf("%w; name a folder that can be written", err)
	}
	if i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return !strings.HasPrefix(e.Name(), ".") }); i >= 0 {
		return Folder{}, fmt.Errorf("%s holds %s, and is not an earlier export; name a new or empty folder", dir, entries[i].Name())
	}
	return Folder{dir: dir}, nil
}

// Fill has generate write the files, whose names have forward slashes and no spaces. If that succeeds, it removes those of
// earlier runs that are gone. It returns the number of files.
func (f Folder) Fill(generate func(write func(name string, content []byte) error) error) (int, error) {
	if err := os.MkdirAll(f.dir, 0o755); err != nil {
		return 0, err
	}
	root, err := os.OpenRoot(f.dir)
	if err != nil {
		return 0, err
	}
	defer root.Close()
	list := func(names []string) error { return replace(root, listName, []byte(strings.Join(names, "\n")+"\n")) }
	// Marked first, so that a run that is killed leaves a folder that the next accepts.
	if err := list(f.listed); err != nil {
		return 0, err
	}
	written := map[string]bool{}
	err = generate(func(name string, content []byte) error {
		written[name] = true
		return replace(root, name, content)
	})
	for _, name := range f.listed {
		if err != nil {
			written[name] = true
		} else if !written[name] {
			// A folder that still holds something stays.
			for gone := filepath.FromSlash(name); gone != "." && root.Remove(gone) == nil; {
				gone = filepath.Dir(gone)
			}
		}
	}
	return len(written), errors.Join(err, list(slices.Sorted(maps.Keys(written))))
}

// replace leaves an unchanged file alone, so that it keeps its time, and swaps in any other whole.
func replace(root *os.Root, name string, content []byte) error {
	name = filepath.FromSlash(name)
	if old, err := root.ReadFile(name); err == nil && bytes.Equal(old, content) {
		return nil
	}
	if err := root.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		return err
	}
	if err := root.WriteFile(name+".new", content, 0o644); err != nil {
		return err
	}
	return root.Rename(name+".new", name)
}
