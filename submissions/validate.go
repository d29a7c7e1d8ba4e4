package submissions

import (
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Validator holds files against a hub's tasks and data. It is safe for concurrent use.
type Validator struct {
	Spec  Spec
	Rules Rules
	// Truth and Population may be nil; then the checks that need them are not run.
	Truth      *truth.Counts
	Population truth.Population
	// HasMetadata may be nil; then models need none.
	HasMetadata func(model string) bool
	// ErrorsOnly may skip the checks that cannot make a file invalid.
	ErrorsOnly bool
}

// Validate reads a submission and runs all checks but that of its arrival time. The path is relative to the hub's
// root, with forward slashes. The table is nil unless the findings are [Findings.Valid].
func (v Validator) Validate(path string, content []byte) (*Table, Findings) {
	if v.Spec.Dialect != nil {
		return v.Spec.Dialect.Validate(v, path, content)
	}
	name, found := parseName(path)
	if v.HasMetadata != nil && len(found.list) == 0 && !v.HasMetadata(name.Model) {
		found.Addf(checkHasMetadata, 0, "the model has no metadata; describe it in %s", MetadataPath(name.Model))
	}
	t := read(v.Spec, name.Round, content, &found)
	if t != nil {
		v.checkForecasts(t, name.Round, &found)
	}
	return ifValid(t, found.Findings(v.Rules, name.Round))
}

func ifValid(t *Table, findings Findings) (*Table, Findings) {
	if !findings.Valid() {
		return nil, findings
	}
	return t, findings
}

// Read reads a file of one forecast date or several, with only the checks that no hub can switch off.
// The table is nil unless the findings are [Findings.Valid].
func (s Spec) Read(content []byte) (*Table, Findings) {
	if s.Dialect != nil {
		return s.Dialect.Read(s, content)
	}
	var found Faults
	t := read(s, 0, content, &found)
	if t != nil {
		checkDuplicates(s, t, &found)
	}
	return ifValid(t, found.Findings(nil, 0))
}

// CheckArrival finds a file late if it arrived after the deadline of its round. Times are shown in the deadline's zone.
func (v Validator) CheckArrival(round calendar.Date, arrival, deadline time.Time) Findings {
	const layout = "2006-01-02 15:04:05 MST"
	var found Faults
	if arrival.After(deadline) {
		found.Addf(checkTime, 0, "the file arrived at %s, after the deadline of %s; it is kept as retrospective, "+
			"and counts only if the hub extends this round", arrival.In(deadline.Location()).Format(layout), deadline.Format(layout))
	}
	return found.Findings(v.Rules, round)
}
