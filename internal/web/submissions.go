package web

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

const filesPerPage = 60

// fileFilters are the values of the status parameter.
var fileFilters = []struct {
	name, label string
	keeps       func(round.Verdict) bool
}{
	{"", "All", func(round.Verdict) bool { return true }},
	{"counted", "Counted", hasStatus(round.Counted)},
	{"late", "Late", func(v round.Verdict) bool { return v.Late }},
	{"retrospective", "Retrospective", hasStatus(round.Retrospective)},
	{"invalid", "Invalid", hasStatus(round.Invalid)},
	{"replaced", "Replaced", hasStatus(round.Replaced)},
	{"withdrawn", "Withdrawn", hasStatus(round.Withdrawn)},
}

func hasStatus(status round.Status) func(round.Verdict) bool {
	return func(v round.Verdict) bool { return v.Status == status }
}

type fileList struct {
	// date is the round that the page's first sentences are about.
	date        calendar.Date
	status      field
	files       []round.Verdict
	page, pages int
}

func submissionsPage(v *visit) (response, error) {
	date, err := v.dateParam("date", 0)
	if err != nil {
		return response{}, err
	}
	model := v.param("model")
	if _, err := v.findModel(model); model != "" && err != nil {
		return response{}, err
	}
	var filters []option
	for _, filter := range fileFilters {
		filters = append(filters, option{value: filter.name, label: filter.label})
	}
	status, err := v.choose("status", "Status", filters...)
	if err != nil {
		return response{}, err
	}
	chosen := status.chosen
	list := fileList{status: status, date: date, page: 1}
	if date == 0 {
		list.date = v.Status.Current
	}
	files := v.files(func(f round.Verdict) bool { return (date == 0 || f.Round == date) && (model == "" || f.Model == model) })
	for i, filter := range fileFilters {
		kept := slices.DeleteFunc(slices.Clone(files), func(f round.Verdict) bool { return !filter.keeps(f) })
		if i == chosen {
			list.files = kept
		}
		filters[i].label += " " + words.Integer(len(kept))
	}
	list.pages = max((len(list.files)+filesPerPage-1)/filesPerPage, 1)
	if text := v.param("page"); text != "" {
		if list.page, err = strconv.Atoi(text); err != nil || list.page < 1 || list.page > list.pages {
			return response{}, refusal{404, fmt.Sprintf("There is no page %s. This list has %s.", words.Quote(text), words.Count(list.pages, "page"))}
		}
	}
	list.files = list.files[(list.page-1)*filesPerPage : min(list.page*filesPerPage, len(list.files))]
	return response{title: "Submissions", body: submissionsView(v, list)}, nil
}

// files returns the strays, and then the files of each round, newest first.
func (v *visit) files(keeps func(round.Verdict) bool) []round.Verdict {
	var files []round.Verdict
	add := func(verdicts []round.Verdict) {
		for _, verdict := range verdicts {
			if keeps(verdict) {
				files = append(files, verdict)
			}
		}
	}
	add(v.Strays)
	for _, r := range slices.Backward(v.Rounds) {
		add(r.Verdicts)
	}
	return files
}

// activeRounds is how far back a model must have submitted to be missed in a round.
const activeRounds = 7

// roundSummary says how many files count in a round, and whose are missing.
func (v *visit) roundSummary(date calendar.Date) (headline, detail string) {
	var counted int
	var failed, missing []string
	for _, model := range v.Models {
		statuses := map[round.Status]bool{}
		for _, verdict := range v.Round(date).Verdicts {
			statuses[verdict.Status] = statuses[verdict.Status] || verdict.Model == model.ID
		}
		active := false
		for back := range activeRounds {
			active = active || v.hasNowcastOn(v.Hub.Spec.Step.Add(date, -1-back))(model)
		}
		switch {
		case statuses[round.Counted]:
			counted++
		case statuses[round.Invalid] || statuses[round.Retrospective]:
			failed = append(failed, model.ID)
		case active && model.Kind > hub.BuiltIn:
			missing = append(missing, model.ID)
		}
	}
	deadline, _ := v.Hub.Settings.DeadlineOf(date)
	if closed := v.Round(date).Keys.Closed; closed != 0 {
		deadline = time.Unix(closed, 0)
	}
	if detail = "The deadline is " + v.clock(deadline) + "."; v.now.After(deadline) {
		detail = "The deadline was " + v.clock(deadline) + "."
	}
	if len(failed) > 0 {
		detail += " Arrived but not counted: " + words.List(failed, 10) + "."
	}
	if len(missing) > 0 {
		detail += " No file from " + words.List(missing, 10) + "."
	}
	return fmt.Sprintf("%s counted for %s", words.Count(counted, "file"), longDate(date)), detail
}

func findingCounts(findings submissions.Findings) string {
	var parts []string
	for _, severity := range []submissions.Severity{submissions.Error, submissions.Warning, submissions.Note} {
		if n := len(slices.DeleteFunc(slices.Clone(findings), func(f submissions.Finding) bool { return f.Severity != severity })); n > 0 {
			parts = append(parts, words.Count(n, string(severity)))
		}
	}
	return words.List(parts, 3)
}

func isSubmitted(model hub.Model) bool { return model.Kind > hub.BuiltIn }
