// Package gitwrite commits files to a git repository of our own. Unlike go-git's worktree it never reads the files
// that it does not write, so a commit costs what it adds.
package gitwrite

import (
	"bytes"
	"crypto/sha1"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/object"
	"github.com/klauspost/compress/zlib"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// A Repository has a work tree, which is kept equal to its last commit. A process may be killed at any moment of writing one.
type Repository struct {
	// Durable makes commits safe from a power cut too.
	Durable bool

	dir    string
	git    *git.Repository
	files  map[string]plumbing.Hash
	head   *object.Commit // nil before the first commit
	packer *zlib.Writer
}

// Open opens the repository in a folder, and makes it, with the branch main, if there is none.
func Open(dir string) (*Repository, error) {
	if _, err := os.Stat(filepath.Join(dir, ".git")); errors.Is(err, fs.ErrNotExist) {
		if err := create(dir); err != nil {
			return nil, err
		}
	}
	r := &Repository{dir: dir, files: map[string]plumbing.Hash{}}
	err := parallel.Guard(r.load)
	if failed, isOS := errors.AsType[*fs.PathError](err); err != nil && (!isOS || errors.Is(failed, fs.ErrNotExist)) {
		err = fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	return r, err
}

// create makes .git under another name first, so that there is never half of one.
func create(dir string) error {
	fresh := filepath.Join(dir, ".git.new")
	if err := os.RemoveAll(fresh); err != nil {
		return err
	}
	if _, err := git.PlainInitWithOptions(fresh, &git.PlainInitOptions{InitOptions: git.InitOptions{DefaultBranch: plumbing.Main}}); err != nil {
		return err
	}
	return errors.Join(os.Rename(filepath.Join(fresh, ".git"), filepath.Join(dir, ".git")), os.RemoveAll(fresh))
}

// load reads the last commit rather than the index, which may be ahead of it.
func (r *Repository) load() (err error) {
	if r.git, err = git.PlainOpen(r.dir); err != nil {
		return err
	}
	branch, err := r.branch()
	if err != nil {
		return err
	}
	head, err := r.git.Head()
	if _, missing := os.Stat(branch); errors.Is(err, plumbing.ErrReferenceNotFound) && os.IsNotExist(missing) {
		return nil
	}
	if err == nil {
		r.head, err = r.git.CommitObject(head.Hash())
	}
	if err != nil {
		return err
	}
	return r.loadTree(r.head.TreeHash, "")
}

// branch returns the file of the branch that is checked out.
func (r *Repository) branch() (string, error) {
	head, err := r.git.Storer.Reference(plumbing.HEAD)
	if err != nil || !head.Target().IsBranch() {
		return "", errors.New("no branch is checked out")
	}
	return filepath.Join(r.dir, ".git", filepath.FromSlash(head.Target().String())), nil
}

func (r *Repository) loadTree(hash plumbing.Hash, folder string) error {
	tree, err := r.git.TreeObject(hash)
	if err != nil {
		return err
	}
	for _, entry := range tree.Entries {
		if entry.Mode != filemode.Dir {
			r.files[folder+entry.Name] = entry.Hash
		} else if err := r.loadTree(entry.Hash, folder+entry.Name+"/"); err != nil {
			return err
		}
	}
	return nil
}

// Head returns the hash of the last commit, or "" before the first.
func (r *Repository) Head() string {
	if r.head == nil {
		return ""
	}
	return r.head.Hash.String()
}

// Paths returns the paths of all files, sorted.
func (r *Repository) Paths() []string { return slices.Sorted(maps.Keys(r.files)) }

// Has reports whether a file is staged or committed. Paths have forward slashes.
func (r *Repository) Has(path string) bool { return !r.files[path].IsZero() }

func (r *Repository) place(path string) string { return filepath.Join(r.dir, filepath.FromSlash(path)) }

func (r *Repository) writer(synced bool) atomicfile.Writer {
	return atomicfile.Writer{Temporary: filepath.Join(r.dir, ".git", "nowcasthub.tmp"), Unsynced: !synced}
}

func checkPath(path string) error {
	if !fs.ValidPath(path) || !filepath.IsLocal(path) || strings.Contains("/"+strings.ToLower(filepath.ToSlash(path))+"/", "/.git/") {
		return fmt.Errorf("%q is not a path within a repository", path)
	}
	return nil
}

// Write writes and stages a file.
func (r *Repository) Write(path string, content []byte) error {
	if err := checkPath(path); err != nil {
		return err
	}
	hash, err := r.store(plumbing.BlobObject, content)
	if err != nil {
		return err
	}
	r.files[path] = hash
	if there, err := os.ReadFile(r.place(path)); err == nil && bytes.Equal(there, content) {
		return nil
	}
	return r.writer(r.Durable).Write(r.place(path), content)
}

// Remove removes a file, if it is there.
func (r *Repository) Remove(path string) error {
	if err := checkPath(path); err != nil {
		return err
	}
	delete(r.files, path)
	if err := os.Remove(r.place(path)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Commit commits what is staged, unless nothing has changed.
func (r *Repository) Commit(message string, when time.Time) error {
	// The order of full paths is also git's order within each tree.
	paths := r.Paths()
	tree, err := r.writeTree(paths, "")
	if err == nil {
		err = r.writeIndex(paths)
	}
	if err != nil || r.head != nil && r.head.TreeHash == tree {
		return err
	}
	author := object.Signature{Name: "nowcasthub", Email: "nowcasthub@localhost", When: when}
	commit := &object.Commit{Author: author, Committer: author, Message: message + "\n", TreeHash: tree}
	if r.head != nil {
		commit.ParentHashes = []plumbing.Hash{r.head.Hash}
	}
	if commit.Hash, err = r.storeObject(commit); err != nil {
		return err
	}
	branch, err := r.branch()
	if err == nil {
		err = r.writer(r.Durable).Write(branch, []byte(commit.Hash.String()+"\n"))
	}
	if err == nil {
		r.head = commit
	}
	return err
}

// writeIndex writes version 2 of git's index, for git's sake alone. Its entries have no sizes and times, so git compares content.
func (r *Repository) writeIndex(paths []string) error {
	index := binary.BigEndian.AppendUint32([]byte("DIRC\x00\x00\x00\x02"), uint32(len(paths)))
	for _, path := range paths {
		var entry [62]byte
		hash := r.files[path]
		binary.BigEndian.PutUint32(entry[24:], uint32(filemode.Regular))
		copy(entry[40:], hash[:])
		binary.BigEndian.PutUint16(entry[60:], uint16(min(len(path), 0xfff)))
		index = append(append(index, entry[:]...), path...)
		index = append(index, make([]byte, 8-(len(entry)+len(path))%8)...)
	}
	sum := sha1.Sum(index)
	return r.writer(r.Durable).Write(filepath.Join(r.dir, ".git", "index"), append(index, sum[:]...))
}

// writeTree encodes a tree itself: with years of files, go-git's encoder would take most of a commit's time.
func (r *Repository) writeTree(paths []string, folder string) (hash plumbing.Hash, err error) {
	var tree []byte
	for len(paths) > 0 {
		name, _, isFolder := strings.Cut(paths[0][len(folder):], "/")
		mode, used := "100644 ", 1
		if hash = r.files[paths[0]]; isFolder {
			inner := folder + name + "/"
			for mode = "40000 "; used < len(paths) && strings.HasPrefix(paths[used], inner); {
				used++
			}
			if hash, err = r.writeTree(paths[:used], inner); err != nil {
				return hash, err
			}
		}
		tree, paths = append(append(tree, mode+name+"\x00"...), hash[:]...), paths[used:]
	}
	return r.store(plumbing.TreeObject, tree)
}
