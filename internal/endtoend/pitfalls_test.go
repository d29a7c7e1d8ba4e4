package endtoend

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

// These follow faults of real hubs through a whole hub, where the tests of single packages see only a part.

func TestACodeWithALeadingZeroStaysTextAllTheWay(t *testing.T) {
	w := newQuickWorld(t)
	w.report(day, "06", "6")
	for _, model := range []string{"team-a", "team-b", "team-c"} {
		w.push(pathOf(model), strings.NewReplacer("north", "06", "south", "6").Replace(nowcastAround(104)))
	}
	w.cycle()
	if got := w.recorded(pathOf("ensemble-mean")); strings.Count(got, "\n06,") != 14 || strings.Count(got, "\n6,") != 14 {
		t.Error(got)
	}
	w.expect("/?stratum=06", "About 104 cases")
}

func TestAMemberThatLacksALevelCannotMakeTheEnsembleCross(t *testing.T) {
	w := newQuickWorld(t)
	w.submitThree()
	w.cycle()
	want := w.recorded(pathOf("ensemble-mean"))
	// With it, the mean at 0.9 would be above that at 0.975.
	w.push(pathOf("partial"), strings.Join(slices.DeleteFunc(slices.Collect(strings.Lines(nowcastAround(200))), func(line string) bool {
		return strings.Contains(line, ",0.975,")
	}), ""))
	w.cycle()
	w.expect("/submissions", "4 files counted")
	if got := w.recorded(pathOf("ensemble-mean")); got != want || !strings.Contains(w.recorded(manifest), "partial") {
		t.Errorf("got %s\nwith %s", got, w.recorded(manifest))
	}
}

func TestAMemberThatIsWrongByAThousandIsFlaggedAndCanBeKeptOut(t *testing.T) {
	w := newQuickWorld(t)
	w.submitThree()
	w.push(pathOf("slip"), nowcastAround(105_000))
	w.cycle()
	w.expect("/submissions", "4 files counted", "implausible")
	w.push(config.SettingsFile, quickSettings+"checks: {value_plausible: {severity: error}}\n")
	w.cycle()
	w.expect("/?model=ensemble-mean", "About 105 cases")
}

func TestRebuildingAnOldEnsembleLetsNoLateFileIn(t *testing.T) {
	w := newQuickWorld(t)
	// A plain folder has no times, so only the recorded membership can keep a file out.
	w.must(os.RemoveAll(filepath.Join(w.source, ".git")))
	put := func(model string, median int) {
		w.must(atomicfile.Write(filepath.Join(w.source, pathOf(model)), []byte(nowcastAround(median))))
	}
	put("team-a", 100)
	put("team-b", 104)
	put("team-c", 111)
	w.at(day+1, 8)
	w.cycle()
	want := w.recorded(manifest)
	put("latecomer", 300)
	w.must(errors.Join(w.daemon.Close(), os.Remove(w.inState("hub.db")), os.RemoveAll(w.inState("record"))))
	w.start()
	if w.cycle(); w.recorded(manifest) != want {
		t.Error(w.recorded(manifest))
	}
}

func TestAKnownAnomalyIsExcludedVisibly(t *testing.T) {
	w := newQuickWorld(t)
	w.submitThree()
	// Right in the north, and far off in the south.
	right, wrong := slices.Collect(strings.Lines(nowcastAround(100))), slices.Collect(strings.Lines(nowcastAround(200)))
	w.push(pathOf("team-a"), strings.Join(append(right[:15], wrong[15:]...), ""))
	w.at(day+2, 6)
	w.report(day+2, "north", "south")
	w.push(config.SettingsFile, settings+"models: [{model: frozen}]\n")
	w.cycle()
	w.expect("/scores", "team-b does best")
	w.push("exclusions.csv", "location\nsouth\n")
	w.push(config.SettingsFile, settings+"models: [{model: frozen}]\nfiles: {exclusions: exclusions.csv}\n")
	w.cycle()
	w.expect("/scores", "team-a does best", "exclusions.csv")
}

func TestLevelsOfZeroAndOneAndOneWithoutAPartnerAreScored(t *testing.T) {
	w := newQuickWorld(t)
	w.push(config.SettingsFile, strings.Replace(quickSettings, "maturity: 2", "maturity: 2, levels: [0, 0.3, 0.5, 1]", 1))
	file := "location,forecast_date,target_end_date,horizon,type,quantile,value\n"
	for _, horizon := range []calendar.Date{0, -1} {
		for _, pair := range []string{"0,85", "0.3,90", "0.5,104", "1,130"} {
			file += fmt.Sprintf("north,%s,%s,%d,quantile,%s\n", day, day+horizon, horizon, pair)
		}
	}
	w.push(pathOf("team-a"), file)
	w.at(day+2, 6)
	w.report(day+2, "north", "south")
	w.cycle()
	// Against 100, twice the pinball losses are 0, 6, 4 and 0.
	if got := w.meanWIS("team-a"); fmt.Sprint(got) != "[team-a 2.5]" {
		t.Errorf("the WIS is %v", got)
	}
}

func TestWeeksThatStartOnDifferentWeekdaysAreExplained(t *testing.T) {
	w := newQuickWorld(t)
	const weekly = "date,location,value_0w,value_1w\n2022-01-23,north,60,40\n2022-01-30,north,60,\n"
	w.push("data-truth/cases.csv", weekly)
	w.cycle()
	w.push("data-truth/cases.csv", weekly+"2022-01-24,south,60,40\n2022-01-31,south,60,\n")
	if problems := fmt.Sprint(w.cycle().Problems); !strings.Contains(problems, "Monday") || !strings.Contains(problems, "Sunday") {
		t.Error(problems)
	}
}
