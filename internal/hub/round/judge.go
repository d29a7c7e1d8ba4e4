package round

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Status says what became of a version.
type Status string

// The statuses.
const (
	Counted       Status = "counted"       // valid and on time
	Retrospective Status = "retrospective" // valid, but late or marked so by its folder
	Invalid       Status = "invalid"
	Replaced      Status = "replaced"  // by a later version that is valid
	Withdrawn     Status = "withdrawn" // deleted while it could be
)

// A Verdict is what the hub made of one version of a file.
type Verdict struct {
	Path    string        `json:"path"`
	Model   string        `json:"model"`
	Round   calendar.Date `json:"round"`
	Commit  string        `json:"commit,omitempty"`
	Arrived time.Time     `json:"arrived,omitzero"`
	Blob    string        `json:"blob,omitempty"`
	Status  Status        `json:"status"`
	Late    bool          `json:"late,omitempty"`
	// CountedBefore is set on an invalid file that was valid and counted until the hub changed its rules.
	CountedBefore bool                 `json:"counted_before,omitempty"`
	Findings      submissions.Findings `json:"findings,omitempty"`
	Rows          int                  `json:"rows,omitempty"`
}

// Reason returns the first error of an invalid file. Being late is not what makes a file invalid.
func (v Verdict) Reason() submissions.Finding {
	for _, finding := range v.Findings {
		if finding.Severity == submissions.Error && finding.Check != "submission_time" {
			return finding
		}
	}
	return submissions.Finding{}
}

func newVerdict(v Version, name submissions.Name, status Status, findings submissions.Findings) Verdict {
	return Verdict{
		Path: v.Path, Model: name.Model, Round: name.Round, Commit: v.Commit, Arrived: v.Arrived, Blob: v.Blob,
		Status: status, Findings: findings,
	}
}

// An Entry is a model's part in a round. Any of its tables may be nil.
type Entry struct {
	Model string
	// OnTime is the version that counts, and Blob its hash in the store.
	OnTime *submissions.Table
	Blob   string
	// Late is the newest valid version that came after the deadline, and Retrospective that in the folder for such files.
	Late, Retrospective *submissions.Table
}

// A Judge decides which files count.
type Judge struct {
	Hub *definition.Hub
	// Read returns a version's content. Any error but a [source.UnreadableError] stops the judging.
	Read func(Version) ([]byte, error)
	// Deadline, if set, replaces that of the settings: a closed round keeps the one that it closed with.
	Deadline time.Time
	// ReservesIDs refuses the files of models that have the ids of the hub's own, as a running hub must.
	ReservesIDs bool
	// OnTimeOnly spares reading retrospective files; their verdicts then have no findings.
	OnTimeOnly bool
	// ErrorsOnly spares looking for warnings.
	ErrorsOnly bool
}

// Round judges the versions of one round. A model's newest valid version that arrived by the deadline counts, unless it
// was deleted by then. So neither a broken update nor anything after the deadline takes a good file's place.
// Entries are sorted by model; verdicts by model and then newest first.
func (j Judge) Round(date calendar.Date, versions []Version) (entries []Entry, verdicts []Verdict, err error) {
	byModel := map[string][]Version{}
	for _, version := range versions {
		name, _ := j.Hub.Spec.ParseName(version.Path)
		byModel[name.Model] = append(byModel[name.Model], version)
	}
	validator := j.Hub.Validator()
	validator.ErrorsOnly = j.ErrorsOnly
	deadline := j.Deadline
	if deadline.IsZero() {
		deadline, _ = j.Hub.Settings.DeadlineOf(date)
	}
	for _, model := range slices.Sorted(maps.Keys(byModel)) {
		h := hearing{Judge: j, validator: validator, deadline: deadline, entry: Entry{Model: model}, deleted: map[string]time.Time{}}
		for _, version := range slices.Backward(byModel[model]) {
			if version.Deleted() {
				h.deleted[version.Path] = version.Arrived
				continue
			}
			verdict, err := h.hear(version)
			if err != nil {
				return nil, nil, err
			}
			verdicts = append(verdicts, verdict)
		}
		entries = append(entries, h.entry)
	}
	return entries, verdicts, nil
}

// A hearing goes through one model's versions, newest first.
type hearing struct {
	Judge
	validator submissions.Validator
	deadline  time.Time
	entry     Entry
	deleted   map[string]time.Time // the next deletion of each path
}

func (h *hearing) hear(version Version) (Verdict, error) {
	name, _ := h.Hub.Spec.ParseName(version.Path)
	verdict := newVerdict(version, name, Counted, nil)
	verdict.Late = !name.Retrospective && version.Arrived.After(h.deadline)
	place := &h.entry.OnTime
	if name.Retrospective {
		verdict.Status, place = Retrospective, &h.entry.Retrospective
	} else if verdict.Late {
		verdict.Status, place = Retrospective, &h.entry.Late
	}
	deletion, isDeleted := h.deleted[version.Path]
	switch {
	case isDeleted && (verdict.Status == Retrospective || !deletion.After(h.deadline)):
		verdict.Status = Withdrawn
	case *place != nil:
		verdict.Status = Replaced
	case verdict.Status == Counted || !h.OnTimeOnly:
		table, findings, err := h.validate(version, name)
		if err != nil {
			return verdict, err
		}
		if verdict.Late {
			findings = append(h.validator.CheckArrival(name.Round, version.Arrived, h.deadline), findings...)
		}
		if *place, verdict.Findings = table, findings; table == nil {
			verdict.Status = Invalid
			break
		}
		if verdict.Rows = table.Rows(); verdict.Status == Counted {
			h.entry.Blob = version.Blob
		}
	}
	return verdict, nil
}

func (h *hearing) validate(version Version, name submissions.Name) (*submissions.Table, submissions.Findings, error) {
	if findings := CheckID(h.Hub, name.Model); findings != nil && h.ReservesIDs {
		return nil, findings, nil
	}
	content, err := h.Read(version)
	if unreadable, is := errors.AsType[*source.UnreadableError](err); is {
		return nil, Unreadable(unreadable), nil
	}
	if err != nil {
		return nil, nil, err
	}
	table, findings := h.validator.Validate(version.Path, h.Hub.Prepare(version.Path, content))
	return table, findings, nil
}

// Unreadable is the finding of a file that cannot be read.
func Unreadable(cause error) submissions.Findings {
	return submissions.Findings{{Check: "file_read", Severity: submissions.Error, Message: cause.Error()}}
}

// CheckID refuses a model's folder that has the id of one of the hub's own models.
func CheckID(hub *definition.Hub, model string) submissions.Findings {
	if model != builtin.Frozen && !slices.ContainsFunc(hub.Settings.OwnIDs(), func(id string) bool {
		return id == model || hub.Hubverse != nil && hubverse.ModelID(id) == model
	}) {
		return nil
	}
	return submissions.Findings{{Check: "file_location", Severity: submissions.Error, Message: fmt.Sprintf(
		"%q is the id of one of the hub's own models; put your team's name before it, in the folder and in the file's name", model)}}
}
