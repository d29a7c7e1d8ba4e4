// Package source reads a hub's files from a git URL, a local repository or a plain folder. It never writes to the
// source, and never runs anything, not even git.
package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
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
}

// Read returns the content of one of the tree's files, or of one of its [Change]s.
func (t *Tree) Read(file File) ([]byte, error) { return t.read(file) }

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
	return t.history.changes(since, wanted)
}

// Fetch returns the source as it is now. A URL is first fetched into the mirror folder.
func Fetch(ctx context.Context, location string, git Git, mirror string) (*Tree, error) {
	if path, isFile := strings.CutPrefix(location, "file://"); isFile || !IsURL(location) {
		return Open(filepath.FromSlash(path), git.Branch)
	}
	if err := git.fetch(ctx, location, mirror); err != nil {
		return nil, err
	}
	return openRepository(mirror, mirrorBranch)
}

// Open reads a local repository at the tip of a branch (by default, the one checked out), or else a plain folder.
func Open(dir, branch string) (*Tree, error) {
	exists := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	if exists(".git") || exists("HEAD") && exists("objects") {
		return openRepository(dir, branch)
	}
	return OpenFolder(dir)
}

// largestFile is several times any real truth file, and a small part of a small server's memory.
const largestFile = 256 << 20

// An UnreadableError says why a file's content is not to be had. Reading it again will not help.
type UnreadableError struct{ Reason string }

func (e *UnreadableError) Error() string { return e.Reason }

func readAll(reader io.Reader, size int64) ([]byte, error) {
	if size > largestFile {
		return nil, &UnreadableError{fmt.Sprintf("the file has %d MiB, more than the limit of %d; gzip or split it", size>>20, largestFile>>20)}
	}
	content := make([]byte, size)
	n, err := io.ReadFull(reader, content)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		err = nil // it shrank; its stamp has changed too, so it will be read again
	}
	return content[:n], err
}

func sortFiles(files []File) {
	slices.SortFunc(files, func(a, b File) int { return cmp.Compare(a.Path, b.Path) })
}
