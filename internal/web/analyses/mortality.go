package analyses

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/geography"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/mortality"
)

// A Mortality is the forecast of one region and sex.
type Mortality struct {
	*locale.Locale
	Report analysis.MortalityReport
	// BySex has the region's series, and Chosen is one of them.
	BySex  []analysis.MortalitySeries
	Chosen analysis.MortalitySeries
	// Label returns the hub's name for a code, or else the code.
	Label func(code string) string
	// Map may be empty.
	Map geography.Features
	// Source is the line under each figure, and Failure why the last run gave no newer result.
	Source, Failure string
	FileLink        func(name string) string
}

func (m *Mortality) credited(figure ui.Figure) ui.Figure {
	figure.Source = m.Source
	return figure
}

// Summary is the page's answer in a few sentences.
func (m *Mortality) Summary() string { return m.headline() + ". " + m.lead() }

// RegionLabel names a region.
func (m *Mortality) RegionLabel(region string) string {
	if label := m.Label(region); label != mortality.All {
		return label
	}
	return m.T("mortality.all_regions")
}

// SexLabel translates the usual codes, unless the hub has a label of its own. The hub's label of "all" is that of a place.
func (m *Mortality) SexLabel(sex string) string {
	switch code := strings.ToLower(sex); {
	case code == mortality.All:
		return m.T("mortality.sexes.all")
	case m.Label(sex) != sex:
		return m.Label(sex)
	case code == "female" || code == "f":
		return m.T("mortality.sexes.female")
	case code == "male" || code == "m":
		return m.T("mortality.sexes.male")
	case code == "total":
		return m.T("mortality.sexes.total")
	}
	return sex
}

func (m *Mortality) modelLabel(model mortality.Model) string {
	return m.T("mortality.model." + strings.ReplaceAll(string(model), "-", "_"))
}

func (m *Mortality) periodLabel(p mortality.Period) string {
	return strings.Replace(p.String(), "-", "–", 1)
}

// population names the region and the sex that are shown.
func (m *Mortality) population() string {
	return m.RegionLabel(m.Chosen.Region) + ", " + m.SexLabel(m.Chosen.Sex)
}

func (m *Mortality) expectancyName() string {
	if m.Report.ExpectancyAge == 0 {
		return m.T("mortality.expectancy.birth")
	}
	return m.T("mortality.expectancy.at", "age", m.Number(m.Report.ExpectancyAge))
}

func (m *Mortality) outlooks(keep func(analysis.MortalityOutlook) bool) []analysis.MortalityOutlook {
	return slices.DeleteFunc(slices.Clone(m.Report.Outlooks), func(o analysis.MortalityOutlook) bool { return !keep(o) })
}

func (m *Mortality) regionOutlooks() []analysis.MortalityOutlook {
	return m.outlooks(func(o analysis.MortalityOutlook) bool { return o.Region == m.Chosen.Region })
}

func (m *Mortality) headline() string {
	var parts []string
	for _, o := range m.regionOutlooks() {
		key := "mortality.headline.for"
		if o.Sex == mortality.All {
			key = "mortality.headline.years"
		}
		parts = append(parts, m.T(key, "years", m.Fixed(o.Forecast.Median(), 1), "sex", m.SexLabel(o.Sex)))
	}
	year := strconv.Itoa(m.Report.Forecast.To)
	if len(parts) == 0 {
		return m.T("mortality.headline.rates", "year", year)
	}
	return m.T("mortality.headline", "expectancy", m.expectancyName(), "year", year, "values", m.List(parts, 3))
}

func (m *Mortality) lead() string {
	var sentences []string
	for _, o := range m.regionOutlooks() {
		if o.Sex == m.Chosen.Sex {
			sentences = append(sentences, m.T("mortality.lead.interval", "population", m.population(),
				"range", m.Range(m.Fixed(o.Forecast[0], 1), m.Fixed(o.Forecast[4], 1))))
			if o.Observed > 0 {
				sentences = append(sentences, m.T("mortality.lead.observed", "years", m.Fixed(o.Observed, 1), "year", strconv.Itoa(m.Report.Fitted.To)))
			}
		}
	}
	return strings.Join(append(sentences, m.T("mortality.lead.trend", "period", m.periodLabel(m.Report.Fitted))), " ")
}

func (m *Mortality) notes() (notes []string) {
	for _, note := range m.Report.Notes {
		notes = append(notes, locale.Capitalise(note)+".")
	}
	return notes
}

// knownOrNaN undoes the zeros by which the job's files mark what is not known.
func knownOrNaN(value float64) float64 { return cmp.Or(value, math.NaN()) }

// models are all that the page names.
func (m *Mortality) models() (models []mortality.Model) {
	for _, paths := range m.Chosen.HoldOut {
		models = append(models, paths.Model)
	}
	if len(models) == 0 {
		for _, result := range analysis.WithMembers(m.Report.Result) {
			models = append(models, result.Model)
		}
	}
	return models
}

func (m *Mortality) method(model mortality.Model) string {
	return m.T("mortality.method." + strings.ReplaceAll(string(model), "-", "_"))
}
