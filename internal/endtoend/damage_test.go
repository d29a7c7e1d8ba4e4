package endtoend

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

const quickSettings = settings + "models: [{model: chainladder}]\n"

// newQuickWorld runs only one model, and a fast one.
func newQuickWorld(t *testing.T) *world {
	t.Helper()
	w := newWorld(t)
	w.push(config.SettingsFile, quickSettings)
	return w
}

// newSeasonedWorld has a final round that its source no longer explains: a file that claims to be on time was late, the
// rules have changed, and history has been rewritten without one of the members.
func newSeasonedWorld(t *testing.T) *world {
	t.Helper()
	w := newQuickWorld(t)
	w.submitThree()
	w.cycle()
	w.at(day+1, 8)
	w.cycle()
	w.must(os.RemoveAll(filepath.Join(w.source, ".git")))
	var err error
	w.repository, err = gitwrite.Open(w.source)
	w.must(err)
	w.at(day, 7)
	w.push(config.SettingsFile, quickSettings+"deadline: {days_after: 5}\nensemble: {minimum: 2}\n")
	w.push(pathOf("team-a"), nowcastAround(100))
	w.push(pathOf("team-b"), nowcastAround(104))
	w.push(pathOf("backdater"), nowcastAround(300))
	w.at(day+2, 8)
	w.report(day+2, "north", "south")
	w.cycle()
	return w
}

// everything is what must outlive any damage.
func (w *world) everything() []string {
	w.t.Helper()
	all := hubtest.Query(w.t, w.state, "SELECT * FROM versions", "SELECT * FROM registrations", "SELECT manifest FROM documents ORDER BY name")
	return append(all, hubtest.Results(w.t, w.state), fmt.Sprint(hubtest.Record(w.t, w.state)), w.recorded(manifest))
}

func (w *world) inState(name string) string { return filepath.Join(w.state, filepath.FromSlash(name)) }

// rewrite changes the content of a file, or of all files in a folder.
func (w *world) rewrite(name string, change func([]byte) []byte) {
	w.t.Helper()
	w.must(filepath.WalkDir(w.inState(name), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		return errors.Join(err, os.Chmod(path, 0o600), os.WriteFile(path, change(content), 0o600))
	}))
}

func (w *world) execute(statement string) {
	w.t.Helper()
	db, err := sql.Open("sqlite", w.inState("hub.db"))
	w.must(err)
	_, err = db.ExecContext(w.t.Context(), statement)
	w.must(errors.Join(err, db.Close()))
}

func garbage(content []byte) []byte { return bytes.Repeat([]byte("?"), len(content)) }
func halved(content []byte) []byte  { return content[:len(content)/2] }
func emptied([]byte) []byte         { return nil }

func flipped(content []byte) []byte {
	content[len(content)/2] ^= 0x10
	return content
}

func TestDamageIsNamedAndMendedAndLosesNothing(t *testing.T) {
	w := newSeasonedWorld(t)
	want := w.everything()
	remove := func(name string) func() { return func() { w.must(os.RemoveAll(w.inState(name))) } }
	rewrite := func(name string, change func([]byte) []byte) func() { return func() { w.rewrite(name, change) } }
	ours := func(change func([]byte) []byte) func() {
		return func() {
			for _, hash := range hubtest.Query(t, w.state, "SELECT blob FROM outputs WHERE blob != '' UNION SELECT blob FROM inputs UNION SELECT blob FROM packs UNION SELECT result FROM rounds",
				"SELECT blob FROM versions WHERE path LIKE '%backdater%'") {
				w.rewrite("files/"+hash[:2]+"/"+hash, change)
			}
		}
	}
	for _, c := range []struct {
		name   string
		damage func()
		says   string
	}{
		{"no database", remove("hub.db"), "rebuilt from the journal"},
		{"an empty database", rewrite("hub.db", emptied), "rebuilt from the journal"},
		{"half a database", rewrite("hub.db", halved), "the database is damaged"},
		{"garbage for a database", rewrite("hub.db", garbage), "the database is damaged"},
		{"zeros in the database", rewrite("hub.db", func(b []byte) []byte { clear(b[len(b)/4 : len(b)/2]); return b }), "the database is damaged"},
		{"a changed arrival", func() { w.execute("UPDATE versions SET arrived = arrived - 86400") }, "rows differ from the journal's"},
		{"unreadable verdicts", func() { w.execute("UPDATE rounds SET verdicts = '['") }, "the database is damaged"},
		{"a flipped bit in the journal", rewrite("journal", flipped), "the journal is damaged in line"},
		{"half a journal", rewrite("journal", halved), ""},
		{"no journal", remove("journal"), ""},
		{"no database, after the journal was mended", remove("hub.db"), "rebuilt from the journal"},
		{"flipped bits in stored files", ours(flipped), "all are written again"},
		{"empty stored files", ours(emptied), "all are written again"},
		{"no record", remove("record"), ""},
		{"garbage for the record's objects", rewrite("record/.git/objects", garbage), "the record: the repository is damaged"},
		{"an empty branch in the record", rewrite("record/.git/refs", emptied), "the record: the repository is damaged"},
		{"an edited record", rewrite("record/data-processed", flipped), ""},
	} {
		w.must(w.daemon.Close())
		c.damage()
		w.start()
		w.daemon.Verify()
		said := strings.Join(w.cycle().Repairs, "\n")
		if diff := cmp.Diff(want, w.everything()); diff != "" || !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Fatalf("%s: it said %q, want %q; %s", c.name, said, c.says, diff)
		}
		w.expect(thatDay, "About 104 cases")
	}
}

func TestDamageIsMendedWhileTheDaemonRuns(t *testing.T) {
	w := newSeasonedWorld(t)
	want := w.everything()
	w.execute("DROP TABLE versions")
	w.must(w.daemon.Reload(w.daemon.Config())) // an idle cycle would not read that table
	if repairs := w.cycle().Repairs; len(repairs) != 1 {
		t.Errorf("it said %q", repairs)
	}
	w.must(os.Remove(w.inState("journal")))
	w.cycle()
	w.must(w.daemon.Close())
	w.must(os.Remove(w.inState("hub.db")))
	w.start()
	w.expect(thatDay, "About 104 cases", "database was rebuilt")
	w.cycle()
	if diff := cmp.Diff(want, w.everything()); diff != "" {
		t.Error(diff)
	}
	// Of team-c, whose file the source has lost, there is no other copy.
	w.must(os.RemoveAll(w.inState("files")))
	w.at(day+3, 8)
	w.push(config.SettingsFile, quickSettings)
	w.fails("neither the source nor the record has it; copy it from a backup")
}

func (w *world) fails(want string) {
	w.t.Helper()
	if _, err := w.daemon.Cycle(w.t.Context(), 0); err == nil || !strings.Contains(err.Error(), want) {
		w.t.Errorf("the cycle should fail with %q, not %v", want, err)
	}
}

func TestAStateThatCannotBeUsedIsRefusedAndLeftAlone(t *testing.T) {
	w := newQuickWorld(t)
	w.cycle()
	w.must(w.daemon.Close())
	sound := w.state
	for want, damage := range map[string]func(){
		"its format is version 99":  func() { w.execute("PRAGMA user_version = 99") },
		"its format is version 100": func() { w.rewrite("journal", func([]byte) []byte { return []byte("nowcasthub journal 100\n") }) },
		"the journal cannot stand in for it": func() {
			w.rewrite("hub.db", garbage)
			w.rewrite("journal", garbage)
		},
	} {
		w.state = t.TempDir()
		w.must(os.CopyFS(w.state, os.DirFS(sound)))
		damage()
		contents := func() (all []string) {
			w.rewrite(".", func(content []byte) []byte { all = append(all, string(content)); return content })
			return all
		}
		before := contents()
		if _, err := hub.Open(t.Context(), w.options()); err == nil || !strings.Contains(err.Error(), want) || !slices.Equal(before, contents()) {
			t.Errorf("got %v, want %q and no change", err, want)
		}
	}
	w.state = sound
	w.must(errors.Join(os.Remove(w.inState("hub.db")), os.Remove(w.inState("journal"))))
	if _, err := hub.Open(t.Context(), w.options()); err == nil || !strings.Contains(err.Error(), "has published rounds") {
		t.Errorf("got %v", err)
	}
}

func TestAFullDiskIsNamedAndPasses(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it needs /dev/full")
	}
	w := newQuickWorld(t)
	w.cycle()
	w.submitThree()
	// Where these are written first, there is no room. A failed write removes the link, as if room had been made.
	hash := store.Hash([]byte(nowcastAround(104)))
	for _, name := range []string{"files/" + hash[:2] + "/." + hash + ".tmp", ".journal.tmp", "record/.git/nowcasthub.tmp"} {
		w.must(errors.Join(os.MkdirAll(filepath.Dir(w.inState(name)), 0o755), os.Symlink("/dev/full", w.inState(name))))
	}
	w.must(os.Remove(w.inState("journal")))
	for range 2 {
		w.fails("is full; make room")
		w.expect("/submissions", "0 files counted")
	}
	if err := w.cycle().RecordFailure; err == nil || !strings.Contains(err.Error(), "is full; make room") {
		t.Errorf("got %v", err)
	}
	w.expect("/submissions", "3 files counted")
	if w.cycle(); hubtest.Record(t, w.state)[pathOf("ensemble-median")] == "" || w.daemon.Health().RecordFailures != 0 {
		t.Error("the record has not caught up")
	}
}
