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

// Faults gathers what is wrong with a file, so that a thousand rows with one fault make one finding. The zero value is empty.
type Faults struct {
	// Strict makes an error of each fault whose severity the rules do not set.
	Strict bool
	list   []fault
}

type fault struct {
	check   Check
	kind    string // tells apart the faults that one check finds
	line    int
	message string
	others  []int // lines
}

// Add adds a fault of one row. It words only the first of each kind that a check finds.
func (f *Faults) Add(check Check, kind string, line int, message func() string) {
	for i := range f.list {
		if known := &f.list[i]; known.check == check && known.kind == kind {
			known.others = append(known.others, line)
			return
		}
	}
	f.list = append(f.list, fault{check: check, kind: kind, line: line, message: message()})
}

// Addf adds a fault that a file can have only once.
func (f *Faults) Addf(check Check, line int, format string, args ...any) {
	f.list = append(f.list, fault{check: check, kind: format, line: line, message: fmt.Sprintf(format, args...)})
}

// AddError adds an error, at its line if it has one.
func (f *Faults) AddError(check Check, err error) {
	if placed, isPlaced := errors.AsType[*table.Error](err); isPlaced {
		f.Addf(check, placed.Line, "%s", placed.Message)
		return
	}
	f.Addf(check, 0, "%v", err)
}

// Findings returns the faults with their severities in a round.
func (f *Faults) Findings(rules Rules, round calendar.Date) Findings {
	var found Findings
	for _, fault := range f.list {
		severity, set := rules.lookUp(fault.check, round)
		if f.Strict && !set {
			severity = Error
		}
		if severity != Off {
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
	for i, line := range f.others {
		if len(lines) < shown && line != 0 && line != f.line && (i == 0 || line != f.others[i-1]) {
			lines = append(lines, strconv.Itoa(line))
		}
	}
	switch {
	case len(f.others) == 0:
		return ""
	case len(lines) == 0:
		return fmt.Sprintf(" (%s times in all)", words.Integer(len(f.others)+1))
	case len(f.others) == 1:
		return " (also on line " + lines[0] + ")"
	case len(f.others) == len(lines):
		return " (also on lines " + words.List(lines, shown) + ")"
	}
	return fmt.Sprintf(" (%s times in all; next on lines %s)", words.Integer(len(f.others)+1), words.List(lines, shown))
}
