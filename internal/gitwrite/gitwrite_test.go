package gitwrite

import (
	"errors"
	"os/exec"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

func TestGitItselfFindsTheRepositorySoundAndClean(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		sharedtest.Missing(t, "git")
	}
	dir := t.TempDir()
	git := func(want string, args ...string) {
		t.Helper()
		if output, err := exec.CommandContext(t.Context(), "git", append([]string{"-C", dir}, args...)...).CombinedOutput(); err != nil || string(output) != want {
			t.Errorf("git %v: %v\n%s", args, err, output)
		}
	}
	// Git sorts a folder as if its name ended in a slash, and pads an entry of the index to eight bytes.
	for _, path := range []string{"a.b", "a/b", "a0", "a-c/d/eeee", "gone"} {
		r, err := Open(dir)
		if err = errors.Join(err, r.Mend(true), r.Write(path, []byte(path)), r.Remove("gone"), r.Commit("Add", time.Now())); err != nil {
			t.Fatal(err)
		}
		git("", "status", "--porcelain")
		git("", "gc", "--quiet")
	}
	git("", "fsck", "--strict", "--no-dangling")
	git("a-c/d/eeee\na.b\na/b\na0\n", "ls-tree", "-r", "--name-only", "HEAD")
	git("4\n", "rev-list", "--count", "HEAD")
}

func TestNothingIsWrittenOutsideTheWorkTree(t *testing.T) {
	r, err := Open(t.TempDir() + "/inner")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{"../x", "a/../../x", ".git/config", "a/.GIT/x", ""} {
		if r.Write(path, nil) == nil || r.Remove(path) == nil {
			t.Errorf("%q was accepted", path)
		}
	}
}
