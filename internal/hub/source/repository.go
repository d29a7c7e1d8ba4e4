package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/cache"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/object"
	"github.com/go-git/go-git/v5/storage/filesystem"
)

// These mark the stamps of entries that only point elsewhere.
const (
	linkStamp      = "link:"
	submoduleStamp = "submodule:"
)

// history reads a repository. go-git's storage is not safe for concurrent reads.
type history struct {
	dir     string
	mutex   sync.Mutex
	storage *filesystem.Storage
	tip     *object.Commit
	bounds  Bounds
	seen    int // entries, in the comparison that is under way
	damage  atomic.Pointer[error]
}

func (b Bounds) openRepository(dir, branch string) (*Tree, error) {
	repository, err := git.PlainOpenWithOptions(dir, &git.PlainOpenOptions{EnableDotGitCommonDir: true})
	if err != nil {
		return nil, fmt.Errorf("the repository %s cannot be opened: %w", dir, err)
	}
	name := plumbing.HEAD
	if branch != "" {
		name = plumbing.NewBranchReferenceName(branch)
	}
	reference, err := repository.Reference(name, true)
	if plumbing.IsHash(branch) {
		if _, err = repository.CommitObject(plumbing.NewHash(branch)); err != nil {
			return nil, fmt.Errorf("the repository %s has no commit %s; fetch its whole history", dir, branch)
		}
		reference = plumbing.NewHashReference(name, plumbing.NewHash(branch))
	}
	opened, isOnDisk := repository.Storer.(*filesystem.Storage)
	if err != nil || !isOnDisk {
		return nil, fmt.Errorf("the repository %s has no commit on %s; commit the hub's files, or set git.branch", dir, name.Short())
	}
	h := &history{dir: dir, bounds: b, storage: filesystem.NewStorageWithOptions(opened.Filesystem(), cache.NewObjectLRU(32*cache.MiByte),
		filesystem.Options{KeepDescriptors: true, LargeObjectThreshold: 32 << 20})}
	tree := &Tree{Commit: reference.Hash().String(), read: h.read, history: h, closer: h.storage}
	err = h.guard(func() (err error) {
		h.tip, err = object.GetCommit(h.storage, reference.Hash())
		return err
	})
	if err != nil {
		return nil, errors.Join(fmt.Errorf("the repository %s cannot be read: %w", dir, err), tree.Close())
	}
	return tree, nil
}

// changes walks first parents and compares tree hashes. go-git's log by path is wrong across merges, and far slower.
func (h *history) changes(since string, wanted func(string) bool) (changes []Change, followsOn bool, err error) {
	for commit := h.tip; commit != nil; {
		if followsOn = commit.Hash.String() == since; followsOn {
			break
		}
		change := Change{Commit: commit.Hash.String(), Time: commit.Committer.When}
		var parent *object.Commit
		var before plumbing.Hash
		if len(commit.ParentHashes) > 0 {
			switch parent, err = object.GetCommit(h.storage, commit.ParentHashes[0]); {
			case errors.Is(err, plumbing.ErrObjectNotFound):
				change = Change{Commit: change.Commit}
			case err != nil:
				return nil, false, err
			default:
				before = parent.TreeHash
			}
		}
		h.seen = 0
		err = h.diff("", before, commit.TreeHash, func(file File) {
			if change.File = file; wanted(file.Path) {
				changes = append(changes, change)
			}
		})
		if err != nil {
			return nil, false, err
		}
		commit = parent
	}
	slices.Reverse(changes)
	return changes, followsOn, nil
}

// diff visits the files that differ between two trees, either of which may be zero. Deleted files have no stamp.
func (h *history) diff(folder string, before, after plumbing.Hash, visit func(File)) error {
	if before == after {
		return nil
	}
	old, err := h.entries(before)
	if err != nil {
		return err
	}
	current, err := h.entries(after)
	if err != nil {
		return err
	}
	was := make(map[string]object.TreeEntry, len(old))
	for _, entry := range old {
		was[entry.Name] = entry
	}
	for _, entry := range current {
		if err := h.diffEntry(folder, entry.Name, was[entry.Name], entry, visit); err != nil {
			return err
		}
		delete(was, entry.Name)
	}
	for _, entry := range old {
		if _, gone := was[entry.Name]; gone {
			if err := h.diffEntry(folder, entry.Name, entry, object.TreeEntry{}, visit); err != nil {
				return err
			}
		}
	}
	return nil
}

func (h *history) diffEntry(folder, name string, before, after object.TreeEntry, visit func(File)) error {
	if before == after {
		return nil
	}
	// A few small trees that name each other many times can stand for billions of files.
	h.seen++
	if err := h.bounds.checkCount(h.seen); err != nil || !isPlainName(name) || len(folder)+len(name) > longestPath {
		return err
	}
	if stamp := stampOf(after); stamp != stampOf(before) {
		visit(File{folder + name, stamp})
	}
	return h.diff(folder+name+"/", subtree(before), subtree(after), visit)
}

// isPlainName leaves out what is hidden, and the names that would be taken for paths, which only a hand-made tree can have.
func isPlainName(name string) bool {
	return name != "" && name[0] != '.' && !strings.Contains(name, "/")
}

func (h *history) entries(hash plumbing.Hash) ([]object.TreeEntry, error) {
	if hash.IsZero() {
		return nil, nil
	}
	tree, err := object.GetTree(h.storage, hash)
	if err != nil {
		return nil, err
	}
	return tree.Entries, nil
}

func stampOf(entry object.TreeEntry) string {
	switch {
	case entry.Mode == filemode.Symlink:
		return linkStamp + entry.Hash.String()
	case entry.Mode == filemode.Submodule:
		return submoduleStamp + entry.Hash.String()
	case entry.Mode.IsFile():
		return entry.Hash.String()
	}
	return ""
}

func subtree(entry object.TreeEntry) plumbing.Hash {
	if entry.Mode != filemode.Dir {
		return plumbing.ZeroHash
	}
	return entry.Hash
}
