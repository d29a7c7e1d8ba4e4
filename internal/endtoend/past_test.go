package endtoend

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
)

// A cycle passes over the old rounds that nothing has touched. A thorough one looks at them all, and must find nothing left to do.
func TestChangesToThePastReachOldRounds(t *testing.T) {
	t.Parallel()
	const settings = "models: []\n"
	source, today := hubtest.NewSource(t, settings, day-20, 2), day+40
	now := today.Start(time.UTC).Add(time.Hour)
	for team := range 3 {
		source.Submit(team, day, day.Start(time.UTC))
	}
	source.Report(today, now)
	options := hub.Options{Config: config.Default(), Now: func() time.Time { return now }, Publish: true}
	options.Config.Source, options.Config.State = source.Dir, t.TempDir()
	daemon, err := hub.Open(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	defer daemon.Close()
	cycle := func() int {
		summary, err := daemon.Cycle(t.Context(), 0)
		if err != nil {
			t.Fatal(err)
		}
		return summary.Rounds
	}
	revise := func(date calendar.Date) {
		const file = "data-truth/cases.csv"
		content, err := os.ReadFile(filepath.Join(source.Dir, file))
		if err != nil {
			t.Fatal(err)
		}
		row := fmt.Sprintf("\n%s,place-1,", date)
		source.Commit(file, bytes.Replace(content, []byte(row), []byte(row+"1"), 1), now)
	}
	old := func() []string {
		return hubtest.Query(t, options.Config.State, fmt.Sprintf("SELECT * FROM rounds WHERE round = '%s'", day))
	}
	cycle()
	for _, step := range []struct {
		name    string
		change  func()
		reaches bool
	}{
		{"a new report", func() { now = now.AddDate(0, 0, 1); source.Report(today+1, now) }, false},
		{"a revision of a later date", func() { revise(day + 15) }, false},
		{"a revision of its newest target", func() { revise(day) }, true},
		{"a revision of its oldest target", func() { revise(day - 6) }, true},
		{"a late file", func() { source.Submit(3, day, now) }, true},
		{"metadata", func() { source.Commit("data-processed/team-0/metadata-team-0.txt", []byte("team_name: Zero\n"), now) }, true},
		{"new rules", func() { source.Commit(config.SettingsFile, []byte(hubtest.Tasks+settings+"seed: 7\n"), now) }, true},
	} {
		before := old()
		step.change()
		cycle()
		if reached := !slices.Equal(before, old()); reached != step.reaches {
			t.Errorf("%s: the old round has changed: %v, want %v", step.name, reached, step.reaches)
		}
		after := old()
		daemon.Verify()
		if rounds := cycle(); rounds != 0 || !slices.Equal(after, old()) {
			t.Errorf("%s: a thorough cycle had %d rounds left to work on", step.name, rounds)
		}
	}
}
