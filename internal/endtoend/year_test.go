//go:build unix

package endtoend

import (
	"flag"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing/object"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

var yearModels = flag.String("year-models", "null", "the models of BenchmarkAYear, as in the settings; null is the default ones")

// An aging hub has one cycle a day, at a time of day that Berlin skips in spring and has twice in autumn.
type aging struct {
	// By day: the processor time of the cycle and of an idle one after it, and the live heap after both.
	seconds, idleSeconds, megabytes []float64
}

func age(t testing.TB, first calendar.Date, days, places int, models string) (a aging) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	berlin, err := time.LoadLocation("Europe/Berlin")
	must(err)
	source := hubtest.NewSource(t, "time_zone: Europe/Berlin\nmodels: "+models+"\n", first-120, places)
	at := func(date calendar.Date, hour, minute int) time.Time {
		year, month, day := date.Start(time.UTC).Date()
		return time.Date(year, month, day, hour, minute, 0, 0, berlin)
	}
	now := at(first, 0, 0)
	options := hub.Options{Config: config.Default(), Now: func() time.Time { return now }, Publish: true}
	options.Config.Source, options.Config.State, options.Config.Schedule = source.Dir, t.TempDir(), "30 2 * * *"
	daemon, err := hub.Open(t.Context(), options)
	must(err)
	defer daemon.Close()
	cycle := func() {
		_, err := daemon.Cycle(t.Context(), 0)
		must(err)
	}
	for date := first; date < first+calendar.Date(days); date++ {
		if now, err = daemon.Due(now); err != nil || calendar.Of(now.In(berlin)) != date {
			t.Fatalf("the cycle of %s is due at %s, %v", date, now, err)
		}
		if date > first {
			for team := range 4 {
				source.Submit(team, date-1, at(date-1, 23, 59))
			}
			source.Submit(4, date-1, at(date, 0, 0))
		}
		source.Report(date, at(date, 0, 5))
		a.seconds, a.idleSeconds = append(a.seconds, sharedtest.CPUSeconds(cycle)), append(a.idleSeconds, sharedtest.CPUSeconds(cycle))
		var memory runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&memory)
		a.megabytes = append(a.megabytes, float64(memory.HeapAlloc)/1e6)
	}
	rounds := daemon.Snapshot().Rounds
	if len(rounds) != days {
		t.Fatalf("%d rounds in %d days", len(rounds), days)
	}
	for _, r := range rounds[:days-1] {
		result, err := daemon.Snapshot().Result(r.Date)
		must(err)
		if ensemble := hub.NowcastIn(result, "ensemble-median").Output; ensemble == nil || !ensemble.Final || len(ensemble.Ensemble.Candidates) != 4 {
			t.Fatalf("%s: the ensemble should be final, of the four models that came by 23:59: %+v", r.Date, ensemble)
		}
		if own := hub.NowcastIn(result, "chainladder").Output; own == nil || own.Late {
			t.Fatalf("%s: chainladder should have run on the day: %+v", r.Date, own)
		}
	}
	checkWrittenOnce(t, filepath.Join(daemon.State(), "record"))
	return a
}

// checkWrittenOnce checks that no commit of the record changes or drops a nowcast.
func checkWrittenOnce(t testing.TB, dir string) {
	t.Helper()
	repository, err := git.PlainOpen(dir)
	if err != nil {
		t.Fatal(err)
	}
	commits, _ := repository.Log(&git.LogOptions{})
	var later *object.Tree
	err = commits.ForEach(func(commit *object.Commit) error {
		root, _ := commit.Tree()
		tree, err := root.Tree("data-processed")
		if err == nil && later != nil {
			changes, _ := tree.Diff(later)
			if i := slices.IndexFunc(changes, func(c *object.Change) bool { return c.From.Name != "" }); i >= 0 {
				return fmt.Errorf("%s was written twice", changes[i].From.Name)
			}
		}
		later = tree
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestEachRoundOnceAcrossTheClockChanges(t *testing.T) {
	t.Parallel()
	age(t, calendar.New(2022, time.March, 25), 5, 2, "[{model: chainladder}]")
	age(t, calendar.New(2022, time.October, 28), 5, 2, "[{model: chainladder}]")
}

// BenchmarkAYear compares the medians of the last 30 days with those of days 31 to 60.
func BenchmarkAYear(b *testing.B) {
	for b.Loop() {
		a := age(b, calendar.New(2022, time.January, 1), 365, 8, *yearModels)
		for unit, values := range map[string][]float64{"cpu-s": a.seconds, "idle-cpu-s": a.idleSeconds, "heap-MB": a.megabytes} {
			b.ReportMetric(slices.Sorted(slices.Values(values[30:60]))[15], "young-"+unit)
			b.ReportMetric(slices.Sorted(slices.Values(values[335:]))[15], "old-"+unit)
		}
	}
}
