package notify

import (
	"fmt"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub"
)

// A Message tells of one cycle. Chat services show its text; programs read its events.
type Message struct {
	Text   string  `json:"text"`
	Events []Event `json:"events"`
}

// An Event is something that the operator should know.
type Event struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
	// Model and Path are those of a rejected file.
	Model string `json:"model,omitempty"`
	Path  string `json:"path,omitempty"`
}

const mostEvents, mostLines = 1000, 10

// inert keeps a team's text from addressing people, linking or breaking a line in a chat.
var inert = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "@", "@\u200b", "](", "]\u200b(", "\n", " ", "\r", " ")

// About returns the message about a cycle. It has only what is new, so it has no events if the same trouble goes on.
func About(summary hub.Summary, err error) Message {
	var events []Event
	switch {
	case summary.FailsAnew && err != nil:
		events = append(events, Event{Kind: "cycle_failed", Message: "The cycle failed: " + err.Error()})
	case summary.FailsAnew:
		events = append(events, Event{Kind: "record_failed", Message: "The record is behind: " + summary.RecordFailure.Error()})
	}
	if summary.Recovered {
		events = append(events, Event{Kind: "cycle_recovered", Message: "The hub is up to date again."})
	}
	for _, repair := range summary.Repairs {
		events = append(events, Event{Kind: "state_damaged", Message: "The state was damaged: " + repair})
	}
	for _, problem := range summary.NewProblems {
		events = append(events, Event{Kind: "problem", Message: problem})
	}
	for _, alert := range summary.NewAlerts {
		events = append(events, Event{Kind: "data_alert", Message: "Data alert: " + alert.Message})
	}
	for _, v := range summary.Rejected {
		if !v.CountedBefore {
			events = append(events, Event{"file_rejected", "A file was rejected: " + v.Reason().In(v.Path), v.Model, v.Path})
		}
	}
	lines := []string{"nowcasthub"}
	for _, event := range events[:min(len(events), mostLines)] {
		lines = append(lines, inert.Replace(event.Message))
	}
	if len(events) > mostLines {
		lines = append(lines, fmt.Sprintf("and %d more", len(events)-mostLines))
	}
	return Message{strings.Join(lines, "\n"), events[:min(len(events), mostEvents)]}
}
