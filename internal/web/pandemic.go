package web

import (
	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/web/analyses"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

func pandemicPage(v *visit) (response, error) {
	title := v.T("section.pandemic")
	document, isSetUp := v.Document(analysis.PandemicName)
	switch {
	case !isSetUp:
		return response{title: title, body: setupView(v, "analyses.pandemic", "docs/pandemic.md")}, nil
	case len(document.Files) == 0:
		return response{title: title, body: ui.Intro(title, v.T("pandemic.failed"), document.Failure)}, nil
	case v.param("file") != "":
		return v.download(document, document.Name+"-")
	}
	comparison, err := readJSON[analysis.PandemicComparison](v, document, analysis.PandemicSummaryFile)
	if err != nil {
		return response{}, err
	}
	p := analyses.Pandemic{Locale: v.Locale, All: comparison.Scenarios, Computed: calendar.Of(document.Computed), Failure: document.Failure}
	scenario, versus, err := v.chooseScenarios(&p)
	if err != nil {
		return response{}, err
	}
	p.ScenarioLink = func(i int) string { return v.linkTo(scenario, scenario.options[i]) }
	for _, file := range []option{
		{value: analysis.PandemicOutcomesFile, label: v.T("pandemic.file.outcomes")},
		{value: analysis.PandemicIncidenceFile, label: v.T("pandemic.file.incidence")},
		{value: analysis.PandemicWeeklyFile(scenario.chosen), label: v.T("pandemic.file.weekly")},
		{value: analysis.PandemicSummaryFile, label: v.T("pandemic.file.summary")},
	} {
		if document.Blob(file.value) != "" {
			p.Downloads = append(p.Downloads, analyses.Download{Label: file.label, Link: v.link("/pandemic", "file", file.value)})
		}
	}
	return response{title: title, summary: p.Headline(), body: p.Body(controls(v, scenario, versus))}, nil
}

// chooseScenarios reads which one to show, and which to compare it with.
func (v *visit) chooseScenarios(p *analyses.Pandemic) (scenario, versus field, err error) {
	var all, others []option
	for _, s := range p.All {
		all = append(all, option{value: s.Scenario.Name, label: p.Label(&s)})
	}
	if scenario, err = v.choose("scenario", v.T("pandemic.scenario"), all...); err != nil {
		return scenario, versus, err
	}
	p.Shown = &p.All[scenario.chosen]
	contrasts := analyses.Contrasts(p.All, scenario.chosen)
	if len(contrasts) == 0 {
		return scenario, versus, nil
	}
	for i, other := range contrasts {
		others = append(others, option{value: []string{"response", "pathogen"}[i], label: all[other].label})
	}
	versus, err = v.choose("versus", v.T("pandemic.versus"), others...)
	p.Other = &p.All[contrasts[versus.chosen]]
	return scenario, versus, err
}
