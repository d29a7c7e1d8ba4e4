package analyses

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

var zoneColours = map[pandemic.Zone]chart.Colour{
	pandemic.Total: chart.Ink, pandemic.North: chart.Green, pandemic.South: chart.Accent, pandemic.Tropics: chart.Orange,
}

// figure takes its title and note from the messages under its id.
func (p Pandemic) figure(id, subtitle string, drawing chart.Chart) ui.Figure {
	key := "pandemic.figure." + id
	return ui.Figure{ID: id, Title: p.T(key + ".title"), Subtitle: subtitle, Note: p.T(key + ".note"), Source: p.source(), Chart: drawing}
}

func (p Pandemic) incidenceChart(series ...chart.Series) chart.XY {
	return chart.XY{X: chart.Axis{Unit: chart.Dates, Key: "date"}, Y: chart.Axis{Title: p.T("pandemic.incidence")}, Series: series}
}

// incidence averages over a number of days, so that small panels need fewer points.
func (p Pandemic) incidence(s *pandemic.Summary, zone pandemic.ZoneSummary, days int) chart.Series {
	averaged := func(daily []float64) (means []float64) {
		for chunk := range slices.Chunk(daily, days) {
			means = append(means, stats.Mean(chunk))
		}
		return means
	}
	series := chart.Series{Label: p.zone(zone.Zone), Key: string(zone.Zone), Colour: zoneColours[zone.Zone], Y: averaged(zone.Incidence.Mean)}
	for first := 0; first < s.Scenario.Days; first += days {
		series.X = append(series.X, float64(int(s.Scenario.Start)+first+(min(days, s.Scenario.Days-first)-1)/2))
	}
	if zone.Zone == pandemic.Total && days == 1 {
		series.Bands = []chart.Band{{Label: p.T("pandemic.band_90"), Key: "total_90", Low: zone.Incidence.Q05, High: zone.Incidence.Q95}}
	}
	return series
}

// zoneCurves have the total last, so that it is drawn on top.
func (p Pandemic) zoneCurves(s *pandemic.Summary, days int) chart.XY {
	var series []chart.Series
	for _, zone := range slices.Concat(s.Zones[1:], s.Zones[:1]) {
		series = append(series, p.incidence(s, zone, days))
	}
	series[len(series)-1].Bold = true
	return p.incidenceChart(series...)
}

func (p Pandemic) curvesFigure() ui.Figure {
	xy := p.zoneCurves(p.Shown, 1)
	// The lines all end near zero, where labels would crowd.
	xy.Legend = true
	for _, campaign := range p.Shown.Scenario.Campaigns {
		from := float64(int(p.Shown.Scenario.Start) + campaign.After)
		to := min(from+float64(campaign.Days), float64(int(p.Shown.Scenario.Start)+p.Shown.Scenario.Days-1))
		xy.Shades = append(xy.Shades, chart.Shade{Label: p.T("pandemic.campaign"), From: from, To: to})
	}
	return p.figure("incidence", p.Label(p.Shown), xy)
}

func (p Pandemic) versusFigure() ui.Figure {
	panels := chart.Multiples{Heading: p.T("pandemic.zone.label"), Key: "zone", SharedY: true, Columns: 2}
	for i, zone := range p.Shown.Zones {
		shown, other := p.incidence(p.Shown, zone, 7), p.incidence(p.Other, p.Other.Zones[i], 7)
		shown.Label, shown.Key, shown.Colour = p.Label(p.Shown), p.Shown.Scenario.Name, chart.Accent
		other.Label, other.Key, other.Colour, other.Dashed = p.Label(p.Other), p.Other.Scenario.Name, chart.Orange, true
		panels.Panels = append(panels.Panels, chart.Panel{
			Title: p.zone(zone.Zone), XY: p.incidenceChart(shown, other),
			Note: p.T("pandemic.infected_versus", "share", p.rate(zone.AttackRate.Mean), "other", p.rate(p.Other.Zones[i].AttackRate.Mean)),
		})
	}
	return p.figure("two-scenarios", "", panels)
}

func (p Pandemic) scenariosFigure() ui.Figure {
	panels := chart.Multiples{Heading: p.T("pandemic.scenario"), Key: "scenario", SharedY: true}
	for i := range p.All {
		s := &p.All[i]
		panels.Panels = append(panels.Panels, chart.Panel{
			Title: p.Label(s), Link: p.ScenarioLink(i), XY: p.zoneCurves(s, 7),
			Note: p.T("pandemic.infected_share", "share", p.rate(s.Zones[0].AttackRate.Mean)),
		})
	}
	return p.figure("all-scenarios", "", panels)
}

func (p Pandemic) spreadOfRatesFigure() ui.Figure {
	rows := chart.Intervals{Heading: p.T("pandemic.scenario"), Key: "scenario", Axis: chart.Axis{Title: p.T("pandemic.attack_rate"), Unit: chart.Shares}}
	wide, narrow := chart.Band{Label: p.T("pandemic.band_90"), Key: "interval_90"}, chart.Band{Label: p.T("pandemic.band_50"), Key: "interval_50"}
	var medians []float64
	for _, s := range p.All {
		rate := s.Zones[0].AttackRate
		rows.Labels, medians = append(rows.Labels, p.Label(&s)), append(medians, rate.Median)
		wide.Low, wide.High = append(wide.Low, rate.Q05), append(wide.High, rate.Q95)
		narrow.Low, narrow.High = append(narrow.Low, rate.Q25), append(narrow.High, rate.Q75)
	}
	rows.Series = []chart.Series{{Label: p.T("pandemic.median"), Key: "median", Y: medians, Bands: []chart.Band{wide, narrow}}}
	return p.figure("attack-rates", "", rows)
}

func (p Pandemic) rateCell(share float64) chart.Cell { return chart.Number(p.rate(share), share) }

func (p Pandemic) tableFigure(id, subtitle string, t chart.Table) ui.Figure {
	figure := p.figure(id, subtitle, nil)
	figure.Table = &t
	return figure
}

func (p Pandemic) scenarioTable() ui.Figure {
	t := chart.Table{Columns: []chart.Column{chart.TextColumn(p.T("pandemic.scenario"), "scenario")}}
	for _, zone := range p.Shown.Zones {
		t.Columns = append(t.Columns, chart.NumberColumn(p.zone(zone.Zone), "attack_rate_"+string(zone.Zone)))
	}
	t.Columns = append(t.Columns, chart.NumberColumn(p.T("pandemic.deaths"), "deaths"),
		chart.NumberColumn(p.T("pandemic.mortality"), "deaths_per_100000"), chart.NumberColumn(p.T("pandemic.died_out"), "died_out"))
	for i, s := range p.All {
		row := []chart.Cell{{Text: p.Label(&s), Values: []string{s.Scenario.Name}, Link: p.ScenarioLink(i)}}
		for _, zone := range s.Zones {
			row = append(row, p.rateCell(zone.AttackRate.Mean))
		}
		deaths := s.Zones[0].Deaths.Mean
		mortality := 1e5 * deaths / float64(s.Zones[0].Population)
		t.Rows = append(t.Rows, append(row, chart.Number(p.people(deaths), deaths), chart.Number(p.Fixed(mortality, 1), mortality), p.rateCell(s.DiedOut)))
	}
	return p.tableFigure("scenarios", "", t)
}

// mostCities keeps the page of a large network small. The downloads have every city.
const mostCities = 80

// citiesByArrival returns the largest cities, in the order in which the infection reaches them.
func (p Pandemic) citiesByArrival() (cities []pandemic.CitySummary, subtitle string) {
	cities, subtitle = slices.Clone(p.Shown.Cities), p.Label(p.Shown)
	if len(cities) > mostCities {
		slices.SortStableFunc(cities, func(a, b pandemic.CitySummary) int { return b.Population - a.Population })
		subtitle += " · " + p.T("pandemic.largest", "shown", p.Integer(mostCities), "all", p.Integer(len(cities)))
		cities = cities[:mostCities]
	}
	arrival := func(c pandemic.CitySummary) int {
		if c.Arrival == nil {
			return math.MaxInt
		}
		return int(c.Arrival.Median)
	}
	slices.SortStableFunc(cities, func(a, b pandemic.CitySummary) int { return cmp.Compare(arrival(a), arrival(b)) })
	return cities, subtitle
}

func (p Pandemic) activityFigure() ui.Figure {
	cities, subtitle := p.citiesByArrival()
	slices.SortStableFunc(cities, func(a, b pandemic.CitySummary) int {
		order := []pandemic.Zone{pandemic.North, pandemic.Tropics, pandemic.South}
		return slices.Index(order, a.Zone) - slices.Index(order, b.Zone)
	})
	heat := chart.Heat{
		Rows: chart.Axis{Title: p.T("pandemic.city"), Key: "city"}, Columns: chart.Axis{Title: p.T("pandemic.week"), Key: "week_end"},
		Scale: chart.Scale{Title: p.T("pandemic.activity"), Key: "activity", Unit: chart.Shares, Breaks: []float64{0.05, 0.25, 0.5, 0.75, 0.95}},
	}
	monthsApart := 1 + len(p.Shown.Weeks)/40
	for i, end := range p.Shown.Weeks {
		heat.Columns.Names = append(heat.Columns.Names, end.String())
		if day := end.Start(time.UTC); day.Day() <= 7 && (12*day.Year()+int(day.Month())-1)%monthsApart == 0 {
			heat.Columns.Ticks = append(heat.Columns.Ticks, chart.Tick{At: float64(i), Label: p.ShortMonth(day.Month()) + day.Format(" 2006")})
		}
	}
	for _, city := range cities {
		heat.Rows.Names, heat.Values = append(heat.Rows.Names, city.City), append(heat.Values, city.Activity)
	}
	return p.figure("activity", subtitle, heat)
}

func (p Pandemic) outcomeTable(heading, key string) chart.Table {
	return chart.Table{Columns: []chart.Column{
		chart.TextColumn(heading, key), chart.NumberColumn(p.T("pandemic.population"), "population"),
		chart.NumberColumn(p.T("pandemic.infected"), "attack_rate"),
		chart.NumberColumn(p.T("pandemic.band_90"), "attack_rate_q05", "attack_rate_q95"), chart.NumberColumn(p.T("pandemic.deaths"), "deaths"),
		chart.NumberColumn(p.T("pandemic.reached"), "reached"), chart.TextColumn(p.T("pandemic.arrival"), "arrival"),
		chart.TextColumn(p.T("pandemic.peak"), "peak"),
	}}
}

func (p Pandemic) outcomeRow(name string, o pandemic.Outcome) []chart.Cell {
	median := func(dates *pandemic.Dates) chart.Cell {
		if dates == nil {
			return chart.Cell{Text: locale.NoValue, Values: []string{""}}
		}
		return chart.Date(p.Locale, dates.Median)
	}
	rate := o.AttackRate
	return []chart.Cell{
		chart.Text(name), chart.Number(p.Integer(o.Population), float64(o.Population)), p.rateCell(rate.Mean),
		chart.Number(p.Range(p.rate(rate.Q05), p.rate(rate.Q95)), rate.Q05, rate.Q95), chart.Number(p.people(o.Deaths.Mean), o.Deaths.Mean),
		p.rateCell(o.Reached), median(o.Arrival), median(o.Peak),
	}
}

func (p Pandemic) zoneTable() ui.Figure {
	t := p.outcomeTable(p.T("pandemic.zone.label"), "zone")
	for _, zone := range p.Shown.Zones {
		t.Rows = append(t.Rows, p.outcomeRow(p.zone(zone.Zone), zone.Outcome))
	}
	return p.tableFigure("zones", p.Label(p.Shown), t)
}

func (p Pandemic) cityTable() ui.Figure {
	t := p.outcomeTable(p.T("pandemic.city"), "city")
	cities, subtitle := p.citiesByArrival()
	for _, city := range cities {
		t.Rows = append(t.Rows, p.outcomeRow(city.City, city.Outcome))
	}
	return p.tableFigure("cities", subtitle, t)
}
