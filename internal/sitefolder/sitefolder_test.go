package sitefolder

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOnlyItsOwnFilesAreRemovedAndOnlyAfterSuccess(t *testing.T) {
	dir := t.TempDir()
	fill := func(failure error, names ...string) {
		t.Helper()
		folder, err := Open(dir)
		if err != nil {
			t.Fatal(err)
		}
		_, err = folder.Fill(func(write func(string, []byte) error) (err error) {
			for _, name := range names {
				err = errors.Join(err, write(name, []byte(name)))
			}
			return errors.Join(err, failure)
		})
		if !errors.Is(err, failure) {
			t.Fatal(err)
		}
	}
	has := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	fill(nil, "index.html", "old/page.html")
	if err := os.WriteFile(filepath.Join(dir, "CNAME"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if fill(errors.New("interrupted"), "index.html"); !has("old/page.html") {
		t.Error("a failed run removed a file")
	}
	if fill(nil, "index.html"); has("old") || !has("CNAME") || !has("index.html") {
		t.Error("the wrong files are left")
	}
	if err := os.Remove(filepath.Join(dir, listName)); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), "holds CNAME, and is not an earlier export") {
		t.Errorf("got %v", err)
	}
}
