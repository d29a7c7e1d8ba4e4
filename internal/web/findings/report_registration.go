package findings

import (
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

func (r Report) clock(t time.Time) string { return r.Clock(t.In(r.zone)) }

// stateSentence says whether the numbers can still change.
func (r Report) stateSentence() string {
	switch {
	case r.Final:
		return r.T("report.final_text", "date", r.Date(r.TruthDate))
	case r.FinalOn == 0:
		return r.T("report.never_final_text")
	}
	return r.T("report.interim_text", "date", r.Date(r.TruthDate), "final", r.Date(r.FinalOn))
}

// registrationSentence says whether the rules were fixed in advance, and what vouches for that.
func (r Report) registrationSentence() string {
	g := r.Registration
	arrived, begins := r.clock(g.Versions[g.Registered].Arrived), r.clock(g.Begins)
	sentences := []string{r.T("registration.undated_text")}
	switch {
	case g.Timing == evaluation.Late:
		sentences[0] = r.T("registration.late_text", "arrived", arrived, "begins", begins)
	case g.Witnessed():
		sentences[0] = r.T("registration.advance_text", "arrived", arrived)
	case g.Timing == evaluation.InAdvance:
		sentences = []string{r.T("registration.advance_text", "arrived", arrived), r.T("registration.by_commit")}
	}
	if n := r.amendments(); n > 0 {
		sentences = append(sentences, r.N("registration.amended_text", n))
	}
	if g.Departs() && r.Registered == nil {
		sentences = append(sentences, r.T("registration.unusable_text"))
	}
	if n := len(g.RuleChanges); n > 0 {
		sentences = append(sentences, r.N("registration.rules_text", n))
	}
	if g.Withdrawn() {
		sentences = append(sentences, r.T("registration.withdrawn_text"))
	}
	return strings.Join(sentences, " ")
}

func (r Report) amendments() int {
	return len(slices.DeleteFunc(slices.Clone(r.Registration.Amendments()), evaluation.Version.Deleted))
}

// Standing has the report's state and its registration, each in a word and a sentence.
func (r Report) Standing() []ui.Stat {
	state := ui.Stat{Label: r.T("report.state"), Value: r.T("report.interim"), Note: r.stateSentence(), Tone: "warn"}
	if r.Final {
		state.Value, state.Tone = r.T("report.final"), "good"
	}
	registration := ui.Stat{Label: r.T("registration.title"), Note: r.registrationSentence(), Tone: "warn"}
	switch g := r.Registration; {
	case g.Timing == evaluation.Undated:
		registration.Value = r.T("registration.undated")
	case g.Timing == evaluation.Late:
		registration.Value, registration.Tone = r.T("registration.late"), "bad"
	case r.amendments()+len(g.RuleChanges) > 0:
		registration.Value = r.T("registration.amended")
	default:
		registration.Value, registration.Tone = r.T("registration.advance"), "good"
	}
	return []ui.Stat{state, registration}
}

// versionTitle says what a version of the protocol is, and when it came.
func (r Report) versionTitle(i int) string {
	v, key := r.Registration.Versions[i], "version.draft"
	switch {
	case v.Deleted():
		key = "version.withdrawn"
	case i == r.Registration.Registered && r.Registration.Timing == evaluation.Undated:
		key = "version.only"
	case i == r.Registration.Registered:
		key = "version.registered"
	case i > r.Registration.Registered:
		key = "version.amended"
	}
	if v.Arrived.IsZero() {
		return r.T(key) + ", " + r.T("version.undated")
	}
	return r.T(key) + ", " + r.clock(v.Arrived)
}

func textOf(v evaluation.Version) string {
	text, _ := table.Text(v.Content) // a version that is not text has its fault shown
	return text
}

// diffClass marks the lines of a unified diff.
func diffClass(line string) string {
	switch {
	case strings.HasPrefix(line, "+"):
		return "added"
	case strings.HasPrefix(line, "-"):
		return "removed"
	}
	return "muted"
}
