package endtoend

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/sync/errgroup"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
)

func (w *world) backup() string {
	w.t.Helper()
	file := filepath.Join(w.t.TempDir(), "hub.tar.gz")
	if lost, err := hub.Backup(w.t.Context(), w.state, file); err != nil || len(lost) > 0 {
		w.t.Fatal(lost, err)
	}
	return file
}

func TestABackupIsRestoredIntoARunningHubAndIntoANewFolder(t *testing.T) {
	w := newSeasonedWorld(t)
	want, file := w.everything(), w.backup()
	if _, err := hub.Restore(t.Context(), file, w.state, false); err == nil || !strings.Contains(err.Error(), "add --replace") {
		t.Errorf("got %v", err)
	}
	w.execute("DELETE FROM versions WHERE path LIKE '%team-c%'")
	ctx, stop := context.WithCancel(t.Context())
	var restoring errgroup.Group
	var cycles int
	w.must(w.daemon.Run(ctx, func(_ hub.Summary, err error) {
		w.must(err)
		if cycles++; cycles > 1 {
			stop()
			return
		}
		w.must(os.RemoveAll(w.inState("files")))
		restoring.Go(func() error {
			_, err := hub.Restore(t.Context(), file, w.state, true)
			return err
		})
	}))
	stop()
	w.must(restoring.Wait())
	w.expect(thatDay+"&model=team-c", "About 111 cases")
	if kept, _ := filepath.Glob(w.inState("replaced-*/hub.db")); len(kept) != 1 || !cmp.Equal(want, w.everything()) {
		t.Errorf("kept %v; %s", kept, cmp.Diff(want, w.everything()))
	}

	w.state = filepath.Join(t.TempDir(), "new")
	_, err := hub.Restore(t.Context(), file, w.state, false)
	w.must(err)
	w.restart()
	w.expect(thatDay+"&model=team-c", "About 111 cases")
	if summary := w.cycle(); summary.Rounds+summary.Arrivals+len(summary.Repairs) > 0 || !cmp.Equal(want, w.everything()) {
		t.Errorf("%+v; %s", summary, cmp.Diff(want, w.everything()))
	}
}

func TestBackupsTakenDuringCyclesHoldWholeCycles(t *testing.T) {
	w := newQuickWorld(t)
	w.submitThree()
	w.cycle()
	whole := map[string]bool{hubtest.Results(t, w.state): true}
	var files []string
	for median := range 5 {
		w.push(pathOf("team-b"), nowcastAround(105+median))
		var cycling errgroup.Group
		cycling.Go(func() error {
			_, err := w.daemon.Cycle(t.Context(), 0)
			return err
		})
		files = append(files, w.backup(), w.backup())
		w.must(cycling.Wait())
		whole[hubtest.Results(t, w.state)] = true
	}
	for _, file := range files {
		state := t.TempDir()
		if _, err := hub.Restore(t.Context(), file, state, false); err != nil || !whole[hubtest.Results(t, state)] {
			t.Errorf("the backup is of no whole cycle: %v", err)
		}
	}
}

func TestADamagedBackupChangesNothing(t *testing.T) {
	w := newQuickWorld(t)
	w.cycle()
	sound, err := os.ReadFile(w.backup())
	w.must(err)
	var escaping bytes.Buffer
	packer := gzip.NewWriter(&escaping)
	archive := tar.NewWriter(packer)
	w.must(errors.Join(archive.WriteHeader(&tar.Header{Name: "../outside"}), archive.Close(), packer.Close()))
	for _, content := range [][]byte{nil, garbage(sound), halved(sound), sound[:len(sound)-4], flipped(slices.Clone(sound)), escaping.Bytes()} {
		file, state := filepath.Join(t.TempDir(), "bad"), t.TempDir()
		w.must(os.WriteFile(file, content, 0o600))
		_, err := hub.Restore(t.Context(), file, state, true)
		if left, _ := os.ReadDir(state); err == nil || !strings.Contains(err.Error(), "nothing was changed") || len(left) > 0 {
			t.Errorf("got %v, and it left %v", err, left)
		}
	}
}
