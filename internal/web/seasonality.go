package web

import (
	"cmp"
	"path"

	"github.com/a-h/templ"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/web/analyses"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// seasonalityDocuments returns the analyses that the hub runs, with an option for each: of a file, and of its own truth.
func (v *visit) seasonalityDocuments() (documents []store.Document, options []option) {
	for _, job := range []struct{ name, series string }{{analysis.SeasonalityName, "file"}, {analysis.TruthSeasonalityName, "truth"}} {
		if document, has := v.Document(job.name); has {
			documents, options = append(documents, document), append(options, option{value: job.series, label: v.T("seasonality.choose." + job.series)})
		}
	}
	return documents, options
}

func (v *visit) hasSeasonality() bool {
	documents, _ := v.seasonalityDocuments()
	return len(documents) > 0
}

func seasonalityPage(v *visit) (response, error) {
	title := v.T("section.seasonality")
	documents, options := v.seasonalityDocuments()
	if len(documents) == 0 {
		return response{title: title, body: setupView(v, "analyses.seasonality", "docs/seasonality.md")}, nil
	}
	series, err := v.choose("series", v.T("seasonality.choose.series"), options...)
	if err != nil {
		return response{}, err
	}
	document, waiting := documents[series.chosen], v.T("seasonality.waiting")
	switch {
	case len(document.Files) == 0 && document.Failure != "":
		failure := ui.Warning(v.T("seasonality.failed"), document.Failure)
		return response{title: title, body: templ.Join(ui.Intro(title, waiting, ""), failure, switches(v, series))}, nil
	case len(document.Files) == 0:
		return response{title: title, body: templ.Join(ui.Intro(title, waiting, v.T("seasonality.waiting.text")), switches(v, series))}, nil
	case v.param("file") != "":
		return v.download(document, document.Name+"-")
	}
	s, err := v.loadSeasonality(document)
	if err != nil {
		return response{}, err
	}
	return response{title: title, summary: s.Summary(), body: s.Body(switches(v, series))}, nil
}

func (v *visit) loadSeasonality(document store.Document) (analyses.Seasonality, error) {
	s := analyses.Seasonality{
		Locale: v.Locale, OfTruth: document.Name == analysis.TruthSeasonalityName, Failure: document.Failure,
		FileLink: func(name string) string { return v.with("file", name) },
	}
	result, errResult := v.DocumentFile(document, analysis.SeasonalityResult)
	fit, errFit := v.DocumentFile(document, analysis.SeasonalityFit)
	err := cmp.Or(errResult, errFit)
	if err == nil {
		s.SeasonalityReport, s.Series, err = analysis.ReadSeasonality(result, fit)
	}
	if err != nil {
		return s, err
	}
	if s.OfTruth {
		s.Count = v.quantity()
		return s, nil
	}
	// A hub translates names through its labels.
	s.Count = v.label(s.Count)
	for i := range s.Drivers {
		s.Drivers[i].Name = v.label(s.Drivers[i].Name)
	}
	credit := cmp.Or(v.label(s.Credit), path.Base(v.Hub.Settings.Analyses.Seasonality.File.Name))
	s.Source = v.T("figure.source", "source", ui.Credited(v.Locale, v.title(), credit), "date", v.Date(s.To))
	return s, nil
}
