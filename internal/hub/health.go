package hub

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// Health says how the hub is doing. Its errors are for the operator, not for the website. The state folder has a copy,
// for the command status.
type Health struct {
	Running bool `json:"running"`
	// Stale is set if the last cycle failed, or if none has ended by StaleAfter.
	Stale      bool      `json:"stale"`
	LastGood   time.Time `json:"last_good_cycle,omitzero"`
	NextTry    time.Time `json:"next_cycle,omitzero"`
	StaleAfter time.Time `json:"stale_after,omitzero"`
	// Failures counts the cycles that have failed since the last good one, and Failure is why the last of them did.
	Failures int    `json:"failures"`
	Failure  string `json:"failure,omitempty"`
	// RecordFailures counts likewise the cycles after which the record could not be written or pushed.
	RecordFailures int       `json:"record_failures"`
	RecordFailure  string    `json:"record_failure,omitempty"`
	Pushed         time.Time `json:"record_pushed,omitzero"`
	Repairs        []Repair  `json:"repairs,omitempty"`

	Source   string         `json:"source,omitempty"`
	Commit   string         `json:"commit,omitempty"`
	Current  calendar.Date  `json:"current_round,omitzero"`
	Alerts   []alerts.Alert `json:"alerts,omitempty"`
	Problems []string       `json:"problems,omitempty"`
	// Counts are known only to a daemon that publishes.
	*Counts
}

// Counts are those of the submissions that stand invalid, and of the current round's built-in nowcasts that failed.
type Counts struct {
	InvalidFiles int `json:"invalid_files"`
	FailedFits   int `json:"failed_fits"`
}

// A Repair is damage to the state that the daemon found.
type Repair struct {
	Time time.Time `json:"time"`
	What string    `json:"what"`
}

// Health returns the daemon's health now.
func (d *Daemon) Health() Health {
	d.healthMutex.Lock()
	defer d.healthMutex.Unlock()
	return d.health.at(d.Now(), true)
}

func (h Health) at(now time.Time, running bool) Health {
	h.Running, h.Stale = running, h.Failures > 0 || !h.StaleAfter.IsZero() && now.After(h.StaleAfter)
	return h
}

func (h *Health) describe(status store.Status) {
	h.LastGood, h.Source, h.Commit, h.Current = status.Fetch.Finished, status.Source, status.Fetch.Commit, status.Current
	h.Alerts, h.Problems = status.Alerts, status.Problems
}

func (d *Daemon) changeHealth(change func(*Health)) {
	d.healthMutex.Lock()
	defer d.healthMutex.Unlock()
	change(&d.health)
}

func (d *Daemon) saveHealth() {
	text, err := json.MarshalIndent(d.Health(), "", "  ")
	if err == nil {
		err = atomicfile.Writer{Unsynced: true}.Write(filepath.Join(d.state, healthName), append(text, '\n'))
	}
	if err != nil {
		d.options.Log.Debug("the status cannot be written", "error", err)
	}
}

func (d *Daemon) noteRepair(what string) {
	const kept = 10
	d.options.Log.Warn("the state was damaged", "detail", what)
	d.changeHealth(func(h *Health) {
		h.Repairs = slices.Concat(h.Repairs[max(0, len(h.Repairs)+1-kept):], []Repair{{d.Now(), what}})
	})
	d.untold = append(d.untold, what)
}

func readHealth(state string) (health Health, err error) {
	text, err := os.ReadFile(filepath.Join(state, healthName))
	if err == nil {
		err = json.Unmarshal(text, &health)
	}
	return health, err
}

// HealthOf reads the health of the hub in a state folder, whether or not a daemon is using it.
func HealthOf(state string, now time.Time) (Health, error) {
	lock := flock.New(filepath.Join(state, lockName), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	if errors.Is(err, fs.ErrNotExist) {
		return Health{}, fmt.Errorf("no hub has run in %s; give the same --config, --source or --state as to serve", state)
	}
	if err != nil {
		return Health{}, fmt.Errorf("the state folder cannot be read: %w", err)
	}
	health, err := readHealth(state)
	if errors.Is(err, fs.ErrPermission) {
		return Health{}, fmt.Errorf("the state folder cannot be read: %w", err)
	}
	if free {
		health.NextTry = time.Time{}
	}
	// On a full disk the daemon cannot write that it has failed.
	if isFull(probeDisk(state)) {
		health.Failures, health.Failure = max(health.Failures, 1), "the disk of "+state+" is full; make room"
	}
	return health.at(now, !free), nil
}

func (s *Snapshot) counts() *Counts {
	counts := &Counts{InvalidFiles: len(s.Files(func(f File) bool { return f.Status == round.Invalid && f.newest }))}
	for _, part := range s.Outline(s.Status.Current).parts {
		if part.failed {
			counts.FailedFits++
		}
	}
	return counts
}
