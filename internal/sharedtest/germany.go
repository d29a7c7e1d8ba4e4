package sharedtest

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

var german struct {
	once sync.Once
	dir  string
	err  error
}

// Tool returns the command that runs a script of shared/tools.
func Tool(ctx context.Context, t testing.TB, name string, args ...string) *exec.Cmd {
	t.Helper()
	script := Path(t, filepath.Join("..", "tools", name))
	for _, program := range []string{"python3", "git"} {
		if _, err := exec.LookPath(program); err != nil {
			Missing(t, program+", which "+name+" needs")
		}
	}
	return exec.CommandContext(ctx, "python3", append([]string{script}, args...)...)
}

// GermanHub returns the real German hub as a repository and as a plain folder. It is unpacked once; tests must not change
// it, and their TestMain must call [CleanUp]. With -short, the test is skipped.
func GermanHub(t testing.TB) (repository, folder string) {
	t.Helper()
	if testing.Short() {
		t.Skip("unpacking the German hub is not short")
	}
	unpack := Tool(context.Background(), t, "germany-hub", "--git")
	german.once.Do(func() {
		//nolint:usetesting // the folder outlives the test that unpacks it
		if german.dir, german.err = os.MkdirTemp("", "german-hub"); german.err != nil {
			return
		}
		unpack.Args, unpack.Stderr = append(unpack.Args, filepath.Join(german.dir, "repository")), os.Stderr
		if german.err = unpack.Run(); german.err == nil {
			german.err = linkFiles(filepath.Join(german.dir, "repository"), filepath.Join(german.dir, "folder"))
		}
	})
	if german.err != nil {
		t.Fatal(german.err)
	}
	return filepath.Join(german.dir, "repository"), filepath.Join(german.dir, "folder")
}

// linkFiles makes a folder of hard links to the files of another, without its .git.
func linkFiles(from, to string) error {
	return filepath.WalkDir(from, func(path string, entry os.DirEntry, err error) error {
		switch target := to + path[len(from):]; {
		case err != nil:
			return err
		case entry.Name() == ".git":
			return filepath.SkipDir
		case entry.IsDir():
			return os.MkdirAll(target, 0o755)
		default:
			return os.Link(path, target)
		}
	})
}

// CleanUp removes the unpacked German hub.
func CleanUp() { _ = os.RemoveAll(german.dir) }
