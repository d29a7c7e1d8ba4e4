package web

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

const filesPerPage = 40

// statusFilters are the values of the status parameter.
var statusFilters = []string{"", "counted", "late", "retrospective", "invalid", "replaced", "withdrawn"}

func passes(file hub.File, filter string) bool {
	return filter == "" || filter == string(file.Status) || filter == "late" && file.Late
}

type fileList struct {
	// date is the round that the top of the page is about.
	date           calendar.Date
	arrivals       []arrival
	counted        int
	status, models field
	files          []round.Verdict
	page, pages    int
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
	list, models := fileList{date: cmp.Or(date, v.openRound()), page: 1}, []option{{label: v.T("submissions.all_models")}}
	for _, m := range v.Models {
		if isSubmitted(m) || m.ID == model {
			models = append(models, option{value: m.ID, label: m.ID})
		}
	}
	list.models, _ = v.choose("model", v.T("submissions.model"), models...) // it has been found
	files := v.Files(func(f hub.File) bool { return (date == 0 || f.Round == date) && (model == "" || f.Model == model) })
	var filters []option
	var chosen []hub.File
	for _, filter := range statusFilters {
		kept := slices.DeleteFunc(slices.Clone(files), func(f hub.File) bool { return !passes(f, filter) })
		if filter == v.param("status") {
			chosen = kept
		}
		if len(kept) > 0 || filter == "" || filter == v.param("status") || !slices.Contains(statusFilters, v.param("status")) {
			filters = append(filters, option{value: filter, label: locale.Capitalise(v.T("status."+cmp.Or(filter, "all"))) + " " + v.Integer(len(kept))})
		}
	}
	if list.status, err = v.choose("status", v.T("submissions.status"), filters...); err != nil {
		return response{}, err
	}
	list.pages = max((len(chosen)+filesPerPage-1)/filesPerPage, 1)
	if text := v.param("page"); text != "" {
		if list.page, err = strconv.Atoi(text); err != nil || list.page < 1 || list.page > list.pages {
			return response{}, v.notFound("submissions.no_page", "page", words.Quote(text), "pages", v.N("submissions.pages", list.pages))
		}
	}
	if list.files, err = v.Verdicts(chosen[(list.page-1)*filesPerPage : min(list.page*filesPerPage, len(chosen))]); err != nil {
		return response{}, err
	}
	result, err := v.Result(list.date)
	list.arrivals, list.counted = v.arrivals(list.date, result.Verdicts)
	return response{title: v.T("section.submissions"), body: submissionsView(v, list)}, err
}

// An arrival is what became of one model in a round. Without a file, its status is empty.
type arrival struct {
	model string
	round.Verdict
	// why says what keeps it from counting, or that a newer version does not.
	why string
}

// activeRounds is how far back a model must have submitted to be missed in a round.
const activeRounds = 7

// arrivals lists the models that need their teams' attention first.
func (v *visit) arrivals(date calendar.Date, verdicts []round.Verdict) (all []arrival, counted int) {
	for _, model := range v.modelsOf(hub.Team, hub.SubmittedEnsemble) {
		files := slices.DeleteFunc(slices.Concat(verdicts, v.Strays), func(f round.Verdict) bool { return f.Model != model.ID || f.Round != date })
		a, active := arrival{model: model.ID}, false
		for back := range activeRounds {
			active = active || v.Outline(v.Hub.Spec.Step.Add(date, -1-back)).Part(model.ID).HasNowcast
		}
		if i := slices.IndexFunc(files, func(f round.Verdict) bool { return f.Status == round.Counted }); i >= 0 {
			if a.Verdict, counted = files[i], counted+1; i > 0 && files[0].Path == files[i].Path {
				a.why = v.T("submissions.newer", "why", v.whyNot(files[0]))
			}
		} else if len(files) > 0 {
			a.Verdict, a.why = files[0], v.whyNot(files[0])
		} else if !active {
			continue
		}
		all = append(all, a)
	}
	slices.SortStableFunc(all, func(a, b arrival) int {
		return indicator(a.Status == round.Counted) - indicator(b.Status == round.Counted)
	})
	return all, counted
}

func (v *visit) whyNot(file round.Verdict) string {
	switch {
	case file.Status == round.Invalid:
		return v.findingText(file.Reason())
	case file.Late:
		return v.T("submissions.why_late")
	case file.Status == round.Retrospective:
		return v.T("submissions.why_retrospective")
	}
	return v.T("submissions.why_withdrawn")
}

func (v *visit) findingText(finding submissions.Finding) string {
	if finding.Line > 0 {
		return v.T("submissions.line", "line", strconv.Itoa(finding.Line), "message", finding.Message)
	}
	return locale.Capitalise(finding.Message)
}

func (v *visit) deadlineText(date calendar.Date) string {
	key := "submissions.deadline_is"
	if v.now.After(v.Deadline(date)) {
		key = "submissions.deadline_was"
	}
	return v.T(key, "time", v.clock(v.Deadline(date))) + " " + v.T("submissions.checked", "time", v.clock(v.Status.Fetch.Finished))
}

func (v *visit) findingCounts(findings submissions.Findings) string {
	var parts []string
	for _, severity := range []submissions.Severity{submissions.Error, submissions.Warning, submissions.Note} {
		if n := len(slices.DeleteFunc(slices.Clone(findings), func(f submissions.Finding) bool { return f.Severity != severity })); n > 0 {
			parts = append(parts, v.N("severity."+string(severity), n))
		}
	}
	return v.List(parts, 3)
}

func statusTone(status round.Status) string {
	return map[round.Status]string{round.Counted: "good", round.Retrospective: "warn", round.Invalid: "bad"}[status]
}
