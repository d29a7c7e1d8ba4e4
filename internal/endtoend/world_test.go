package endtoend

import (
	"cmp"
	"fmt"
	"html"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/web"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
)

const settings = "time_zone: Europe/Berlin\ntasks: {window: 1, horizons: 1, maturity: 2}\n"

// day is the round that the tests are about. In Berlin it ends at 23:00 UTC.
var day = calendar.New(2022, time.February, 1)

// A world is a repository, a clock and a daemon. Every reference date ends up with 100 cases in each of two places.
type world struct {
	t             *testing.T
	now           time.Time
	source, state string
	repository    *gitwrite.Repository
	daemon        *hub.Daemon
	// operator is the config from the next start on. Its source, if it has none, is the repository.
	operator config.Config
}

func newWorld(t *testing.T) *world {
	t.Helper()
	t.Parallel()
	w := &world{t: t, source: t.TempDir(), state: t.TempDir(), operator: config.Default()}
	var err error
	w.repository, err = gitwrite.Open(w.source)
	w.must(err)
	w.at(day, 6)
	w.push(config.SettingsFile, settings)
	w.report(day, "north", "south")
	w.start()
	t.Cleanup(func() { w.must(w.daemon.Close()) })
	return w
}

func (w *world) must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// at sets the clock to an hour in UTC.
func (w *world) at(date calendar.Date, hour float64) {
	w.now = date.Start(time.UTC).Add(time.Duration(hour * float64(time.Hour)))
}

func (w *world) options() hub.Options {
	options := hub.Options{Config: w.operator, Now: func() time.Time { return w.now }, Publish: true}
	options.Config.Source, options.Config.State = cmp.Or(w.operator.Source, w.source), w.state
	return options
}

func (w *world) start() {
	w.t.Helper()
	daemon, err := hub.Open(w.t.Context(), w.options())
	w.must(err)
	w.daemon = daemon
}

func (w *world) restart() {
	w.t.Helper()
	w.must(w.daemon.Close())
	w.start()
}

func (w *world) cycle() hub.Summary {
	w.t.Helper()
	summary, err := w.daemon.Cycle(w.t.Context(), 0)
	w.must(err)
	return summary
}

// push commits a file, or its deletion if the content is empty.
func (w *world) push(path, content string) {
	w.t.Helper()
	if content == "" {
		w.must(w.repository.Remove(path))
	} else {
		w.must(w.repository.Write(path, []byte(content)))
	}
	w.must(w.repository.Commit("Change "+path, w.now))
}

func (w *world) report(date calendar.Date, places ...string) {
	w.t.Helper()
	file := "reference_date,report_date,location,count\n"
	for _, place := range places {
		for reference := day - 20; reference <= date; reference++ {
			for delay, count := range []int{50, 30, 20}[:min(3, int(date-reference)+1)] {
				file += fmt.Sprintf("%s,%s,%s,%d\n", reference, reference+calendar.Date(delay), place, count)
			}
		}
	}
	w.push("data-truth/cases.csv", file)
}

func pathOf(model string) string { return submissions.Name{Model: model, Round: day}.Path() }

func nowcastAround(median int) string {
	file := "location,forecast_date,target_end_date,horizon,type,quantile,value\n"
	for _, place := range []string{"north", "south"} {
		for _, horizon := range []calendar.Date{0, -1} {
			for i, level := range []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975} {
				file += fmt.Sprintf("%s,%s,%s,%d,quantile,%v,%d\n", place, day, day+horizon, horizon, level, median+i-3)
			}
		}
	}
	return file
}

// submitThree gives the round an ensemble whose median is 104.
func (w *world) submitThree() {
	w.t.Helper()
	for model, median := range map[string]int{"team-a": 100, "team-b": 104, "team-c": 111} {
		w.push(pathOf(model), nowcastAround(median))
	}
}

func get(t *testing.T, daemon *hub.Daemon, path string) *httptest.ResponseRecorder {
	t.Helper()
	response := httptest.NewRecorder()
	web.New(daemon, slog.New(slog.DiscardHandler)).ServeHTTP(response, httptest.NewRequestWithContext(t.Context(), http.MethodGet, path, nil))
	return response
}

var tags = regexp.MustCompile(`<[^>]*>`)

// expect checks the text of a page. A phrase that starts with ! must be absent.
func expect(t *testing.T, daemon *hub.Daemon, path string, phrases ...string) {
	t.Helper()
	text := strings.Join(strings.Fields(html.UnescapeString(tags.ReplaceAllString(get(t, daemon, path).Body.String(), " "))), " ")
	for _, phrase := range phrases {
		if wanted, absent := strings.CutPrefix(phrase, "!"); strings.Contains(text, wanted) == absent {
			t.Errorf("%s should have %q:\n%.2500s", path, phrase, text)
		}
	}
}

func (w *world) expect(path string, phrases ...string) {
	w.t.Helper()
	expect(w.t, w.daemon, path, phrases...)
}

func (w *world) recorded(path string) string {
	w.t.Helper()
	content, err := os.ReadFile(filepath.Join(w.state, "record", path))
	w.must(err)
	return string(content)
}

// meanWIS returns the distinct ones of some models on the day's leaderboards of all groups and truth rules, as "team-a 0.3".
func (w *world) meanWIS(models ...string) (means []string) {
	w.t.Helper()
	snapshot := w.daemon.Snapshot()
	for _, group := range snapshot.ScoredGroups() {
		for _, rule := range snapshot.Hub.TruthRules() {
			board, err := snapshot.Leaderboard(w.t.Context(), hub.BoardQuery{
				Group: group, From: day, To: day, Rule: rule, Scale: scoring.Natural, Gaps: evaluation.LeaveGaps,
			})
			w.must(err)
			for _, model := range models {
				if standing, isScored := board.Standing(model); isScored {
					means = append(means, fmt.Sprint(model, " ", stats.Round(float64(standing.Means[evaluation.WIS]), 9)))
				}
			}
		}
	}
	slices.Sort(means)
	return slices.Compact(means)
}
