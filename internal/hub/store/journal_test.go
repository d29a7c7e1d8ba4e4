package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, dir string) *Store {
	t.Helper()
	s, err := Open(t.Context(), dir, func(string) {})
	must(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func arrival(path string, at time.Time) Cycle {
	return Cycle{Status: Status{Source: "hub"}, Arrivals: []round.Version{{File: source.File{Path: path, Stamp: "007"}, Arrived: at}}}
}

func TestOddTextAndDeletionsSurviveTheDatabase(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := open(t, dir)
	first, second := arrival("a\tb\n\"\xff\\ü", time.Unix(1643670000, 0).UTC()), arrival("NULL", time.Time{})
	first.Documents, second.DroppedDocuments = []Document{{Name: "dropped"}, {Name: "report", Final: true}}, []string{"dropped"}
	must(t, errors.Join(s.Save(t.Context(), first), s.Save(t.Context(), second), s.Close(), os.Remove(filepath.Join(dir, DatabaseName))))
	s = open(t, dir)
	versions, err := s.Versions(t.Context())
	must(t, err)
	documents, err := s.Documents(t.Context())
	must(t, err)
	if diff := cmp.Diff(append(first.Arrivals, second.Arrivals...), versions) + cmp.Diff(first.Documents[1:], documents); diff != "" {
		t.Error(diff)
	}
}

func TestAJournalCutAtAnyByteHoldsWholeCycles(t *testing.T) {
	t.Parallel()
	s := open(t, t.TempDir())
	for i := range 3 {
		must(t, s.Save(t.Context(), arrival(fmt.Sprint(i), time.Time{})))
	}
	text, err := os.ReadFile(s.journal.path)
	must(t, err)
	for size := len(text); size > len(journalHeader); size-- {
		must(t, os.Truncate(s.journal.path, int64(size)))
		file, err := readJournal(s.journal.path)
		if n := file.rows.serial(); err != nil || len(file.rows) != n+min(n, 1) || (n == 3) != (size == len(text)) {
			t.Fatalf("cut to %d bytes: %v, %v", size, file.rows, err)
		}
	}
}

func TestTheJournalDoesNotGrowWithIdleCycles(t *testing.T) {
	t.Parallel()
	s := open(t, t.TempDir())
	must(t, s.Save(t.Context(), arrival("kept", time.Time{})))
	for range 40 {
		must(t, s.Save(t.Context(), Cycle{Status: Status{Problems: []string{strings.Repeat("x", 100_000)}}}))
	}
	if file, err := readJournal(s.journal.path); err != nil || file.size > 1500_000 || len(file.rows) != 2 || file.rows.serial() != 41 {
		t.Errorf("%d bytes, %d rows, %v", file.size, len(file.rows), err)
	}
}

func TestADatabaseThatCannotGrowSavesNothing(t *testing.T) {
	t.Parallel()
	s := open(t, t.TempDir())
	_, err := s.writer.ExecContext(t.Context(), "PRAGMA max_page_count = 1")
	must(t, err)
	if err := s.Save(t.Context(), arrival(strings.Repeat("x", 100_000), time.Time{})); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
	if status, err := s.Status(t.Context()); err != nil || status.Source != "" {
		t.Errorf("got %+v, %v", status, err)
	}
}
