package web

import (
	"cmp"
	"path"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// seasonalityDocuments returns the analyses that the hub runs, with an option for each: of a file, and of its own truth.
func (v *visit) seasonalityDocuments() (documents []store.Document, options []option) {
	for _, job := range [][2]string{{analysis.SeasonalityName, "file"}, {analysis.TruthSeasonalityName, "truth"}} {
		if document, has := v.Document(job[0]); has {
			documents, options = append(documents, document), append(options, option{value: job[1], label: v.T("seasonality.choose." + job[1])})
		}
	}
	return documents, options
}

func (v *visit) hasSeasonality() bool {
	documents, _ := v.seasonalityDocuments()
	return len(documents) > 0
}

// A seasonalView is the page of one analysis.
type seasonalView struct {
	seasonalReport
	seriesField     field
	failure, source string
	ofTruth         bool
}

func seasonalityPage(v *visit) (response, error) {
	title := v.T("section.seasonality")
	documents, options := v.seasonalityDocuments()
	if len(documents) == 0 {
		return response{title: title, body: setupView(v, "analyses.seasonality", "docs/seasonality.md")}, nil
	}
	chosen, err := v.choose("series", v.T("seasonality.choose.series"), options...)
	if err != nil {
		return response{}, err
	}
	document := documents[chosen.chosen]
	view := seasonalView{seriesField: chosen, failure: document.Failure, ofTruth: document.Name == analysis.TruthSeasonalityName}
	if len(document.Files) == 0 {
		return response{title: title, body: noSeasonalityView(v, view)}, nil
	}
	if v.param("download") != "" {
		return v.seasonalityDownload(document)
	}
	if err := view.load(v, document); err != nil {
		return response{}, err
	}
	return response{title: title, summary: view.headline() + ". " + view.lead(), body: seasonalityView(v, view)}, nil
}

func (v *visit) seasonalityDownload(document store.Document) (response, error) {
	var options []option
	for _, file := range document.Files {
		options = append(options, option{value: file.Name})
	}
	name, err := v.choose("download", "", options...)
	if err != nil {
		return response{}, err
	}
	content, err := v.DocumentFile(v.request.Context(), document, name.value())
	return response{fileName: document.Name + "-" + name.value(), file: content}, err
}

func (s *seasonalView) load(v *visit, document store.Document) error {
	result, err := v.DocumentFile(v.request.Context(), document, analysis.SeasonalityResult)
	if err != nil {
		return err
	}
	fit, err := v.DocumentFile(v.request.Context(), document, analysis.SeasonalityFit)
	if err != nil {
		return err
	}
	if s.SeasonalityReport, s.series, err = analysis.ReadSeasonality(result, fit); err != nil {
		return err
	}
	if s.l = v.Locale; s.ofTruth {
		s.Count = v.quantity()
		return nil
	}
	// A hub translates names through its labels.
	s.Count = v.label(s.Count)
	for i := range s.Drivers {
		s.Drivers[i].Name = v.label(s.Drivers[i].Name)
	}
	credit := cmp.Or(v.label(s.Credit), path.Base(v.Hub.Settings.Analyses.Seasonality.File.Name))
	s.source = v.T("figure.source", "source", v.T("figure.source_credit", "hub", v.title(), "credit", credit), "date", v.Date(s.To))
	return nil
}

// credited gives a figure the source of the analysis. That of the truth is the site's own.
func (s seasonalView) credited(figure ui.Figure) ui.Figure {
	figure.Source = s.source
	return figure
}
