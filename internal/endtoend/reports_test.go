package endtoend

import (
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

const study = "protocols/study.yaml"

func protocolFrom(from calendar.Date, more ...string) string {
	return fmt.Sprintf("period: {from: %s, to: %s}\nprimary: {truth: \"maturity:2\"}\n%s\n", from, day+1, strings.Join(more, "\n"))
}

// newStudy has a protocol for the rounds of day and day+1 that was committed on the day before, and the first round's files.
func newStudy(t *testing.T) *world {
	t.Helper()
	w := &world{t: t, source: t.TempDir(), state: t.TempDir()}
	w.open(day - 1)
	w.push(study, protocolFrom(day))
	w.cycle()
	w.at(day, 6)
	w.report(day, "north", "south")
	w.submitThree()
	w.cycle()
	return w
}

// open begins a world a day or more before the round.
func (w *world) open(date calendar.Date) {
	w.t.Helper()
	w.t.Parallel()
	var err error
	w.repository, err = gitwrite.Open(w.source)
	w.must(err)
	w.at(date, 6)
	w.push(config.SettingsFile, settings+"models: [{model: chainladder}]\n")
	w.report(date, "north", "south")
	w.start()
	w.t.Cleanup(func() { w.must(w.daemon.Close()) })
}

func (w *world) passTo(date calendar.Date) {
	w.t.Helper()
	w.at(date, 6)
	w.report(date, "north", "south")
	w.cycle()
}

// verify recomputes a report in the record from the source and the record alone.
func (w *world) verify(name string) {
	w.t.Helper()
	stated, err := offline.ReadReport(filepath.Join(w.state, "record", "reports", name))
	w.must(err)
	operator := config.Default()
	operator.Git.Branch = stated.Manifest.SourceCommit
	source, err := offline.Open(w.source, operator)
	w.must(err)
	defer source.Close()
	report, err := source.Recompute(w.t.Context(), stated, stated.Record())
	w.must(err)
	differences, _, err := stated.Differences(report, nil)
	if w.must(err); len(differences) > 0 {
		w.t.Errorf("recomputed, %s differs:\n%s", name, strings.Join(differences, "\n"))
	}
}

func (w *world) scoresIn(report string) map[string]sharedtest.Row {
	w.t.Helper()
	rows := map[string]sharedtest.Row{}
	for _, row := range sharedtest.ParseRows(w.t, []byte(w.recorded("reports/"+report+"/overall.csv"))) {
		rows[row["protocol"]+" "+row["model"]] = row
	}
	return rows
}

func TestAReportIsInterimThenFinalAndThenNeverChanges(t *testing.T) {
	w := newStudy(t)
	w.expect("/reports/study", "Fixed in advance", "Interim", "No forecast of the period can be scored yet", "!no running hub had seen")
	w.passTo(day + 2)
	w.expect("/reports/study", "Interim", "It becomes final with those of 4 February 2022", "team-a")
	w.passTo(day + 3)
	w.expect("/reports/study", "The report is final", "Fixed in advance")
	w.expect("/reports?lang=de", "Endgültig", "Vorab festgelegt")
	// The outcome is 100. team-b's quantiles are 101 to 107, so its median is 4 too high.
	if row := w.scoresIn("study")["registered team-b"]; row["ae_median"] != "4" || row["n"] != "4" || row["coverage_95"] != "0" {
		t.Errorf("team-b has %v", row)
	}
	w.verify("study")

	final := w.recorded("reports/study/" + evaluation.ReportFile)
	w.push(pathOf("team-late"), nowcastAround(100))
	w.passTo(day + 4)
	w.restart()
	w.push(study, protocolFrom(day, "models: [team-b, team-c]"))
	w.cycle()
	if w.recorded("reports/study/"+evaluation.ReportFile) != final {
		t.Error("the final report has changed")
	}
	w.expect("/reports/study", "Amended", "stands unchanged as an earlier edition", "+models: [team-b, team-c]")
	w.expect("/reports/study?edition=1", "Fixed in advance", "!+models")
	w.verify("study")
	w.verify("study.2")
}

func TestAnAmendmentIsShownBesideTheRegisteredResult(t *testing.T) {
	w := newStudy(t)
	w.at(day+1, 12)
	w.push(study, protocolFrom(day, "exclusions: [{where: {location: north}}]"))
	w.passTo(day + 3)
	w.expect("/reports/study", "Amended", "It has since been amended once", "Amendment, 2 Feb 2022, 13:00 CET", "+exclusions:", "As registered")
	if scores := w.scoresIn("study"); scores["registered team-a"]["n"] != "4" || scores["amended team-a"]["n"] != "2" {
		t.Errorf("team-a has %v, and as amended %v", scores["registered team-a"], scores["amended team-a"])
	}
	w.verify("study")
}

func TestMovingThePeriodDoesNotMakeAnAmendmentTheRegisteredVersion(t *testing.T) {
	w := newStudy(t)
	w.push(study, protocolFrom(day+1))
	w.cycle()
	w.expect("/reports/study", "Amended", "Registered version, 31 Jan 2022")
}

func TestAFalseEarlyDateIsLate(t *testing.T) {
	w := newStudy(t)
	w.at(day-9, 0)
	w.push("protocols/backdated.yaml", protocolFrom(day, "title: Backdated"))
	w.passTo(day + 3)
	w.expect("/reports/backdated", "The protocol was registered late: on 1 Feb 2022", "!Fixed in advance")
	w.verify("backdated")

	// Without the hub, the commits before it give it away.
	source, err := offline.Open(w.source, config.Default())
	w.must(err)
	defer source.Close()
	for name, want := range map[string]evaluation.Timing{"backdated": evaluation.Late, "study": evaluation.InAdvance} {
		report, err := source.Report(t.Context(), offline.ReportRequest{Protocol: name})
		if w.must(err); report.Registration.Timing != want {
			t.Errorf("%s is %s, want %s", name, report.Registration.Timing, want)
		}
	}
}

// Here no commit gives it away, but the hub had looked after the period began.
func TestAFalseEarlyDateCannotPassAFetch(t *testing.T) {
	w := &world{t: t, source: t.TempDir(), state: t.TempDir()}
	w.open(day - 1)
	w.at(day, 8)
	w.cycle()
	w.at(day-1, 7)
	w.push(study, protocolFrom(day))
	w.at(day, 9)
	w.cycle()
	w.expect("/reports/study", "The protocol was registered late: on 1 Feb 2022, 09:00 CET")
}

func TestAFaultyProtocolCostsOnlyItself(t *testing.T) {
	w := newStudy(t)
	w.push("protocols/typo.yaml", protocolFrom(day, "models: [taem-a]"))
	w.passTo(day + 2)
	w.expect("/reports", `protocols/typo.yaml:3: models[1]: there is no model "taem-a"; did you mean "team-a"?`, "Fixed in advance")
	w.push(study, "period: [")
	w.cycle()
	w.expect("/reports/study", "this is the last good report", "protocols/study.yaml:1:", "team-a")
}

func TestDeletingOrMovingAProtocolHidesNothing(t *testing.T) {
	w := newStudy(t)
	w.push("protocols/moved.yaml", protocolFrom(day))
	w.push(study, "")
	w.push("protocols/draft.yaml", protocolFrom(day+1))
	w.push("protocols/draft.yaml", "")
	w.cycle()
	w.expect("/reports/moved", "Fixed in advance")
	if names := w.daemon.Snapshot().ReportNames(); len(names) != 1 {
		t.Errorf("the reports are %v, want only moved", names)
	}
	w.push("protocols/moved.yaml", "")
	w.passTo(day + 3)
	w.expect("/reports/moved", "It has been withdrawn", "The report is final")
	w.verify("moved")
}

func TestAProtocolBesideTheConfigIsRegisteredWhenTheHubSeesIt(t *testing.T) {
	w := newStudy(t)
	dir := t.TempDir()
	w.must(os.WriteFile(filepath.Join(dir, "ours.yaml"), []byte(protocolFrom(day+1, "title: Ours")), 0o644))
	w.must(os.WriteFile(filepath.Join(dir, "config.yaml"), []byte("hub: {protocols: [ours.yaml]}"), 0o644))
	operator, err := config.Load(filepath.Join(dir, "config.yaml"))
	w.must(errors.Join(err, w.daemon.Close()))
	operator.Source, operator.State = w.source, w.state
	w.daemon, err = hub.Open(t.Context(), hub.Options{Config: operator, Now: func() time.Time { return w.now }, Publish: true})
	w.must(err)
	w.cycle()
	w.expect("/reports/ours", "Ours", "registered on 1 Feb 2022, 07:00 CET, before its period began", "!"+dir)
}

func TestTheLeaderboardMarksImmatureScoresAndFilters(t *testing.T) {
	w := newStudy(t)
	w.passTo(day + 1)
	const scores = "/scores?from=2022-02-01&to=2022-02-01"
	w.expect(scores, "less error than the baseline frozen", "2 newer tasks wait for mature counts", "!Provisional.")
	w.expect(scores+"&truth=latest", "Provisional.", "50% of the outcomes are not mature yet")
	w.passTo(day + 2)
	rows := sharedtest.ParseRows(t, get(t, w.daemon, scores+"&format=csv&model=team-b&model=team-c&horizon=0&stratum=north").Body.Bytes())
	// frozen had 50 of the 100 cases.
	want := [][3]string{{"team-b", "4", "1"}, {"team-c", "11", "1"}, {"frozen", "50", "1"}}
	for i, row := range rows {
		if len(rows) != len(want) || [3]string{row["model"], row["ae_median"], row["n"]} != want[i] {
			t.Errorf("row %d is %v, want %v", i, row, want)
		}
	}
	for _, query := range []string{"horizon=7", "from=x", "from=2022-03-01&to=2022-02-01", "scale=per-100000", "truth=maturity:x"} {
		if response := get(t, w.daemon, "/scores?"+query); response.Code != http.StatusBadRequest || len(rows) == 0 {
			t.Errorf("%s gives %d", query, response.Code)
		}
	}
}

func TestAProtocolThatWasDeletedInTimeComesBackLate(t *testing.T) {
	w := newStudy(t)
	favourite := protocolFrom(day+1, "title: Favourite")
	w.push("protocols/variant.yaml", favourite)
	w.push("protocols/variant.yaml", "")
	w.cycle()
	w.passTo(day + 2)
	w.push("protocols/favourite.yaml", favourite)
	w.cycle()
	w.expect("/reports/favourite", "registered late", "Withdrawal, 1 Feb 2022")
}

func TestListsAndTheHubsRulesCannotChangeUnseen(t *testing.T) {
	w := newStudy(t)
	w.push("protocols/list.csv", "location\nnorth\n")
	w.push("protocols/listed.yaml", protocolFrom(day, "exclusions: [{file: list.csv}]"))
	w.at(day+1, 6)
	w.push("protocols/list.csv", "horizon,location\n0,north\n")
	w.push("protocols/listed.yaml", protocolFrom(day, "exclusions: [{file: list.csv, reason: fewer}]"))
	w.push("protocols/list.csv", "location\nnorth\nsouth\n")
	w.push(config.SettingsFile, settings+"models: [{model: chainladder}]\ntitle: Renamed\n")
	w.push(config.SettingsFile, settings+"models: [{model: chainladder}]\ndeadline: {time: \"20:00\"}\n")
	w.passTo(day + 3)
	if scores := w.scoresIn("listed"); scores["registered team-a"]["n"] != "2" || scores["amended team-a"]["n"] != "3" {
		t.Errorf("team-a has %v, and as amended %v", scores["registered team-a"], scores["amended team-a"])
	}
	w.expect("/reports/study", "Amended", "have since been changed once", "+deadline:")
	w.verify("listed")

	w.push("protocols/renamed.yaml", protocolFrom(day))
	w.push(study, "")
	w.passTo(day + 4)
	if snapshot := w.daemon.Snapshot(); len(snapshot.ReportNames()) != 2 || len(snapshot.Editions("study")) != 1 {
		t.Errorf("a final report was computed again: %v", snapshot.ReportNames())
	}
}
