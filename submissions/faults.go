package submissions

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// faults gathers what is wrong with a file, so that a thousand rows with one fault make one finding.
type faults []fault

type fault struct {
	check   Check
	kind    string // tells apart the faults that one check finds
	line    int
	message string
	others  []int // lines
}

// add words only the first fault of a kind.
func (f *faults) add(check Check, kind string, line int, message func() string) {
	for i := range *f {
		if known := &(*f)[i]; known.check == check && known.kind == kind {
			known.others = append(known.others, line)
			return
		}
	}
	*f = append(*f, fault{check: check, kind: kind, line: line, message: message()})
}

// addf adds a fault that a file can have only once.
func (f *faults) addf(check Check, line int, format string, args ...any) {
	*f = append(*f, fault{check: check, kind: format, line: line, message: fmt.Sprintf(format, args...)})
}

func (f *faults) addError(check Check, err error) {
	if placed, isPlaced := errors.AsType[*table.Error](err); isPlaced {
		f.addf(check, placed.Line, "%s", placed.Message)
		return
	}
	f.addf(check, 0, "%v", err)
}

func (f *faults) findings(rules Rules, round calendar.Date) Findings {
	var found Findings
	for _, fault := range *f {
		if severity := rules.severity(fault.check, round); severity != Off {
			found = append(found, Finding{fault.check, severity, fault.line, fault.message + fault.alsoAt()})
		}
	}
	gravity := []Severity{Error, Warning, Note}
	slices.SortStableFunc(found, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(slices.Index(gravity, a.Severity), slices.Index(gravity, b.Severity)), cmp.Compare(a.Line, b.Line))
	})
	return found
}

func (f fault) alsoAt() string {
	const shown = 3
	slices.Sort(f.others)
	var lines []string
	for _, line := range f.others[:min(len(f.others), shown)] {
		lines = append(lines, strconv.Itoa(line))
	}
	switch {
	case len(f.others) == 0:
		return ""
	case len(f.others) == 1:
		return " (also on line " + lines[0] + ")"
	case len(f.others) <= shown:
		return " (also on lines " + words.List(lines, shown) + ")"
	}
	return fmt.Sprintf(" (%s times in all; next on lines %s)", words.Integer(len(f.others)+1), words.List(lines, shown))
}
