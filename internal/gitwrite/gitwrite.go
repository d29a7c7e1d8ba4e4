// Package gitwrite commits files to a git repository of our own. Unlike go-git's worktree it never reads the files
// that are already there, so a commit costs what it adds.
package gitwrite

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/format/index"
	"github.com/go-git/go-git/v5/plumbing/object"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
)

// A Repository has a work tree, which is kept equal to its last commit.
type Repository struct {
	dir     string
	git     *git.Repository
	entries map[string]*index.Entry
	head    *object.Commit // nil before the first commit
}

// Open opens the repository in a folder, and makes it, with the branch main, if there is none.
func Open(dir string) (*Repository, error) {
	repository, err := git.PlainOpen(dir)
	if errors.Is(err, git.ErrRepositoryNotExists) {
		repository, err = git.PlainInitWithOptions(dir, &git.PlainInitOptions{InitOptions: git.InitOptions{DefaultBranch: plumbing.Main}})
	}
	if err != nil {
		return nil, err
	}
	r := &Repository{dir: dir, git: repository, entries: map[string]*index.Entry{}}
	head, err := repository.Head()
	if errors.Is(err, plumbing.ErrReferenceNotFound) {
		return r, nil
	}
	if err != nil {
		return nil, err
	}
	if r.head, err = repository.CommitObject(head.Hash()); err != nil {
		return nil, err
	}
	staged, err := repository.Storer.Index()
	if err != nil {
		return nil, err
	}
	for _, entry := range staged.Entries {
		r.entries[entry.Name] = entry
	}
	return r, nil
}

// Has reports whether a file is staged or committed. Paths have forward slashes.
func (r *Repository) Has(path string) bool { return r.entries[path] != nil }

// Write writes and stages a file.
func (r *Repository) Write(path string, content []byte) error {
	blob := &plumbing.MemoryObject{}
	blob.SetType(plumbing.BlobObject)
	if _, err := blob.Write(content); err != nil {
		return err
	}
	hash, err := r.git.Storer.SetEncodedObject(blob)
	if err != nil {
		return err
	}
	r.entries[path] = &index.Entry{Name: path, Hash: hash, Mode: filemode.Regular, Size: uint32(len(content))}
	return atomicfile.Write(filepath.Join(r.dir, filepath.FromSlash(path)), content)
}

// Remove removes a file, if it is there.
func (r *Repository) Remove(path string) error {
	delete(r.entries, path)
	if err := os.Remove(filepath.Join(r.dir, filepath.FromSlash(path))); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Commit commits what is staged, unless nothing has changed.
func (r *Repository) Commit(message string, when time.Time) error {
	staged := &index.Index{Version: 2}
	for _, entry := range r.entries {
		staged.Entries = append(staged.Entries, entry)
	}
	// The order of full paths is also git's order within each tree.
	slices.SortFunc(staged.Entries, func(a, b *index.Entry) int { return strings.Compare(a.Name, b.Name) })
	tree, err := r.writeTree(staged.Entries, "")
	if err != nil || r.head != nil && r.head.TreeHash == tree {
		return err
	}
	author := object.Signature{Name: "nowcasthub", Email: "nowcasthub@localhost", When: when}
	commit := &object.Commit{Author: author, Committer: author, Message: message + "\n", TreeHash: tree}
	if r.head != nil {
		commit.ParentHashes = []plumbing.Hash{r.head.Hash}
	}
	if commit.Hash, err = r.store(commit); err != nil {
		return err
	}
	branch, err := r.git.Storer.Reference(plumbing.HEAD)
	if err != nil {
		return err
	}
	if err := r.git.Storer.SetIndex(staged); err != nil {
		return err
	}
	r.head = commit
	return r.git.Storer.SetReference(plumbing.NewHashReference(branch.Target(), commit.Hash))
}

func (r *Repository) writeTree(entries []*index.Entry, folder string) (plumbing.Hash, error) {
	tree := &object.Tree{}
	for len(entries) > 0 {
		name, _, isFolder := strings.Cut(entries[0].Name[len(folder):], "/")
		entry, used := object.TreeEntry{Name: name, Mode: entries[0].Mode, Hash: entries[0].Hash}, 1
		if isFolder {
			for used < len(entries) && strings.HasPrefix(entries[used].Name, folder+name+"/") {
				used++
			}
			hash, err := r.writeTree(entries[:used], folder+name+"/")
			if err != nil {
				return plumbing.ZeroHash, err
			}
			entry.Mode, entry.Hash = filemode.Dir, hash
		}
		tree.Entries, entries = append(tree.Entries, entry), entries[used:]
	}
	return r.store(tree)
}

func (r *Repository) store(o object.Object) (plumbing.Hash, error) {
	encoded := &plumbing.MemoryObject{}
	if err := o.Encode(encoded); err != nil {
		return plumbing.ZeroHash, err
	}
	if r.git.Storer.HasEncodedObject(encoded.Hash()) == nil {
		return encoded.Hash(), nil
	}
	return r.git.Storer.SetEncodedObject(encoded)
}
