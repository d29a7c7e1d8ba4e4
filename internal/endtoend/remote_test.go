package endtoend

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
)

func newRemoteWorld(t *testing.T) (*world, *hubtest.Host) {
	t.Helper()
	w := newQuickWorld(t)
	host := hubtest.Serve(t, filepath.Join(w.source, ".git"))
	w.operator.Source, w.operator.Git.Branch = host.URL, "main"
	w.restart()
	w.submitThree()
	w.cycle()
	return w, host
}

func TestTheSiteIsStaleWhileTheSourceIsDownSlowOrWithoutItsBranch(t *testing.T) {
	w, host := newRemoteWorld(t)
	branch := filepath.Join(w.source, ".git", "refs", "heads", "main")
	outage := func(want string, set func(on bool)) {
		t.Helper()
		set(true)
		w.restart()
		w.fails(want)
		w.expect("/", "About 104 cases", "stale")
		set(false)
		if summary := w.cycle(); !summary.Recovered || len(summary.Repairs) > 0 {
			t.Errorf("%s: %+v", want, summary)
		}
		w.expect("/", "!stale")
	}
	outage("503", host.Down.Store)
	outage("check git.branch", func(on bool) {
		if on {
			w.must(os.Rename(branch, branch+"-old"))
		} else {
			w.must(os.Rename(branch+"-old", branch))
		}
	})
	outage("raise git.timeout_seconds", func(on bool) {
		host.Hanging.Store(on)
		w.operator.Git.TimeoutSeconds = map[bool]int{true: 1, false: 60}[on]
		if !on {
			w.restart()
		}
	})
}

func TestAHubOutlivesALocalSourceThatHasGone(t *testing.T) {
	w := newQuickWorld(t)
	w.submitThree()
	w.cycle()
	w.must(os.RemoveAll(w.source))
	w.restart()
	w.fails("the source cannot be opened")
	w.expect("/", "About 104 cases", "stale")
}

func TestRetriesBackOffAsFarAsTheSchedule(t *testing.T) {
	w, host := newRemoteWorld(t)
	w.operator.Schedule = "@every 1m"
	w.restart()
	host.Down.Store(true)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var waits []time.Duration
	w.must(w.daemon.Run(ctx, func(_ hub.Summary, err error) {
		waits = append(waits, w.daemon.Health().NextTry.Sub(w.now))
		if host.Down.Store(len(waits) < 7); err == nil {
			stop()
		}
		w.daemon.Trigger()
	}))
	if got, want := fmt.Sprint(waits), "[2s 4s 8s 16s 32s 1m0s 1m0s 1m0s]"; got != want || w.daemon.Health().Stale {
		t.Errorf("it waited %s, want %s", got, want)
	}
	if w.now = w.now.Add(17 * time.Minute); !w.daemon.Health().Stale {
		t.Error("a hub whose cycle is long overdue should be stale")
	}
}

func TestADamagedMirrorIsFetchedAnew(t *testing.T) {
	w, _ := newRemoteWorld(t)
	for i, damage := range []func(){
		func() { w.rewrite("mirror", garbage) },
		func() { w.rewrite("mirror/objects", halved) },
		func() { w.rewrite("mirror/refs", emptied) },
		func() { w.must(os.RemoveAll(w.inState("mirror/objects"))) },
		func() { w.must(os.Remove(w.inState("mirror/HEAD"))) },
	} {
		damage()
		w.push(pathOf(fmt.Sprint("new-", i)), nowcastAround(104))
		// A fetch may also mend the mirror unasked.
		if summary := w.cycle(); summary.Arrivals != 1 || i < 2 && !strings.Contains(fmt.Sprint(summary.Repairs), "the mirror was dropped") {
			t.Errorf("damage %d: %+v", i, summary)
		}
	}
	w.expect("/submissions", "8 files counted")
}

func TestMissedRoundsAreCaughtUpAndMarkedLate(t *testing.T) {
	w := newQuickWorld(t)
	w.cycle()
	w.at(day+3, 6)
	w.report(day+3, "north", "south")
	w.restart()
	w.cycle()
	for date, late := range map[calendar.Date]bool{day: false, day + 1: true, day + 2: true, day + 3: false} {
		if got := w.recorded("manifests/chainladder/" + date.String() + ".json"); !strings.Contains(got, fmt.Sprint(`"computed_after_deadline": `, late)) {
			t.Errorf("%s: %s", date, got)
		}
	}
	w.expect("/?date=2022-02-02", "Computed after the round's deadline")
}

func TestTheRecordIsPushedAndAFailedPushIsRepeated(t *testing.T) {
	w := newQuickWorld(t)
	remotes := []string{t.TempDir(), t.TempDir()}
	for _, dir := range remotes {
		_, err := git.PlainInit(dir, true)
		w.must(err)
	}
	head := func(dir string) plumbing.Hash {
		repository, err := git.PlainOpen(dir)
		w.must(err)
		branch, err := repository.Reference(plumbing.Main, true)
		w.must(err)
		commit, err := repository.CommitObject(branch.Hash())
		w.must(err)
		_, err = commit.File(pathOf("chainladder"))
		w.must(err)
		return commit.Hash
	}
	host := hubtest.Serve(t, remotes[0])
	w.operator.Record.Remote = strings.Replace(host.URL, "//", "//hub:the-password@", 1)
	w.restart()
	host.Down.Store(true)
	if summary := w.cycle(); !summary.FailsAnew || !strings.Contains(fmt.Sprint(summary.RecordFailure), "cannot be pushed to") ||
		strings.Contains(fmt.Sprint(w.daemon.Health()), "the-password") || w.daemon.Health().Stale {
		t.Errorf("%+v", w.daemon.Health())
	}
	host.Down.Store(false)
	for _, change := range []func(){func() {}, w.submitThree} {
		change()
		if w.must(w.cycle().RecordFailure); head(remotes[0]) != head(w.inState("record")) {
			t.Error("the remote is behind")
		}
	}
	w.operator.Record.Remote = remotes[1]
	w.must(w.daemon.Reload(w.options().Config))
	w.must(w.cycle().RecordFailure)
	w.must(os.RemoveAll(w.inState("record")))
	if err := w.cycle().RecordFailure; !strings.Contains(fmt.Sprint(err), "a branch of its own") || head(remotes[1]) != head(remotes[0]) {
		t.Errorf("a record with another history must not be forced on the remote: %v", err)
	}
}
