package analyses

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

// A Seasonality is the analysis of one series.
type Seasonality struct {
	*locale.Locale
	analysis.SeasonalityReport
	Series seasonality.Series
	// OfTruth is set if the series is the hub's own counts.
	OfTruth bool
	// Source, if set, is the line under each figure, and Failure why the last run gave no newer result.
	Source, Failure string
	FileLink        func(name string) string
}

// SeasonalityCharts returns every chart of an analysis as an SVG file, in English.
func SeasonalityCharts(report analysis.SeasonalityReport, series seasonality.Series, source string) (files []analysis.File) {
	r := Seasonality{Locale: locale.English, SeasonalityReport: report, Series: series}
	for _, figure := range slices.Concat([]ui.Figure{r.curves(), r.bases(), r.sensitivity()}, r.timeSeries(), r.checks()) {
		files = append(files, analysis.File{Name: figure.ID + ".svg", Content: figure.SVG(ui.Host{Locale: r.Locale, Source: source})})
	}
	return files
}

// Summary is the page's answer in a few sentences.
func (r Seasonality) Summary() string { return r.headline() + ". " + r.lead() }

func (r Seasonality) credited(figure ui.Figure) ui.Figure {
	figure.Source = r.Source
	return figure
}

// t translates a message of this page, in which the count and the drivers are always known.
func (r Seasonality) t(key string, pairs ...string) string {
	var drivers []string
	for _, driver := range r.Drivers {
		drivers = append(drivers, driver.Name)
	}
	return r.T("seasonality."+key, append(pairs, "count", r.Count, "drivers", r.List(drivers, 4))...)
}

func (r Seasonality) period() string {
	return r.Range(r.ShortDate(r.From), r.ShortDate(r.To))
}

func (r Seasonality) warns(kind seasonality.WarningKind) bool {
	return slices.ContainsFunc(r.Warnings, func(w seasonality.Warning) bool { return w.Kind == kind })
}

// when is for a sentence: "around 9 January", or "in January" if the basis knows only months.
func (r Seasonality) when(day int) string {
	month, ofMonth := seasonality.MonthDay(day)
	if r.Basis.Kind == seasonality.Months {
		return r.t("when.month", "month", r.Month(month))
	}
	return r.t("when.day", "day", strconv.Itoa(ofMonth), "month", r.Month(month))
}

func (r Seasonality) size(e *seasonality.Estimate) string {
	switch {
	case e.PTRCI[1] > 10*e.PTRCI[0]:
		return r.t("size.unknown")
	case e.PTR >= 2:
		return r.t("size.times", "ratio", r.Significant(e.PTR, 2))
	}
	return r.t("size.above", "percent", r.AsPercent(r.Significant(100*(e.PTR-1), 2)))
}

func (r Seasonality) headline() string {
	if r.warns(seasonality.NoSeason) {
		return locale.Capitalise(r.t("headline.flat"))
	}
	return locale.Capitalise(r.t("headline", "when", r.when(r.Unadjusted.Peak), "size", r.size(r.Unadjusted)))
}

func (r Seasonality) lead() string {
	before, after := r.Unadjusted, r.Adjusted
	text := r.t("lead", "when", r.when(before.Trough), "fraction", r.Percent(before.AF, 1))
	if r.warns(seasonality.NoSeason) {
		text = r.t("lead.flat")
	}
	switch {
	case after == nil:
		return text
	case r.warns(seasonality.NoSeasonLeft):
		return text + " " + r.t("lead.none_left")
	case !r.Change.Comparable:
		return text + " " + r.t("lead.shifted", "peak", r.when(after.Peak), "trough", r.when(after.Trough))
	}
	return text + " " + r.t("lead.adjusted", "size", r.size(after), "fraction", r.Percent(after.AF, 1))
}

// cautions are the warnings that the headline and the lead do not already give.
func (r Seasonality) cautions() string {
	var texts []string
	for _, warning := range r.Warnings {
		if warning.Kind == seasonality.NoSeason || warning.Kind == seasonality.NoSeasonLeft {
			continue
		}
		if text := r.t("warning."+string(warning.Kind), "days", r.Integer(seasonality.LargestShift)); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, " ")
}

func (r Seasonality) method() string {
	sentences := []string{r.t("method."+r.Step.String(), "basis", r.basisName(r.Basis), "n", r.Integer(r.Unadjusted.N))}
	if r.Missing > 0 {
		sentences = append(sentences, r.N("seasonality.method.missing", r.Missing))
	}
	for _, driver := range r.Drivers {
		sentences = append(sentences, r.t("method.driver", "name", driver.Name, "lag", r.N("age."+r.Step.String(), driver.Lag)))
	}
	return strings.Join(append(sentences, r.t("method.draws", "n", r.Integer(r.Draws))), " ")
}
