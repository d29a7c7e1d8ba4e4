package source

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/object"
	"github.com/google/go-cmp/cmp"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A workTree makes commits with go-git's own worktree, independently of the code under test.
type workTree struct {
	t   *testing.T
	dir string
	*git.Worktree
}

func newWorkTree(t *testing.T) workTree {
	t.Helper()
	dir := t.TempDir()
	repository, err := git.PlainInit(dir, false)
	must(t, err)
	tree, err := repository.Worktree()
	must(t, err)
	return workTree{t, dir, tree}
}

// commit writes a file, or deletes it if the content is empty.
func (w workTree) commit(hour int, path, content string, parents ...plumbing.Hash) plumbing.Hash {
	w.t.Helper()
	if file := filepath.Join(w.dir, path); content == "" {
		must(w.t, os.Remove(file))
	} else {
		must(w.t, errors.Join(os.MkdirAll(filepath.Dir(file), 0o755), os.WriteFile(file, []byte(content), 0o600)))
	}
	signature := &object.Signature{Name: "test", When: time.Date(2022, 1, 1, hour, 0, 0, 0, time.UTC)}
	_, err := w.Add(path)
	must(w.t, err)
	hash, err := w.Commit("test", &git.CommitOptions{Author: signature, Parents: parents, AllowEmptyCommits: true})
	must(w.t, err)
	return hash
}

func TestAMergedFileArrivesWithItsMerge(t *testing.T) {
	w := newWorkTree(t)
	base := w.commit(1, "a/x", "one")
	branch := w.commit(2, "a/y", "from the branch")
	w.commit(9, "a/y", "from the branch", base, branch)
	w.commit(10, "a/x", "")
	tree, err := listed(Bounds{}.Fetch(t.Context(), "file://"+w.dir, Git{}, ""))
	must(t, err)
	defer tree.Close()
	for since, want := range map[string]string{
		"":              "01 a/x one|09 a/y from the branch|10 a/x |",
		base.String():   "follows 09 a/y from the branch|10 a/x |",
		branch.String(): "01 a/x one|09 a/y from the branch|10 a/x |",
	} {
		changes, followsOn, err := tree.Changes(since, func(string) bool { return true })
		must(t, err)
		got := map[bool]string{true: "follows "}[followsOn]
		for _, change := range changes {
			content, _ := tree.Read(change.File)
			got += change.Time.UTC().Format("15 ") + change.Path + " " + string(content) + "|"
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
}

func TestLinksLeadNowhereOutsideTheSource(t *testing.T) {
	outside := filepath.Join(t.TempDir(), "private")
	must(t, os.WriteFile(outside, []byte("private"), 0o600))
	w := newWorkTree(t)
	must(t, os.Symlink(outside, filepath.Join(w.dir, "link")))
	_, err := w.Add("link")
	must(t, err)
	w.commit(1, "x", "one")
	for _, open := range []func(string) (*Tree, error){OpenFolder, func(dir string) (*Tree, error) { return Bounds{}.Open(dir, "") }} {
		tree, err := open(w.dir)
		must(t, err)
		file, _ := tree.Find("link")
		if content, err := tree.Read(file); !errors.As(err, new(*UnreadableError)) || len(tree.Files) != 2 {
			t.Errorf("read %q, %v; files %v", content, err, tree.Files)
		}
		must(t, tree.Close())
	}
}

func TestRedact(t *testing.T) {
	for _, text := range []string{"https://secret@example.org/x", `get "https://me:se@secret@example.org/x"`, "ssh://git:secret@example.org/x"} {
		if got := Redact(text); strings.Contains(got, "secret") || !strings.Contains(got, "example.org/x") {
			t.Errorf("Redact(%s) = %s", text, got)
		}
	}
}
