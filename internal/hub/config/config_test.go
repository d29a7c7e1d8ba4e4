package config

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
)

func load(t *testing.T, content string) (Config, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "config.yaml")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

func TestTheShippedConfigHasTheDefaultsAndItsCommentsAreValid(t *testing.T) {
	content, err := os.ReadFile("../../../config.yaml")
	if err != nil {
		t.Fatal(err)
	}
	shipped, err := load(t, string(content))
	if err != nil || !reflect.DeepEqual(shipped, Default()) {
		t.Fatalf("got %+v, %v", shipped, err)
	}
	uncommented, err := load(t, regexp.MustCompile(`(?m)^  # `).ReplaceAllString(string(content), "  "))
	if err != nil {
		t.Fatal(err)
	}
	got, _ := uncommented.Settings(nil)
	want, _ := Default().Settings(nil)
	encode := func(s Settings) string {
		s.Deadline.Rounds = nil
		text, _ := json.Marshal([]any{s.TimeZone, s.Deadline, s.Models, s.Seed, s.Ensemble})
		return string(text)
	}
	if diff := cmp.Diff(encode(want), encode(got)); diff != "" {
		t.Error(diff)
	}
}

func TestErrorsNameFieldLineAndValue(t *testing.T) {
	for content, want := range map[string]string{
		"\nsorce: x":                                      `config.yaml:2: "sorce" is not a setting; did you mean "source"?`,
		"addr: 8080":                                      `config.yaml:1: addr: "8080" is not an address`,
		"schedule: */10 * * * *":                          "config.yaml:1: ",
		"schedule: often":                                 `config.yaml:1: schedule: "often" is not a schedule`,
		"schedule: CRON_TZ=Europe/Berlin":                 "names a time zone",
		"schedule: 0 0 30 2 *":                            "never comes",
		"source: [a, b]":                                  `config.yaml:1: source: "[a, b]" is a list`,
		"source: a\nsource: b":                            "config.yaml:2: ",
		"source: a\n---\nsource: b":                       "config.yaml:3: a second document",
		"hub:\n\ttitle: x":                                "config.yaml:2: ",
		"hub: 3":                                          `config.yaml:1: hub: "3" is not a section`,
		"hub:\n  simulated: maybe":                        `config.yaml:2: hub.simulated: "maybe" is not a switch`,
		"hub:\n  tasks:\n    window: 0":                   "config.yaml:3: hub.tasks.window: 0 is too small; give at least 1",
		"hub:\n  tasks:\n    window: 1.5":                 "config.yaml:3: hub.tasks.window: 1.5 is not a whole number",
		"hub:\n  tasks:\n    levels: [0.5, 75]":           "config.yaml:3: hub.tasks.levels[2]: 75 is too large",
		"hub:\n  tasks:\n    levels: [0.5, 0.1]":          "hub.tasks.levels: [0.5 0.1] are not ascending",
		"hub:\n  deadline:\n    time: noon":               `config.yaml:3: hub.deadline.time: "noon" is not a time of day`,
		"hub:\n  truth_rules: [final]":                    `config.yaml:2: hub.truth_rules[1]: "final" is not a truth rule`,
		"hub:\n  checks:\n    req_val: {severity: error}": `config.yaml:3: hub.checks: "req_val" is not a check that a hub can set; did you mean "req_vals"?`,
		"hub:\n  checks:\n    req_vals: {severity: bad}":  `hub.checks.req_vals.severity: "bad" is not a severity`,
		"hub:\n  models:\n    - model: chain":             `config.yaml:3: hub.models[1]: "chain" is not a built-in model`,
		"hub:\n  models: [{model: frozen, id: ../x}]":     `"../x" cannot be its id`,
		"hub:\n  models: [{model: frozen, member: true}]": "frozen cannot be a member",
		"external_models: [{id: x}]":                      `config.yaml:1: external_models[1]: "x" has no command`,
		"hub:\n  models: [{model: frozen, command: [x]}]": `"command" is not a setting`,
		"hub:\n  ensemble: {weights: {a: 0}}":             "hub.ensemble.weights.a: 0 is not a weight",
		"hub:\n  ensemble: {methods: [mode]}":             `hub.ensemble.methods[1]: "mode" is not an ensemble method`,
	} {
		if _, err := load(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\ngot  %v\nwant %s", content, err, want)
		}
	}
}

func TestTheOperatorRefinesTheSource(t *testing.T) {
	operator, err := load(t, "\ufeffhub:\r\n  title: Ours\r\n  ensemble: {minimum: 2}\r\n")
	if err != nil {
		t.Fatal(err)
	}
	s, err := operator.Settings([]byte("title: Theirs\nlabels: {06: California}\nensemble: {methods: mean}"))
	if err != nil || s.Title != "Ours" || s.Labels["06"] != "California" || s.Ensemble.Minimum != 2 || s.OwnIDs()[0] != "ensemble-mean" {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestDeadlinesFollowTheHubsClock(t *testing.T) {
	s, err := Default().Settings([]byte("deadline:\n  time: 15:00\n  days_after: 1\n  rounds:\n    2022-04-01: 2022-04-04 12:00"))
	if err != nil {
		t.Fatal(err)
	}
	for round, want := range map[calendar.Date]string{
		calendar.New(2022, 3, 25): "2022-03-26T14:00:00Z", // the day before summer time
		calendar.New(2022, 3, 26): "2022-03-27T13:00:00Z",
		calendar.New(2022, 4, 1):  "2022-04-04T10:00:00Z",
	} {
		if got, _ := s.DeadlineOf(round); got.UTC().Format(time.RFC3339) != want {
			t.Errorf("%s: %s, want %s", round, got.UTC(), want)
		}
	}
}
