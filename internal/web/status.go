package web

import (
	"encoding/json"
	"net/http"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
)

type statusReport struct {
	Ready           bool           `json:"ready"`
	LastCycleFailed bool           `json:"last_cycle_failed"`
	Checked         time.Time      `json:"checked,omitzero"`
	Commit          string         `json:"commit,omitempty"`
	CurrentRound    calendar.Date  `json:"current_round,omitzero"`
	Archive         bool           `json:"archive"`
	Simulated       bool           `json:"simulated"`
	Alerts          []alerts.Alert `json:"alerts"`
	Problems        []string       `json:"problems"`
}

func (s server) status(w http.ResponseWriter, _ *http.Request) {
	report := statusReport{LastCycleFailed: s.daemon.Failure() != nil, Alerts: []alerts.Alert{}, Problems: []string{}}
	if snapshot := s.daemon.Snapshot(); snapshot != nil {
		status := snapshot.Status
		report.Ready, report.Checked, report.Commit, report.CurrentRound = true, status.Fetch.Finished, status.Fetch.Commit, status.Current
		report.Archive, report.Simulated = status.Archive, snapshot.Hub.Settings.Simulated
		report.Alerts, report.Problems = append(report.Alerts, status.Alerts...), append(report.Problems, status.Problems...)
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(report) // the reader has left
}
