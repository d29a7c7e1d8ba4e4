package analyses

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

// A Pandemic is one scenario, which it compares with another.
type Pandemic struct {
	*locale.Locale
	All []pandemic.Summary
	// Shown and Other point into All. Other is nil if there is only one.
	Shown, Other *pandemic.Summary
	Computed     calendar.Date
	// Failure is why the last run gave no newer result.
	Failure string
	// ScenarioLink takes a position in All.
	ScenarioLink func(i int) string
	Downloads    []Download
}

// A Download is a link to a file of results.
type Download struct{ Label, Link string }

// Contrasts returns up to two scenarios to compare one with. The first has the same R0, if any does: the baseline, which
// is the first such, or for the baseline itself the last. The second has another R0, and the same vaccination if any does.
func Contrasts(all []pandemic.Summary, shown int) (contrasts []int) {
	var same, alike, different []int
	_, vaccination, _ := presetOf(&all[shown])
	for i, s := range all {
		switch _, its, _ := presetOf(&s); {
		case i == shown:
		case s.Scenario.R0 == all[shown].Scenario.R0:
			same = append(same, i)
		case its == vaccination:
			alike = append(alike, i)
		default:
			different = append(different, i)
		}
	}
	if len(same) > 0 && same[0] > shown {
		slices.Reverse(same)
	}
	first := min(len(same), 1)
	return slices.Concat(same[:first], alike, different, same[first:])[:min(len(all)-1, 2)]
}

// presetOf returns the parts of a built-in scenario's name.
func presetOf(s *pandemic.Summary) (profile, vaccination string, isPreset bool) {
	profile, vaccination, _ = strings.Cut(s.Scenario.Name, "/")
	return profile, vaccination, cmp.Or(pandemic.Profile(profile).Check(), pandemic.Vaccination(vaccination).Check()) == nil
}

// Label names a scenario.
func (p Pandemic) Label(s *pandemic.Summary) string {
	if profile, vaccination, isPreset := presetOf(s); isPreset {
		return p.T("pandemic.profile."+profile) + ", " + p.T("pandemic.vaccination."+vaccination)
	}
	return s.Scenario.Name
}

// rate keeps a small share from showing as none.
func (p Pandemic) rate(share float64) string {
	switch {
	case share == 0 || share >= 0.0995:
		return p.Percent(share, 0)
	case share >= 0.001:
		return p.Percent(share, 1)
	case share >= 0.00001:
		return p.AsPercent(p.Significant(100*share, 1))
	}
	return "< " + p.Percent(0.00001, 3)
}

// Headline is the page's answer in a sentence.
func (p Pandemic) Headline() string {
	share := p.rate(p.Shown.Zones[0].AttackRate.Mean)
	if profile, vaccination, isPreset := presetOf(p.Shown); isPreset {
		return p.T("pandemic.headline."+profile, "response", p.T("pandemic.response."+vaccination), "share", share)
	}
	return p.T("pandemic.headline.named", "name", p.Shown.Scenario.Name, "share", share)
}

func (p Pandemic) lead() string {
	s := p.Shown.Scenario
	text := p.N("pandemic.lead", p.Shown.Runs, "origin", p.List(s.Origins, 3), "date", p.Date(s.Start))
	if p.Other != nil {
		text += " " + p.T("pandemic.lead_other", "name", p.Label(p.Other), "share", p.rate(p.Other.Zones[0].AttackRate.Mean))
	}
	return text + " " + p.T("pandemic.lead_caveat")
}

func (p Pandemic) keyFigures() []ui.Stat {
	total := p.Shown.Zones[0]
	mostRuns := func(low, high string) string {
		if low == high {
			return p.T("pandemic.most_runs", "range", low)
		}
		return p.T("pandemic.most_runs", "range", p.Range(low, high))
	}
	peak := ui.Stat{Label: p.T("pandemic.peak"), Value: p.T("pandemic.no_peak")}
	if total.Peak != nil {
		peak.Value = p.ShortDate(total.Peak.Median)
		peak.Note = p.T("pandemic.most_outbreaks", "range", p.Range(p.ShortDate(total.Peak.Q05), p.ShortDate(total.Peak.Q95)))
	}
	return []ui.Stat{
		{Label: p.T("pandemic.infected"), Value: p.rate(total.AttackRate.Mean), Note: mostRuns(p.rate(total.AttackRate.Q05), p.rate(total.AttackRate.Q95))},
		{Label: p.T("pandemic.deaths"), Value: p.people(total.Deaths.Mean), Note: p.T("pandemic.among", "people", p.people(float64(total.Population)))},
		peak,
		{Label: p.T("pandemic.died_out"), Value: p.rate(p.Shown.DiedOut), Note: p.T("pandemic.died_out_note")},
	}
}

func (p Pandemic) people(count float64) string {
	if count < 100 {
		return p.Fixed(count, 0)
	}
	return p.Roughly(count)
}

func (p Pandemic) source() string {
	key := "pandemic.source"
	if p.Shown.StandIn {
		key = "pandemic.source_stand_in"
	}
	return p.T(key, "date", p.Date(p.Computed))
}

// assumptions describe the scenario that is shown, a sentence each.
func (p Pandemic) assumptions() []string {
	s := p.Shown.Scenario
	day := func(after int) string { return p.Date(s.Start + calendar.Date(after)) }
	measure := func(key string, share float64, where pandemic.Selection, when pandemic.Period) string {
		return p.T(key, "share", p.AsPercent(p.Compact(100*share)), "where", p.where(where), "from", day(when.After), "to", day(when.After+when.Days-1))
	}
	lines := []string{
		p.N("pandemic.assume.start", s.InitialCases, "origin", p.List(s.Origins, 12), "from", day(0), "to", day(s.Days-1)),
		p.T("pandemic.assume.r0", "r0", p.Compact(s.R0), "off", p.Compact(s.R0*s.OffSeason), "tropics", p.Compact(s.R0*s.Tropical)),
		p.T("pandemic.assume.stages", "exposed", p.Compact(s.Exposed.Mean), "infectious", p.Compact(s.Infectious.Mean),
			"share", p.AsPercent(p.Compact(100*s.Fatality))),
	}
	if len(s.Immunity) == 0 {
		lines = append(lines, p.T("pandemic.assume.no_immunity"))
	}
	for _, immunity := range s.Immunity {
		lines = append(lines, measure("pandemic.assume.immunity", immunity.Share, immunity.Selection, pandemic.Period{}))
	}
	for _, campaign := range s.Campaigns {
		lines = append(lines, measure("pandemic.assume.campaign", campaign.DailyRate, campaign.Selection, campaign.Period))
	}
	for _, cut := range s.TravelCuts {
		lines = append(lines, measure("pandemic.assume.cut", cut.Reduction, cut.Selection, cut.Period))
	}
	if p.Shown.Unfinished > 0 {
		lines = append(lines, p.T("pandemic.assume.unfinished", "share", p.rate(p.Shown.Unfinished)))
	}
	return lines
}

func (p Pandemic) where(s pandemic.Selection) string {
	var zones []string
	for _, zone := range s.Zones {
		zones = append(zones, p.zone(zone))
	}
	parts := []string{p.List(s.Cities, 6), p.List(zones, 3)}
	if s.Developed != nil && *s.Developed {
		parts = append(parts, p.T("pandemic.where.developed"))
	} else if s.Developed != nil {
		parts = append(parts, p.T("pandemic.where.developing"))
	}
	return cmp.Or(strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "; "), p.T("pandemic.where.all"))
}

func (p Pandemic) zone(zone pandemic.Zone) string { return p.T("pandemic.zone." + string(zone)) }
