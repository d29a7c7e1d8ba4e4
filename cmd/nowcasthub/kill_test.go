//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

var (
	kills  = flag.Int("kills", 8, "how often TestKills kills the program")
	binary = flag.String("binary", "nowcasthub", "the program that TestKills runs")
)

// A victim is a state folder whose cycles are killed, beside one whose cycles are left alone.
type victim struct {
	t                *testing.T
	url, state, calm string
	random           *rand.Rand
	// The kills that came before the cycle was saved, and after.
	early, late *int
}

// TestKills kills cycles on a remote source at seeded random moments. Every ten days it starts anew, so that first
// cycles, with their clone and new database, are hit too.
func TestKills(t *testing.T) {
	t.Parallel()
	now := time.Now().UTC()
	today, random := calendar.Of(now), rand.New(rand.NewPCG(9, 200))
	// The first rounds are closed and the others open, and no deadline is within hours of the test.
	settings := fmt.Sprintf("time_zone: UTC\ndeadline: {time: %q, days_after: 8}\nmodels: [{model: chainladder}, {model: frozen}]\n",
		now.Add(12*time.Hour).Format("15:04"))
	var early, late int
	for early+late < *kills {
		source := hubtest.NewSource(t, settings, today-40, 3)
		v := victim{t, hubtest.Serve(t, filepath.Join(source.Dir, ".git")).URL, t.TempDir(), t.TempDir(), random, &early, &late}
		for date := today - 14; date < today && early+late < *kills; date++ {
			source.Report(date, date.Start(time.UTC))
			for team := range 4 {
				source.Submit(team, date, date.Start(time.UTC))
			}
			source.Commit(fmt.Sprintf("data-processed/broken/%s-broken.csv", date), []byte("no table"), date.Start(time.UTC))
			if date > today-11 {
				v.cycle()
			}
		}
		if diff := cmp.Diff(v.scores(v.calm), v.scores(v.state)); diff != "" {
			t.Fatalf("the killed hub's scores differ from the undisturbed one's: %s", diff)
		}
	}
	t.Logf("%d kills: %d before the cycle was saved, %d after", early+late, early, late)
}

// run reports whether it killed the program before that ended.
func (v victim) run(state string, killAfter time.Duration) bool {
	command := exec.CommandContext(v.t.Context(), *binary, "run", "--source", v.url, "--state", state)
	var output bytes.Buffer
	command.Stderr = &output
	if err := command.Start(); err != nil {
		v.t.Fatal(err)
	}
	defer time.AfterFunc(killAfter, func() { _ = command.Process.Kill() }).Stop()
	err := command.Wait()
	// Only the mirror, which go-git writes, may be left in a state that needs mending.
	for line := range strings.Lines(output.String()) {
		if strings.Contains(line, "damaged") && !strings.Contains(line, "mirror") {
			v.t.Error(line)
		}
	}
	if err != nil && command.ProcessState.Exited() {
		v.t.Fatalf("%v\n%s", err, &output)
	}
	return err != nil
}

func (v victim) cycle() {
	before, started := hubtest.Results(v.t, v.calm), time.Now()
	v.run(v.calm, time.Hour)
	took, after := time.Since(started), hubtest.Results(v.t, v.calm)
	for try := 0; try < 3 && *v.early+*v.late < *kills && v.run(v.state, time.Duration(v.random.Float64()*float64(took))); try++ {
		switch got := hubtest.Results(v.t, v.state); got {
		case before:
			*v.early++
		case after:
			*v.late++
		default:
			v.t.Fatalf("a kill left half a cycle: %s", cmp.Diff(after, got))
		}
	}
	v.run(v.state, time.Hour)
	if diff := cmp.Diff(after, hubtest.Results(v.t, v.state)) + cmp.Diff(hubtest.Record(v.t, v.calm), hubtest.Record(v.t, v.state)); diff != "" {
		v.t.Fatalf("the killed hub differs from the undisturbed one: %s", diff)
	}
}

// scores returns the leaderboards that the website would show of a state, as JSON.
func (v victim) scores(state string) string {
	options := hub.Options{Config: config.Default(), Publish: true}
	options.Config.Source, options.Config.State = v.url, state
	daemon, err := hub.Open(v.t.Context(), options)
	check(v.t, err)
	defer daemon.Close()
	snapshot := daemon.Snapshot()
	var boards []evaluation.Board
	for _, group := range snapshot.ScoredGroups() {
		board, err := snapshot.Leaderboard(v.t.Context(), hub.BoardQuery{
			Group: group, From: snapshot.Rounds[0].Date, To: snapshot.Status.Current, Rule: truth.Rule{}, Scale: scoring.Natural, Gaps: evaluation.LeaveGaps,
		})
		check(v.t, err)
		boards = append(boards, board)
	}
	if len(boards) == 0 || len(boards[0].Standings) < 4 {
		v.t.Fatalf("the four teams should have scores: %+v", boards)
	}
	text, err := json.MarshalIndent(boards, "", " ")
	check(v.t, err)
	return string(text)
}
