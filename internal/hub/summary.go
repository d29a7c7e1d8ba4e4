package hub

import (
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// A Summary says what a cycle did. That of a failed cycle has only its time, its repairs and FailsAnew.
type Summary struct {
	store.Status
	// Arrivals counts the new versions of files, and Rounds the rounds that were worked on.
	Arrivals, Rounds int
	// Idle is set if the cycle could tell from the commit and the clock that there was no work.
	Idle bool
	// Rejected are the verdicts on the files that are invalid and new, or that have counted before.
	Rejected []round.Verdict
	// Failed are the built-in nowcasts that failed.
	Failed []round.Output
	// NewAlerts and NewProblems are those that the cycle before did not have.
	NewAlerts   []alerts.Alert
	NewProblems []string
	Repairs     []string
	// RecordFailure is why the record could not be written or pushed.
	RecordFailure error
	// FailsAnew is set if the cycle or its record has failed, and did not the time before. Recovered is set on the first
	// good cycle after a failed one.
	FailsAnew, Recovered bool
	Took                 time.Duration
	Stages               []Stage
}

// A Stage is a part of a cycle.
type Stage struct {
	Name string
	Took time.Duration
}

func (c *cycle) summarise() Summary {
	summary := Summary{Status: c.Status, Arrivals: len(c.Arrivals), Rounds: len(c.Rounds), Idle: c.idle, RecordFailure: c.recordFailure, Stages: c.stages}
	summary.NewAlerts = slices.DeleteFunc(slices.Clone(c.Status.Alerts), func(a alerts.Alert) bool { return slices.Contains(c.last.Alerts, a) })
	summary.NewProblems = slices.DeleteFunc(slices.Clone(c.Status.Problems), func(p string) bool { return slices.Contains(c.last.Problems, p) })
	arrived := map[[2]string]bool{}
	for _, version := range c.Arrivals {
		arrived[[2]string{version.Path, version.Blob}] = true
	}
	verdicts := slices.Clone(c.strays)
	for _, r := range c.Rounds {
		verdicts = append(verdicts, r.Verdicts...)
		for _, output := range r.Outputs {
			if output.BuiltIn != nil && output.Failure != "" {
				summary.Failed = append(summary.Failed, output)
			}
		}
	}
	summary.Rejected = slices.DeleteFunc(verdicts, func(v round.Verdict) bool {
		return v.Status != round.Invalid || !arrived[[2]string{v.Path, v.Blob}] && !v.CountedBefore
	})
	return summary
}

func (d *Daemon) noteOutcome(summary *Summary, err error) {
	defer d.saveHealth()
	if err != nil {
		d.failure.Store(&Failure{d.Now(), err})
		d.changeHealth(func(h *Health) {
			summary.FailsAnew = h.Failures == 0
			h.Failures, h.Failure = h.Failures+1, err.Error()
		})
		return
	}
	d.failure.Store(nil)
	d.changeHealth(func(h *Health) {
		summary.Recovered = h.Failures > 0
		h.describe(summary.Status)
		h.Failures, h.Failure, h.StaleAfter = 0, "", time.Time{}
		if summary.RecordFailure == nil {
			h.RecordFailures, h.RecordFailure = 0, ""
			return
		}
		summary.FailsAnew = h.RecordFailures == 0
		h.RecordFailures, h.RecordFailure = h.RecordFailures+1, summary.RecordFailure.Error()
	})
}
