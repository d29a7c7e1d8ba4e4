package endtoend

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-git/go-git/v5"
	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

const (
	thatDay  = "/?date=2022-02-01"
	manifest = "manifests/ensemble-median/2022-02-01.json"
)

func TestTheLifeOfARound(t *testing.T) {
	w := newWorld(t)
	if ready, alive := get(t, w.daemon, "/readyz").Code, get(t, w.daemon, "/healthz").Code; ready != http.StatusServiceUnavailable || alive != http.StatusOK {
		t.Errorf("before the first cycle: readyz %d, healthz %d", ready, alive)
	}
	w.cycle()
	w.expect("/readyz", "ready")
	w.expect("/", "cases expected for 1 February 2022", "There is no ensemble here", "built-in model pooled")

	w.at(day, 10)
	w.submitThree()
	w.push(pathOf("broken"), strings.Replace(nowcastAround(900), "900", "NaN", 1))
	if summary := w.cycle(); len(summary.Rejected) != 1 || summary.Arrivals != 4 {
		t.Errorf("summary %+v", summary)
	}
	w.expect("/", "About 104 cases", "The median of 3 models", "broken : its file is invalid", "Provisional until 1 Feb 2022, 23:59 CET")
	w.expect("/submissions", "3 files counted", "team-a counted 1 Feb 2022, 11:00 CET", "broken invalid", `Line 5: the value "NaN" is not finite`)
	w.expect("/scores", "can be scored yet")

	// Still 1 February in UTC, but not in Berlin.
	w.at(day, 23.5)
	w.push(pathOf("tardy"), nowcastAround(500))
	w.cycle()
	w.expect("/submissions", "tardy retrospective 2 Feb 2022, 00:30 CET late")
	w.expect("/", "About 104 cases", "tardy : its file is retrospective", "!Provisional", "!Computed after")
	final := w.recorded(pathOf("ensemble-median")) + w.recorded(manifest)
	if !strings.Contains(final, `"final": true`) || !strings.Contains(final, `"computed_after_deadline": false`) {
		t.Error(final)
	}

	w.at(day+2, 6)
	w.report(day+2, "north", "south")
	w.cycle()
	// team-a's quantiles are 97 to 103 around the true 100: 2 × 2 × (0.075 + 0.2 + 0.25) / 7 = 0.3.
	w.expect("/scores", "team-a does best", "0.300")
	if diff := cmp.Diff([]string{"frozen 35", "team-a 0.3"}, w.meanWIS("team-a", "frozen", "tardy", "broken")); diff != "" {
		t.Error(diff)
	}
	w.expect(thatDay, "Later observed 100")
	w.expect("/models/team-a", "In the ensemble in 1 of 1 round")

	pages := func() (all []string) {
		for _, path := range []string{"/", thatDay, "/submissions", "/scores", "/models", "/models/team-b"} {
			all = append(all, get(t, w.daemon, path).Body.String())
		}
		return append(all, w.recorded(pathOf("ensemble-median"))+w.recorded(manifest))
	}
	before := pages()
	w.restart()
	if diff := cmp.Diff(before, pages()) + cmp.Diff(final, before[len(before)-1]); diff != "" {
		t.Errorf("after a restart: %s", diff)
	}
	if summary := w.cycle(); summary.Arrivals != 0 || summary.Rounds != 0 {
		t.Errorf("a cycle with nothing new did work: %+v", summary)
	}
	record, err := git.PlainOpen(filepath.Join(w.state, "record"))
	w.must(err)
	tree, _ := record.Worktree()
	if status, err := tree.Status(); err != nil || !status.IsClean() {
		t.Errorf("the record is not committed: %v %v", status, err)
	}
}

func TestNobodyCanBackdatePastAFetch(t *testing.T) {
	w := newWorld(t)
	w.at(day+1, 8)
	w.cycle()
	w.at(day, 12)
	w.push(pathOf("team-a"), nowcastAround(100))
	w.at(day+1, 9)
	w.cycle()
	w.expect("/submissions", "team-a retrospective 2 Feb 2022, 09:00 CET late")
}

func TestDowntimeAndAFastClockMakeNobodyLate(t *testing.T) {
	w := newWorld(t)
	w.at(day+5, 0)
	w.push(pathOf("hasty"), nowcastAround(104))
	w.at(day, 7)
	w.cycle()
	w.at(day, 12)
	w.submitThree()
	w.at(day+3, 9)
	w.cycle()
	w.expect("/submissions", "4 files counted", "hasty counted 1 Feb 2022, 08:00 CET", "team-a counted 1 Feb 2022, 13:00 CET")
	w.expect(thatDay, "The median of 4 models", "Computed after the round's deadline")
}

func TestTheVersionThatStoodAtTheDeadlineCounts(t *testing.T) {
	w := newWorld(t)
	w.push(pathOf("team-a"), nowcastAround(300))
	w.push(pathOf("gone"), nowcastAround(300))
	w.cycle()
	w.submitThree()
	w.push(pathOf("gone"), "")
	w.push(pathOf("team-c"), "an update that is broken")
	w.at(day+1, 8)
	w.push(pathOf("team-a"), nowcastAround(200))
	w.push(pathOf("team-b"), "")
	w.cycle()
	w.expect("/submissions", "3 files counted", "team-a retrospective", "team-a replaced", "team-b counted", "team-c invalid", "team-c counted", "gone withdrawn")
	w.expect(thatDay, "About 104 cases")
	w.expect(thatDay+"&model=team-a", "About 100 cases")
}

func TestRewrittenHistoryChangesNoPublishedRound(t *testing.T) {
	w := newWorld(t)
	w.submitThree()
	w.at(day+1, 8)
	w.cycle()
	w.must(os.RemoveAll(filepath.Join(w.source, ".git")))
	var err error
	w.repository, err = gitwrite.Open(w.source)
	w.must(err)
	w.at(day, 9)
	w.push(config.SettingsFile, settings)
	w.report(day, "north", "south")
	w.push(pathOf("team-a"), nowcastAround(100))
	w.push(pathOf("team-b"), nowcastAround(300))
	w.at(day+1, 9)
	w.cycle()
	w.expect("/submissions", "3 files counted", "team-b retrospective", "!team-a retrospective")
	w.expect(thatDay, "About 104 cases")
}

func TestAnExtendedDeadlineRebuildsTheRoundAndSaysSo(t *testing.T) {
	w := newWorld(t)
	w.submitThree()
	w.at(day+1, 8)
	w.push(pathOf("tardy"), nowcastAround(120))
	w.cycle()
	w.push(config.SettingsFile, settings+"ensemble: {minimum: 4}\n")
	w.cycle()
	w.expect(thatDay, "The median of 3 models")
	w.push(config.SettingsFile, settings+"deadline: {rounds: {2022-02-01: 2022-02-02 12:00}}\n")
	w.cycle()
	w.expect(thatDay, "The median of 4 models", "Provisional until 2 Feb 2022, 12:00 CET")
	if got := w.recorded(manifest); !strings.Contains(got, "built again because the deadline was moved") {
		t.Error(got)
	}
}

func TestBuiltInModelsRunForEarlierRoundsAndJoinEnsemblesIfAsked(t *testing.T) {
	w := newWorld(t)
	w.push(config.SettingsFile, settings+"models: [{model: chainladder, id: ladder, member: true}]\nmodels_from: 2022-01-30\n")
	w.submitThree()
	w.push(pathOf("ladder"), nowcastAround(100))
	w.cycle()
	w.expect("/", "The median of 4 models")
	w.expect("/models/ladder", "Built-in model", "3 rounds, 30 Jan 2022 to 1 Feb 2022")
	w.expect("/submissions", `"ladder" is the id of one of the hub's own models`)
}

func TestNewRulesRewriteNoClosedRoundSilently(t *testing.T) {
	w := newWorld(t)
	w.at(day, 12)
	w.submitThree()
	w.at(day+1, 8)
	w.cycle()
	w.push(config.SettingsFile, settings+"deadline: {time: 10:00}\n")
	w.cycle()
	w.expect("/submissions", "3 files counted", "The deadline was 1 Feb 2022, 23:59 CET")
	w.push(config.SettingsFile, strings.Replace(settings, "horizons: 1", "horizons: 0", 1))
	w.cycle()
	w.expect("/", "They rule out 3 files that counted before")
	w.push(config.SettingsFile, settings)
	w.cycle()
	w.expect("/", "!rules have changed", "About 104 cases")
	w.push(config.SettingsFile, strings.Replace(settings, "window: 1", "window: 7", 1))
	if _, err := w.daemon.Cycle(t.Context(), 0); err == nil || !strings.Contains(err.Error(), "tasks.window is 7") {
		t.Errorf("got %v", err)
	}
}

func TestAWeeklyRoundIsTheDateThatMostTeamsUsed(t *testing.T) {
	w := newWorld(t)
	w.push("data-truth/cases.csv", "date,location,value_0w,value_1w\n2022-01-23,north,60,40\n2022-01-30,north,60,\n")
	w.submitThree()
	w.push("data-processed/stray/2022-02-02-stray.csv", "junk")
	w.at(day+1, 8)
	if summary := w.cycle(); summary.Current != day {
		t.Errorf("the current round is %s", summary.Current)
	}
}

func TestVariantsOfEpinowcastShowTheirFits(t *testing.T) {
	w := newWorld(t)
	w.push(config.SettingsFile, settings+`models:
  - {model: epinowcast, id: exact, set: {inference: nuts, reference: "~ 1", report: "~ 1", generation_time: "0.5,0.5", observation: "~ 1"}}
  - {model: epinowcast, id: faulty, set: {report: "~ weather"}}
`)
	if summary := w.cycle(); len(summary.Failed) != 1 {
		t.Errorf("summary %+v", summary)
	}
	w.restart()
	w.cycle()
	w.expect("/models/exact?stratum=south", "The fit: South", "R-hat", "Share of the final count", "Reproduction number", "meanlog_intercept", "the largest cell")
	w.expect("/models/faulty", `there is no variable "weather"`)
	if fits := w.recorded("fits/exact/2022-02-01.json"); !strings.Contains(fits, `"method":"nuts"`) {
		t.Error(fits)
	}
}
