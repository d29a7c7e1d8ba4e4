package endtoend

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

func TestACycleIsIdleOnlyWhenAWholeOneWouldChangeNothing(t *testing.T) {
	w := newWorld(t)
	dir := t.TempDir()
	write := func(name, content string) { w.must(os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644)) }
	write("config.yaml", "hub: {site: {about: about.md}, models: [{model: frozen}], deadline: {time: \"12:00\"}}")
	var err error
	w.operator, err = config.Load(filepath.Join(dir, "config.yaml"))
	w.must(err)
	w.restart()
	w.cycle()
	for _, event := range []struct {
		name   string
		happen func()
	}{
		{"a commit", w.submitThree},
		{"an operator's new file", func() { write("about.md", "A first text.") }},
		{"its change", func() { write("about.md", "A second text.") }},
		{"the deadline", func() { w.at(day, 11.1) }},
		{"the clock set back", func() { w.at(day, 11.05) }},
		{"midnight in Berlin", func() { w.at(day, 23) }},
		{"a reload", func() { w.must(w.daemon.Reload(w.daemon.Config())) }},
		{"the daily check", func() { w.daemon.Verify() }},
		{"a round that was asked for", func() {
			summary, err := w.daemon.Cycle(t.Context(), day-1)
			if w.must(err); summary.Idle || summary.Current != day-1 {
				t.Errorf("asking for a round gave %+v", summary)
			}
		}},
	} {
		if event.happen(); w.cycle().Idle {
			t.Errorf("the cycle after %s was idle", event.name)
		}
		w.now = w.now.Add(time.Minute)
		if !w.cycle().Idle || !w.daemon.Snapshot().Status.Fetch.Finished.Equal(w.now) {
			t.Errorf("the second cycle after %s should be idle, and published", event.name)
		}
		idle := append(w.everything(), get(t, w.daemon, "/about").Body.String())
		w.restart()
		w.cycle()
		if diff := cmp.Diff(append(w.everything(), get(t, w.daemon, "/about").Body.String()), idle); diff != "" {
			t.Errorf("after %s, an idle cycle differs from a whole one: %s", event.name, diff)
		}
	}
	w.expect("/about", "A second text.")
}
