package web

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/mortality"
)

// A mortalityView is the page of one region and sex.
type mortalityView struct {
	*visit
	document    store.Document
	report      analysis.MortalityReport
	region, sex field
	// bySex has the region's series, and chosen is one of them.
	bySex  []analysis.MortalitySeries
	chosen analysis.MortalitySeries
}

func mortalityPage(v *visit) (response, error) {
	title := v.T("section.mortality")
	document, has := v.Document(analysis.MortalityName)
	switch {
	case !has:
		return response{title: title, body: setupView(v, "analyses.mortality", "docs/mortality.md")}, nil
	case len(document.Files) == 0:
		return response{title: title, body: failedMortalityPage(v, document.Failure)}, nil
	case v.param("download") != "":
		name, err := v.choose("download", "",
			option{value: analysis.MortalityRates}, option{value: analysis.MortalityExpectancy}, option{value: analysis.MortalityResult})
		if err != nil {
			return response{}, err
		}
		content, err := v.DocumentFile(v.request.Context(), document, name.value())
		return response{fileName: document.Name + "-" + name.value(), file: content}, err
	}
	m := &mortalityView{visit: v, document: document}
	if err := m.load(); err != nil {
		return response{}, err
	}
	return response{title: title, summary: m.headline() + ". " + m.lead(), body: wholeMortalityPage(m)}, nil
}

func readMortalityFile[T any](m *mortalityView, name string, target *T) error {
	content, err := m.DocumentFile(m.request.Context(), m.document, name)
	if err == nil {
		err = json.Unmarshal(content, target)
	}
	return err
}

func (m *mortalityView) load() (err error) {
	if err := readMortalityFile(m, analysis.MortalityResult, &m.report); err != nil {
		return err
	}
	var regions, sexes []option
	for _, region := range m.report.Regions {
		o := option{value: region, label: m.regionLabel(region)}
		if region == mortality.All || m.Hub.HasTotal && slices.Contains(m.Hub.Main[0].Values(), region) {
			regions = slices.Insert(regions, 0, o)
		} else {
			regions = append(regions, o)
		}
	}
	if m.region, err = m.choose("region", m.T("mortality.region"), regions...); err != nil {
		return err
	}
	if err := readMortalityFile(m, analysis.MortalityRegionFile(slices.Index(m.report.Regions, m.region.value())), &m.bySex); err != nil {
		return err
	}
	for _, s := range m.bySex {
		sexes = append(sexes, option{value: s.Sex, label: locale.Capitalise(m.sexLabel(s.Sex))})
	}
	if m.sex, err = m.choose("sex", m.T("mortality.sex"), sexes...); err == nil {
		m.chosen = m.bySex[m.sex.chosen]
	}
	return err
}

func (m *mortalityView) regionLabel(region string) string {
	if label := m.label(region); label != mortality.All {
		return label
	}
	return m.T("mortality.all_regions")
}

// sexLabel translates the usual codes, unless the hub has a label of its own. The hub's label of "all" is that of a place.
func (m *mortalityView) sexLabel(sex string) string {
	switch code := strings.ToLower(sex); {
	case code == mortality.All:
		return m.T("mortality.sexes.all")
	case m.label(sex) != sex:
		return m.label(sex)
	case code == "female" || code == "f":
		return m.T("mortality.sexes.female")
	case code == "male" || code == "m":
		return m.T("mortality.sexes.male")
	case code == "total":
		return m.T("mortality.sexes.total")
	}
	return sex
}

func (m *mortalityView) modelLabel(model mortality.Model) string {
	return m.T("mortality.model." + strings.ReplaceAll(string(model), "-", "_"))
}

func (m *mortalityView) periodLabel(p mortality.Period) string {
	return strings.Replace(p.String(), "-", "–", 1)
}

// population names the region and the sex that are shown.
func (m *mortalityView) population() string {
	return m.regionLabel(m.chosen.Region) + ", " + m.sexLabel(m.chosen.Sex)
}

func (m *mortalityView) expectancyName() string {
	if m.report.ExpectancyAge == 0 {
		return m.T("mortality.expectancy.birth")
	}
	return m.T("mortality.expectancy.at", "age", m.Number(m.report.ExpectancyAge))
}

func (m *mortalityView) outlooks(keep func(analysis.MortalityOutlook) bool) []analysis.MortalityOutlook {
	return slices.DeleteFunc(slices.Clone(m.report.Outlooks), func(o analysis.MortalityOutlook) bool { return !keep(o) })
}

func (m *mortalityView) regionOutlooks() []analysis.MortalityOutlook {
	return m.outlooks(func(o analysis.MortalityOutlook) bool { return o.Region == m.chosen.Region })
}

func (m *mortalityView) headline() string {
	var parts []string
	for _, o := range m.regionOutlooks() {
		key := "mortality.headline.for"
		if o.Sex == mortality.All {
			key = "mortality.headline.years"
		}
		parts = append(parts, m.T(key, "years", m.Fixed(o.Forecast.Median(), 1), "sex", m.sexLabel(o.Sex)))
	}
	year := strconv.Itoa(m.report.Forecast.To)
	if len(parts) == 0 {
		return m.T("mortality.headline.rates", "year", year)
	}
	return m.T("mortality.headline", "expectancy", m.expectancyName(), "year", year, "values", m.List(parts, 3))
}

func (m *mortalityView) lead() string {
	var sentences []string
	for _, o := range m.regionOutlooks() {
		if o.Sex == m.chosen.Sex {
			sentences = append(sentences, m.T("mortality.lead.interval", "population", m.population(),
				"range", m.Range(m.Fixed(o.Forecast[0], 1), m.Fixed(o.Forecast[4], 1))))
			if o.Observed > 0 {
				sentences = append(sentences, m.T("mortality.lead.observed", "years", m.Fixed(o.Observed, 1), "year", strconv.Itoa(m.report.Fitted.To)))
			}
		}
	}
	return strings.Join(append(sentences, m.T("mortality.lead.trend", "period", m.periodLabel(m.report.Fitted))), " ")
}

// credited names the source of the death rates, which is not that of the hub's counts.
func (m *mortalityView) credited(figure ui.Figure) ui.Figure {
	source := m.title()
	if m.report.Credit != "" {
		source = m.T("figure.source_credit", "hub", source, "credit", m.report.Credit)
	}
	figure.Source = m.T("mortality.source", "source", source, "date", m.Date(calendar.Of(m.document.Computed)))
	return figure
}

// fields are those that offer a choice.
func (m *mortalityView) fields() []field {
	return slices.DeleteFunc([]field{m.region, m.sex}, func(f field) bool { return len(f.options) < 2 })
}

func (m *mortalityView) notes() (notes []string) {
	for _, note := range m.report.Notes {
		notes = append(notes, locale.Capitalise(note)+".")
	}
	return notes
}

// knownOrNaN undoes the zeros by which the job's files mark what is not known.
func knownOrNaN(value float64) float64 { return cmp.Or(value, math.NaN()) }

// models are all that the page names.
func (m *mortalityView) models() (models []mortality.Model) {
	for _, paths := range m.chosen.HoldOut {
		models = append(models, paths.Model)
	}
	if len(models) == 0 {
		for _, result := range analysis.WithMembers(m.report.Result) {
			models = append(models, result.Model)
		}
	}
	return models
}

func (m *mortalityView) method(model mortality.Model) string {
	return m.T("mortality.method." + strings.ReplaceAll(string(model), "-", "_"))
}

func (m *mortalityView) download(name string) string { return m.link("/mortality", "download", name) }
