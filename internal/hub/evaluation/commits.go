package evaluation

import (
	"encoding/json"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/table"
)

// changesAround returns what the source's commits did up to that of a version, and after it. Without such a commit, it goes by time.
func (m *Material) changesAround(v Version) (before, after []source.Change, err error) {
	if m.changes == nil {
		if m.changes, _, err = m.Tree.Changes("", func(string) bool { return true }); err != nil {
			return nil, nil, err
		}
	}
	end := 0
	for i, change := range m.changes {
		if change.Commit == v.Commit || v.Commit == "" && (v.Arrived.IsZero() || !change.Time.After(v.Arrived)) {
			end = i + 1
		}
	}
	return m.changes[:end], m.changes[end:], nil
}

// listAt returns an exclusion list as it was committed with a version of its protocol, which registers the two together.
// It returns nil if there was none.
func (m *Material) listAt(v Version, name string) []byte {
	if v.Commit == "" {
		return nil
	}
	before, _, _ := m.changesAround(v) // a history that cannot be read fails the report when its settings are looked at
	for _, file := range []string{path.Join(path.Dir(v.Path), name), path.Clean(name)} {
		if content := m.lastContent(before, file); content != nil {
			return content
		}
	}
	return nil
}

func (m *Material) lastContent(changes []source.Change, file string) []byte {
	for _, change := range slices.Backward(changes) {
		if change.Path == file {
			if change.Stamp == "" {
				return nil
			}
			content, _ := m.Tree.Read(change.File) // what cannot be read is not there
			return content
		}
	}
	return nil
}

// A RuleChange is a commit to the hub's own settings that can change which forecasts count, or what they are scored against.
type RuleChange struct {
	Commit     string    `json:"commit"`
	Time       time.Time `json:"time"`
	Difference string    `json:"difference"`
}

// ruleChanges returns those after a version of a protocol.
func (m *Material) ruleChanges(v Version) (found []RuleChange, err error) {
	before, after, err := m.changesAround(v)
	if len(before) == 0 {
		return nil, err
	}
	last := m.lastContent(before, config.SettingsFile)
	for i, change := range after {
		if change.Path != config.SettingsFile {
			continue
		}
		content := m.lastContent(after[i:i+1], change.Path)
		if rules, usable := rulesIn(content); usable {
			if earlier, _ := rulesIn(last); earlier != rules {
				found = append(found, RuleChange{change.Commit, change.Time.UTC(), difference(last, content)})
			}
			last = content
		}
	}
	return found, err
}

func rulesIn(content []byte) (rules string, usable bool) {
	s, err := config.Default().Settings(content)
	if err != nil {
		return "", false
	}
	text, err := json.Marshal(config.Settings{
		TimeZone: s.TimeZone, Deadline: s.Deadline, Tasks: s.Tasks, Checks: s.Checks, Ensemble: s.Ensemble,
		Files: config.Files{Truth: s.Files.Truth, Population: s.Files.Population},
	})
	return string(text), err == nil
}

// difference is a unified diff without its heading. What is not text has no lines.
func difference(before, after []byte) string {
	lines := func(content []byte) []byte {
		text, _ := table.Text(content)
		return []byte(strings.ReplaceAll(text, "\r\n", "\n"))
	}
	_, hunks, _ := strings.Cut(string(diff.Diff("before", lines(before), "after", lines(after))), "+++ after\n")
	return hunks
}
