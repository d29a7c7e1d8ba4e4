package web

import (
	"archive/zip"
	"bytes"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/web/findings"
)

// A publishedReport is one edition. It has no Report if its protocol has never been without fault.
type publishedReport struct {
	name     string
	document store.Document
	*findings.Report
}

// hasReports says whether the navigation lists the reports.
func (v *visit) hasReports() bool { return len(v.ReportNames()) > 0 }

func (v *visit) reportLink(name string) string { return v.link("/reports/" + url.PathEscape(name)) }

func (v *visit) loadReport(name string, document store.Document) (publishedReport, error) {
	p := publishedReport{name: name, document: document}
	content, err := v.DocumentFile(document, evaluation.ReportFile)
	if err != nil || content == nil {
		return p, err
	}
	stored, err := evaluation.ReadReport(content)
	if err == nil {
		p.Report = new(findings.NewReport(stored, v.Locale))
		p.Label = v.label
	}
	return p, err
}

func reportsPage(v *visit) (response, error) {
	if !v.hasReports() {
		return response{title: v.T("section.reports"), body: setupView(v, "protocols", "docs/reports.md")}, nil
	}
	var reports []publishedReport
	for _, name := range v.ReportNames() {
		editions := v.Editions(name)
		report, err := v.loadReport(name, editions[len(editions)-1])
		if err != nil {
			return response{}, err
		}
		reports = append(reports, report)
	}
	return response{title: v.T("section.reports"), summary: v.T("reports.headline"), body: reportsView(v, reports)}, nil
}

func reportPage(v *visit) (response, error) {
	name := v.request.PathValue("id")
	if !slices.Contains(v.ReportNames(), name) {
		return response{}, refusal{http.StatusNotFound, v.unknown(v.T("reports.name"), name, v.ReportNames())}
	}
	editions, numbers := v.Editions(name), []option{}
	for i := range slices.Backward(editions) {
		numbers = append(numbers, option{value: strconv.Itoa(i + 1), label: strconv.Itoa(i + 1)})
	}
	edition, err := v.choose("edition", v.T("reports.edition"), numbers...)
	if err != nil {
		return response{}, err
	}
	report, err := v.loadReport(name, editions[len(editions)-1-edition.chosen])
	if err != nil {
		return response{}, err
	}
	if v.param("file") != "" {
		return v.reportFile(report)
	}
	if report.Report == nil {
		return response{title: name, body: faultyReportView(v, report)}, nil
	}
	return response{title: report.Title, summary: report.Sentences()[0], body: reportView(v, report, edition)}, nil
}

const reportArchive = "report.zip"

// reportFile serves a file as it was stored, or all of them in one archive, which report --verify takes once it is unpacked.
func (v *visit) reportFile(report publishedReport) (response, error) {
	if v.param("file") != reportArchive || len(report.document.Files) == 0 {
		return v.download(report.document, "")
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range report.document.Files {
		content, err := v.DocumentFile(report.document, file.Name)
		if err != nil {
			return response{}, err
		}
		w, err := archive.CreateHeader(&zip.FileHeader{Name: report.name + "/" + file.Name, Method: zip.Deflate, Modified: report.document.Computed})
		if err == nil {
			_, err = w.Write(content)
		}
		if err != nil {
			return response{}, err
		}
	}
	err := archive.Close()
	return response{fileName: report.name + ".zip", file: packed.Bytes()}, err
}
