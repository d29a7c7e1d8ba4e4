package endtoend

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// unpackState unpacks a simulated source, hub, and the folder, state, that `run --source file://hub` made of it in a format.
// These files never change. A new format gets one more, made from the same source.
func unpackState(t *testing.T, format int) *world {
	t.Helper()
	dir := t.TempDir()
	w := &world{t: t, source: filepath.Join(dir, "hub"), state: filepath.Join(dir, "state"), operator: config.Default()}
	w.now = time.Date(2040, time.January, 1, 0, 0, 0, 0, time.UTC)
	file, err := os.Open(fmt.Sprintf("testdata/state-format-%d.tar.gz", format))
	w.must(err)
	defer file.Close()
	unpacker, err := gzip.NewReader(file)
	w.must(err)
	for archive := tar.NewReader(unpacker); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return w
		}
		if w.must(err); header.Typeflag == tar.TypeReg {
			content, err := io.ReadAll(archive)
			w.must(errors.Join(err, atomicfile.Writer{Unsynced: true}.Write(filepath.Join(dir, header.Name), content)))
		}
	}
}

func TestTheStatesOfAllReleasesOpenAndKeepWhatTheyPublished(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		format  int
		without string
	}{{1, ""}, {3, ""}, {3, "hub.db"}, {3, "journal"}, {store.Format, ""}, {store.Format, "hub.db"}, {store.Format, "journal"}} {
		w := unpackState(t, c.format)
		const arrivals = "SELECT path, arrived, blob FROM versions ORDER BY id"
		arrived, published := hubtest.Query(t, w.state, arrivals), hubtest.Record(t, w.state)
		if c.without != "" {
			w.must(os.Remove(w.inState(c.without)))
		}
		w.start()
		if result, err := w.daemon.Snapshot().Result(calendar.New(2022, time.January, 15)); hub.NowcastIn(result, "ensemble-median").Blob == "" || err != nil {
			t.Errorf("%+v: the last cycle is not shown", c)
		}
		w.daemon.Verify()
		if summary := w.cycle(); summary.Arrivals > 0 || summary.RecordFailure != nil || (len(summary.Repairs) > 0) != (c.without == "hub.db") {
			t.Errorf("%+v: %+v", c, summary)
		}
		w.expect("/submissions", "3 files counted", "15 Jan 2022, 10:00 CET")
		w.must(w.daemon.Close())
		record := hubtest.Record(t, w.state)
		maps.DeleteFunc(record, func(path, _ string) bool { return published[path] == "" })
		if diff := cmp.Diff(arrived, hubtest.Query(t, w.state, arrivals)) + cmp.Diff(published, record); diff != "" {
			t.Errorf("%+v: %s", c, diff)
		}
	}
}
