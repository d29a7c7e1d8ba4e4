package endtoend

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

func TestBadInputsNeverReplaceGoodResults(t *testing.T) {
	w := newWorld(t)
	w.submitThree()
	w.cycle()
	w.push("data-truth/cases.csv", "reference_date,report_date,location,count\n2022-02-01,2022-02-01,north,lots\n")
	w.push(config.SettingsFile, settings+"ensembel: {}\n")
	w.push("other_data/public_holidays.csv", "day\n")
	w.push("data-processed/2022-02-01-team-d.csv", nowcastAround(100))
	for range 2 {
		w.cycle()
		w.expect("/", "About 104 cases", `data-truth/cases.csv:2: count: "lots" is not a number`, "The last good truth file",
			`nowcasthub.yaml:3: "ensembel" is not a setting`, "runs without its holidays file")
		w.expect("/submissions", "move it to data-processed/team-d/2022-02-01-team-d.csv")
		w.restart()
	}
	w.report(day-5, "north", "south")
	w.cycle()
	w.expect("/", "About 104 cases", "an earlier version reached 2022-02-01")
}

func TestATruthUpdateWithHalfTheStrata(t *testing.T) {
	w := newWorld(t)
	w.cycle()
	for date := day + 1; date <= day+2; date++ {
		w.at(date, 6)
		w.report(date, "north")
		w.cycle()
		w.restart()
		w.expect("/?stratum=south", "has lost 1 stratum (“south”)", "Their data of 2022-02-01", "31 Jan 2022 80", "cases expected")
	}
	w.report(day+2, "north", "south")
	w.cycle()
	w.expect("/?stratum=south", "!has lost", "31 Jan 2022 100")
}

func TestTheSiteOutlivesItsSourceAndTheRecordIsRebuilt(t *testing.T) {
	w := newWorld(t)
	w.submitThree()
	w.cycle()
	want := w.recorded(manifest)
	w.must(os.RemoveAll(filepath.Join(w.state, "record")))
	if w.cycle(); w.recorded(manifest) != want {
		t.Error("the record was rebuilt differently")
	}
	w.must(os.RemoveAll(filepath.Join(w.source, ".git", "objects")))
	w.restart()
	if _, err := w.daemon.Cycle(t.Context(), 0); err == nil {
		t.Error("the cycle did not fail")
	}
	w.expect("/", "About 104 cases", "The last update failed")
}

func TestAnInterruptedCycleSavesNothing(t *testing.T) {
	w := newWorld(t)
	w.cycle()
	w.submitThree()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := w.daemon.Cycle(ctx, 0); err == nil {
		t.Fatal("the cycle did not stop")
	}
	w.expect("/submissions", "0 files counted")
	w.cycle()
	w.expect("/submissions", "3 files counted")
}

func TestOneDaemonToAStateFolder(t *testing.T) {
	w := newWorld(t)
	if _, err := hub.Open(t.Context(), hub.Options{Config: config.Config{Source: w.source, State: w.state}}); err == nil ||
		!strings.Contains(err.Error(), "another nowcasthub is using") {
		t.Errorf("got %v", err)
	}
}

func TestTheScheduleRunsAtOnceAndStopsCleanly(t *testing.T) {
	w := newWorld(t)
	options := hub.Options{Config: config.Config{Source: w.source, State: t.TempDir(), Schedule: "@every 1s"}}
	daemon, err := hub.Open(t.Context(), options)
	w.must(err)
	defer daemon.Close()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var arrivals []int
	w.must(daemon.Run(ctx, func(summary hub.Summary, err error) {
		w.must(err)
		if arrivals = append(arrivals, summary.Arrivals); len(arrivals) == 2 {
			stop()
		}
		w.push(pathOf("team-a"), nowcastAround(100))
	}))
	if len(arrivals) != 2 || arrivals[0] != 0 || arrivals[1] != 1 {
		t.Errorf("the cycles took in %v", arrivals)
	}
}

func TestAReportFromTheFutureIsLeftOutAndNamed(t *testing.T) {
	w := newWorld(t)
	w.submitThree()
	w.push("data-truth/cases.csv", "reference_date,report_date,location,count\n"+
		"2022-02-01,2022-02-01,north,5\n2022-02-01,2022-02-01,south,5\n2022-02-01,2062-02-02,north,3\n")
	w.cycle()
	w.expect("/scores?truth=latest", "a report dated 2062-02-02", "can be scored yet")
}

func TestAlertsAndChancesShowBesideTheNowcast(t *testing.T) {
	w := newWorld(t)
	w.push(config.SettingsFile, "tasks: {window: 1, horizons: 7, maturity: 2}\nthreshold: {count: 20}\nensemble: {methods: [trained, linear-pool]}\n")
	w.cycle()
	w.expect("/", "!Data alert", "Chance of more than 20 over 99% by pooled", "Chance of a rise")
	w.at(day+2, 6)
	w.cycle()
	w.expect("/", "Data alert. No report has come since that of 1 February 2022")
	w.expect("/api/v1/status", `"kind":"report_overdue"`)
}
