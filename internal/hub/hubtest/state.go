package hubtest

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing/object"
	_ "modernc.org/sqlite" // the driver
)

var times = regexp.MustCompile(`"(computed|arrived)": ?"[^"]*"`)

// Record returns the files of the record's last commit without their times, as go-git reads them. It fails the test if the
// work tree differs from that commit.
func Record(t testing.TB, state string) map[string]string {
	t.Helper()
	repository, err := git.PlainOpen(filepath.Join(state, "record"))
	must(t, err)
	head, err := repository.Head()
	must(t, err)
	commit, err := repository.CommitObject(head.Hash())
	must(t, err)
	all, err := commit.Files()
	must(t, err)
	files := map[string]string{}
	must(t, all.ForEach(func(file *object.File) error {
		content, err := file.Contents()
		files[file.Name] = times.ReplaceAllString(content, "")
		return err
	}))
	tree, err := repository.Worktree()
	must(t, err)
	if status, err := tree.Status(); err != nil || !status.IsClean() {
		t.Fatalf("the record's work tree differs from its commit: %v %v", status, err)
	}
	return files
}

// Query returns the rows of queries as lines. It reads a copy of the database, so that it mends nothing for the hub.
func Query(t testing.TB, state string, queries ...string) (lines []string) {
	t.Helper()
	dir := t.TempDir()
	defer os.RemoveAll(dir) //nolint:errcheck // the test removes it at the latest
	for _, name := range []string{"hub.db", "hub.db-wal"} {
		if content, err := os.ReadFile(filepath.Join(state, name)); err == nil {
			must(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
		}
	}
	db, err := sql.Open("sqlite", filepath.Join(dir, "hub.db"))
	must(t, err)
	defer db.Close()
	for _, query := range queries {
		rows, err := db.QueryContext(t.Context(), query)
		if err != nil && strings.Contains(err.Error(), "no such table") {
			continue // nothing has been saved
		}
		must(t, err)
		columns, _ := rows.Columns()
		for rows.Next() {
			values, targets := make([]any, len(columns)), make([]any, len(columns))
			for i := range values {
				targets[i] = &values[i]
			}
			must(t, rows.Scan(targets...))
			lines = append(lines, strings.TrimSpace(fmt.Sprintln(values...)))
		}
		must(t, rows.Err())
	}
	return lines
}

// Results returns all submissions, verdicts, outputs and packs in the database, without the times.
func Results(t testing.TB, state string) string {
	t.Helper()
	return times.ReplaceAllString(strings.Join(Query(t, state,
		"SELECT path, stamp, source_commit, blob FROM versions ORDER BY id",
		"SELECT round, closed, value ->> 'path', value ->> 'status' FROM rounds, json_each(verdicts) ORDER BY 1, key",
		"SELECT manifest FROM outputs ORDER BY round, model",
		"SELECT * FROM packs ORDER BY 1, 2"), "\n"), "")
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
