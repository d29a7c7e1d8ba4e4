package api

import (
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
)

// A statusReport has no reason for a failure, which may name the operator's paths.
type statusReport struct {
	Ready           bool           `json:"ready"`
	Stale           bool           `json:"stale"`
	LastCycleFailed bool           `json:"last_cycle_failed"`
	Checked         time.Time      `json:"checked,omitzero"`
	Commit          string         `json:"commit,omitempty"`
	CurrentRound    calendar.Date  `json:"current_round,omitzero"`
	Archive         bool           `json:"archive"`
	Simulated       bool           `json:"simulated"`
	Alerts          []alerts.Alert `json:"alerts"`
	Problems        []string       `json:"problems"`
}

// statusColumns are in the order of the report's fields. In JSON, the last two are lists.
var statusColumns = []column{
	{"ready", boolean, "Whether a cycle has been published."}, {"stale", boolean, "Whether the last cycle failed, or the next is overdue."},
	{"last_cycle_failed", boolean, "Whether the last cycle failed."}, {"checked", moment, "When the source was last read."},
	{"commit", text, "The source's commit."}, {"current_round", day, "The forecast date of the current round."},
	{"archive", boolean, "Whether the hub has come to an end."}, {"simulated", boolean, "Whether its data are simulated."},
	{"alerts", text, "What is unusual in the newest report."}, {"problems", text, "Faults of the source that the hub works around."},
}

func (s server) status(w http.ResponseWriter, r *http.Request) error {
	q, err := readQuery(r, []parameter{formatParameter})
	if err != nil {
		return err
	}
	report := statusReport{Stale: s.daemon.Health().Stale, LastCycleFailed: s.daemon.Failure() != nil, Alerts: []alerts.Alert{}, Problems: []string{}}
	if snapshot := s.daemon.Snapshot(); snapshot != nil {
		status := snapshot.Status
		report.Ready, report.Checked, report.Commit, report.CurrentRound = true, status.Fetch.Finished, status.Fetch.Commit, status.Current
		report.Archive, report.Simulated = status.Archive, snapshot.Hub.Settings.Simulated
		report.Alerts, report.Problems = append(report.Alerts, status.Alerts...), append(report.Problems, status.Problems...)
	}
	if q.text("format") != "csv" {
		return sendJSON(w, http.StatusOK, report)
	}
	var messages []string
	for _, alert := range report.Alerts {
		messages = append(messages, alert.Message)
	}
	page, spell := &sheet{columns: statusColumns, isCSV: true}, strconv.FormatBool
	page.begin()
	page.add([]string{
		spell(report.Ready), spell(report.Stale), spell(report.LastCycleFailed), spellTime(report.Checked), report.Commit, spellDate(report.CurrentRound),
		spell(report.Archive), spell(report.Simulated), strings.Join(messages, "\n"), strings.Join(report.Problems, "\n"),
	})
	page.send(w, statusName, "")
	return nil
}
