package web

import (
	"slices"

	"github.com/a-h/templ"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/geography"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/web/analyses"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/mortality"
)

func mortalityPage(v *visit) (response, error) {
	title := v.T("section.mortality")
	document, isSetUp := v.Document(analysis.MortalityName)
	switch {
	case !isSetUp:
		return response{title: title, body: setupView(v, "analyses.mortality", "docs/mortality.md")}, nil
	case len(document.Files) == 0:
		return response{title: title, body: templ.Join(ui.Intro(title, v.T("mortality.none"), ""), ui.Warning(v.T("mortality.failed"), document.Failure))}, nil
	case v.param("file") != "":
		return v.download(document, document.Name+"-")
	}
	report, err := readJSON[analysis.MortalityReport](v, document, analysis.MortalityResult)
	if err != nil {
		return response{}, err
	}
	m := &analyses.Mortality{
		Locale: v.Locale, Report: report, Label: v.label, Failure: document.Failure,
		Source:   v.T("mortality.source", "source", ui.Credited(v.Locale, v.title(), report.Credit), "date", v.Date(calendar.Of(document.Computed))),
		FileLink: func(name string) string { return v.link("/mortality", "file", name) },
	}
	if len(report.Regions) > 1 {
		// Without a map that can be read, the regions get another chart. The overview says what is wrong with it.
		content, _ := v.siteFile(config.MapFile)
		m.Map, _ = geography.Read(config.MapFile, content)
	}
	fields, err := v.choosePopulation(m, document)
	if err != nil {
		return response{}, err
	}
	return response{title: title, summary: m.Summary(), body: m.Body(controls(v, fields...))}, nil
}

// choosePopulation reads the region and the sex, and loads their series.
func (v *visit) choosePopulation(m *analyses.Mortality, document store.Document) ([]field, error) {
	var regions, sexes []option
	for _, region := range m.Report.Regions {
		o := option{value: region, label: m.RegionLabel(region)}
		if region == mortality.All || v.Hub.HasTotal && slices.Contains(v.Hub.Main[0].Values(), region) {
			regions = slices.Insert(regions, 0, o)
		} else {
			regions = append(regions, o)
		}
	}
	region, err := v.choose("region", v.T("mortality.region"), regions...)
	if err != nil {
		return nil, err
	}
	file := analysis.MortalityRegionFile(slices.Index(m.Report.Regions, region.value()))
	if m.BySex, err = readJSON[[]analysis.MortalitySeries](v, document, file); err != nil {
		return nil, err
	}
	for _, s := range m.BySex {
		sexes = append(sexes, option{value: s.Sex, label: locale.Capitalise(m.SexLabel(s.Sex))})
	}
	sex, err := v.choose("sex", v.T("mortality.sex"), sexes...)
	m.Chosen = m.BySex[sex.chosen]
	return []field{region, sex}, err
}
