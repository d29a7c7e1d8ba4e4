//go:build unix

package source

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/filemode"
	"github.com/go-git/go-git/v5/plumbing/object"

	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

// handMade writes objects that git would refuse to make.
type handMade struct {
	t   *testing.T
	dir string
	*git.Repository
}

func newHandMade(t *testing.T) handMade {
	t.Helper()
	dir := t.TempDir()
	repository, err := git.PlainInit(dir, true)
	must(t, err)
	return handMade{t, dir, repository}
}

func (h handMade) put(kind plumbing.ObjectType, content string) plumbing.Hash {
	var encoded plumbing.MemoryObject
	encoded.SetType(kind)
	_, _ = encoded.Write([]byte(content))
	hash, err := h.Storer.SetEncodedObject(&encoded)
	must(h.t, err)
	return hash
}

func (h handMade) tree(entries ...object.TreeEntry) plumbing.Hash {
	var content strings.Builder
	for _, entry := range entries {
		fmt.Fprintf(&content, "%o %s\x00%s", uint32(entry.Mode), entry.Name, entry.Hash[:])
	}
	return h.put(plumbing.TreeObject, content.String())
}

func (h handMade) commit(tree plumbing.Hash) {
	commit := h.put(plumbing.CommitObject, "tree "+tree.String()+"\nauthor a <a> 0 +0000\ncommitter a <a> 0 +0000\n\n")
	must(h.t, h.Storer.SetReference(plumbing.NewHashReference(plumbing.Master, commit)))
}

func entry(name string, mode filemode.FileMode, hash plumbing.Hash) object.TreeEntry {
	return object.TreeEntry{Name: name, Mode: mode, Hash: hash}
}

func readFirst(b Bounds, dir string) func() error {
	return func() error {
		tree, err := b.Open(dir, "")
		if err != nil {
			return err
		}
		defer tree.Close()
		_, err = tree.Read(tree.Files[0])
		return errors.Join(err, tree.Damage())
	}
}

func TestWhatIsPastABoundIsRefusedCheaply(t *testing.T) {
	folder := t.TempDir()
	huge := filepath.Join(folder, "huge.csv")
	must(t, errors.Join(os.WriteFile(huge, nil, 0o600), os.Truncate(huge, 10<<30), os.Mkdir(filepath.Join(folder, "more"), 0o700)))
	sharedtest.RefusedCheaply(t, "more than 256 MiB; gzip or split it, or raise limits.file_mib", readFirst(Bounds{}, folder))
	sharedtest.RefusedCheaply(t, "raise limits.files", readFirst(Bounds{Files: 1}, folder))

	h := newHandMade(t)
	h.commit(h.tree(entry("x", filemode.Regular, h.put(plumbing.BlobObject, strings.Repeat("0", 1<<20+1)))))
	sharedtest.RefusedCheaply(t, "more than 1 MiB", readFirst(Bounds{FileMiB: 1}, h.dir))
	must(t, readFirst(Bounds{FileMiB: 2}, h.dir)())

	// Ten trees of a hundred entries stand for 10^20 files.
	inner, mode := h.put(plumbing.BlobObject, "x"), filemode.Regular
	for range 10 {
		var entries []object.TreeEntry
		for i := range 100 {
			entries = append(entries, entry(fmt.Sprint(100+i), mode, inner))
		}
		inner, mode = h.tree(entries...), filemode.Dir
	}
	h.commit(inner)
	sharedtest.RefusedCheaply(t, "more than 100,000 files and folders", readFirst(Bounds{Files: 100_000}, h.dir))
}

func TestOddEntriesLeadNowhere(t *testing.T) {
	h := newHandMade(t)
	blob := h.put(plumbing.BlobObject, "x")
	inner := h.tree(entry("x", filemode.Regular, blob))
	h.commit(h.tree(entry("..", filemode.Dir, inner), entry(".git", filemode.Dir, inner), entry("/root", filemode.Regular, blob),
		entry("a/../../x", filemode.Regular, blob), entry("module", filemode.Submodule, blob), entry(strings.Repeat("n", 5000), filemode.Dir, inner)))
	tree, err := Bounds{}.Open(h.dir, "")
	must(t, err)
	defer tree.Close()
	if _, err := tree.Read(tree.Files[0]); len(tree.Files) != 1 || !strings.Contains(fmt.Sprint(err), "this is a submodule") {
		t.Errorf("files %.200v, error %v", tree.Files, err)
	}

	folder := t.TempDir()
	must(t, syscall.Mkfifo(filepath.Join(folder, "pipe.csv"), 0o600))
	if err := readFirst(Bounds{}, folder)(); !errors.As(err, new(*UnreadableError)) {
		t.Errorf("a pipe: %v", err)
	}
}

func TestAnObjectWithOtherContentIsDamage(t *testing.T) {
	h := newHandMade(t)
	loose := func(hash plumbing.Hash) string {
		return filepath.Join(h.dir, "objects", hash.String()[:2], hash.String()[2:])
	}
	blob := h.put(plumbing.BlobObject, "100")
	h.commit(h.tree(entry("x", filemode.Regular, blob)))
	must(t, os.Rename(loose(h.put(plumbing.BlobObject, "900")), loose(blob)))
	if err := readFirst(Bounds{}, h.dir)(); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
}

func TestAMirrorKeepsFewPacks(t *testing.T) {
	w, mirror := newWorkTree(t), filepath.Join(t.TempDir(), "mirror")
	w.commit(1, "x", "one")
	url := hubtest.Serve(t, filepath.Join(w.dir, ".git")).URL
	_, err := fetchFile(t, url, Git{}, mirror)
	must(t, err)
	for i := range mostPacks {
		must(t, os.WriteFile(filepath.Join(mirror, "objects", "pack", fmt.Sprintf("pack-%040d.pack", i+1)), nil, 0o600))
	}
	w.commit(2, "x", "two")
	got, err := fetchFile(t, url, Git{}, mirror)
	if packs, _ := filepath.Glob(filepath.Join(mirror, "objects", "pack", "*.pack")); got != "two" || len(packs) != 1 {
		t.Errorf("got %q, %v, with %d packs", got, err, len(packs))
	}
}
