// Package source reads a hub's files from a git URL, a local repository or a plain folder. It never writes to the
// source, and never runs anything, not even git.
package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/go-git/go-git/v5/plumbing"
)

// A File is a path, with forward slashes, and a stamp that changes when its content does.
type File struct {
	Path, Stamp string
}

// A Tree is the source at one moment. It is safe for concurrent use.
type Tree struct {
	// Commit is empty for a plain folder.
	Commit string
	// Files are sorted by path. Hidden files and folders are left out.
	Files []File

	read    func(File) ([]byte, error)
	history *history // nil for a plain folder
	closer  io.Closer

	watching sync.Mutex
	watched  LocalStamps
}

// List fills in the files of a tree that [Bounds.Fetch] has returned.
func (t *Tree) List() error {
	if t.history == nil {
		return nil
	}
	var files []File
	err := t.history.guard(func() error {
		t.history.seen = 0
		return t.history.diff("", plumbing.ZeroHash, t.history.tip.TreeHash, func(file File) { files = append(files, file) })
	})
	if err != nil {
		return fmt.Errorf("the repository %s cannot be read: %w", t.history.dir, err)
	}
	sortFiles(files)
	t.Files = files
	return nil
}

// listed takes the results of opening a tree.
func listed(t *Tree, err error) (*Tree, error) {
	if err != nil {
		return nil, err
	}
	if err := t.List(); err != nil {
		return nil, errors.Join(err, t.Close())
	}
	return t, nil
}

// Read returns the content of one of the tree's files, or of one of its [Change]s.
func (t *Tree) Read(file File) ([]byte, error) { return t.read(file) }

// ReadIfThere reads a version that history may have lost. That is no sign of damage.
func (t *Tree) ReadIfThere(file File) ([]byte, error) {
	if t.history != nil && !t.history.has(file.Stamp) {
		return nil, fs.ErrNotExist
	}
	return t.read(file)
}

// Find returns the file at a path.
func (t *Tree) Find(path string) (File, bool) {
	i, found := slices.BinarySearchFunc(t.Files, path, func(f File, path string) int { return cmp.Compare(f.Path, path) })
	if !found {
		return File{}, false
	}
	return t.Files[i], true
}

// Close releases the tree's open files.
func (t *Tree) Close() error { return t.closer.Close() }

// A Change is a commit's new version of a file, or its deletion, which has no stamp.
type Change struct {
	File
	Commit string
	// Time is zero where it is unknown: at the cut of a shallow clone.
	Time time.Time
}

// Changes returns what the first-parent commits after since did to the paths wanted, oldest first. If since is not among
// those commits, it returns the whole history and false. A plain folder has none.
func (t *Tree) Changes(since string, wanted func(path string) bool) (changes []Change, followsOn bool, err error) {
	if t.history == nil {
		return nil, false, nil
	}
	err = t.history.guard(func() (err error) {
		changes, followsOn, err = t.history.changes(since, wanted)
		return err
	})
	return changes, followsOn, err
}

// Damage returns the first fault that was met in reading a repository's objects. Unlike a file's own faults, it is not to be
// worked around.
func (t *Tree) Damage() error {
	if t.history != nil {
		if damage := t.history.damage.Load(); damage != nil {
			return *damage
		}
	}
	return nil
}

// IsRemote reports whether a source is read through a mirror.
func IsRemote(location string) bool {
	return IsURL(location) && !strings.HasPrefix(location, "file://")
}

// Fetch returns the source as it is now. A URL is first fetched into the mirror folder. The files of a repository, which may be
// many, wait for [Tree.List].
func (b Bounds) Fetch(ctx context.Context, location string, git Git, mirror string) (*Tree, error) {
	if IsRemote(location) {
		return b.fetchMirror(ctx, location, git, mirror)
	}
	return b.open(filepath.FromSlash(strings.TrimPrefix(location, "file://")), git.Branch)
}

// OpenFolder is [Bounds.OpenFolder] with the default bounds.
func OpenFolder(dir string) (*Tree, error) { return Bounds{}.OpenFolder(dir) }

// Open reads a local repository at the tip of a branch (by default, the one checked out) or at the full hash of a commit,
// or else a plain folder.
func (b Bounds) Open(dir, branch string) (*Tree, error) { return listed(b.open(dir, branch)) }

func (b Bounds) open(dir, branch string) (*Tree, error) {
	exists := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	if exists(".git") || exists("HEAD") && exists("objects") {
		return b.openRepository(dir, branch)
	}
	return b.OpenFolder(dir)
}

func sortFiles(files []File) {
	slices.SortFunc(files, func(a, b File) int { return cmp.Compare(a.Path, b.Path) })
}
