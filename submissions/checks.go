package submissions

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// A Check is the stable name of a test that files must pass. Where the R package hubValidations has the same test,
// it has the same name.
type Check string

const (
	checkFileName      Check = "file_name"
	checkFileLocation  Check = "file_location"
	checkFileRead      Check = "file_read"
	checkColumns       Check = "colnames"
	checkTypes         Check = "col_types"
	checkRound         Check = "match_round_id"
	checkKnownValues   Check = "valid_vals"
	checkHorizonDates  Check = "horizon_timediff"
	checkUnique        Check = "rows_unique"
	checkValue         Check = "value_col_valid"
	checkLevels        Check = "req_vals"
	checkHorizons      Check = "req_horizons"
	checkCrossing      Check = "value_col_non_desc"
	checkPopulation    Check = "counts_lt_popn"
	checkPlausible     Check = "value_plausible"
	checkReported      Check = "value_ge_reported"
	checkLevelSpelling Check = "level_spelling"
	checkTime          Check = "submission_time"
	checkHasMetadata   Check = "metadata_exists"
	checkMetadataName  Check = "metadata_file_name"
	checkMetadataKeys  Check = "metadata_matches_schema"
)

// settable has the default severity of each check that a hub may set. The others are always errors: a file that fails
// them has no meaning as forecasts.
var settable = map[Check]Severity{
	checkLevels: Warning, checkHorizons: Warning, checkCrossing: Warning, checkPopulation: Error,
	checkPlausible: Warning, checkReported: Warning, checkLevelSpelling: Note, checkTime: Error,
	checkHasMetadata: Warning, checkMetadataName: Warning, checkMetadataKeys: Warning,
}

// SettableChecks returns the checks whose severity [Rules] can change, sorted.
func SettableChecks() []Check { return slices.Sorted(maps.Keys(settable)) }

// A Severity says what a finding costs.
type Severity string

// An Error keeps a file out. A Warning or a Note does not, and a check that is Off is not reported.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
	Off     Severity = "off"
)

// A Rule sets the severity of a check.
type Rule struct {
	Severity Severity
	// From is the first round to which the rule applies; earlier rounds keep the default. Zero means all rounds.
	From calendar.Date
}

// Rules are a hub's changes to the default severities.
type Rules map[Check]Rule

func (r Rules) severity(check Check, round calendar.Date) Severity {
	severity, _ := r.lookUp(check, round)
	return severity
}

func (r Rules) lookUp(check Check, round calendar.Date) (severity Severity, set bool) {
	standard, isSettable := settable[check]
	if rule, set := r[check]; isSettable && set && (rule.From == 0 || round >= rule.From) {
		return rule.Severity, true
	}
	return cmp.Or(standard, Error), false
}

// A Finding is one fault of a file. All rows with the same fault share one finding.
type Finding struct {
	Check    Check    `json:"check"`
	Severity Severity `json:"severity"`
	// Line is that of the first row with the fault, or 0 if the fault is the whole file's.
	Line    int    `json:"line"`
	Message string `json:"message"`
}

// In returns the finding as "path:line: message".
func (f Finding) In(path string) string {
	if f.Line == 0 {
		return path + ": " + f.Message
	}
	return fmt.Sprintf("%s:%d: %s", path, f.Line, f.Message)
}

// Findings are the faults of one file, the gravest first.
type Findings []Finding

// Valid reports whether there is no error among them.
func (f Findings) Valid() bool {
	return !slices.ContainsFunc(f, func(finding Finding) bool { return finding.Severity == Error })
}
