package pandemic

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// A Summary describes the runs of one scenario. Rates and shares are fractions.
type Summary struct {
	Scenario           Scenario `json:"scenario"`
	GenerationInterval float64  `json:"generation_interval_days"`
	Runs               int      `json:"runs"`
	StandIn            bool     `json:"stand_in"`
	Notes              []string `json:"notes"`
	// AttackRate is the share of people infected, the first cases included. A zone without cities has nil.
	AttackRate map[Zone]*Distribution `json:"attack_rate"`
	// DiedOut is the share of runs in which transmission ended without an outbreak in any city.
	DiedOut float64 `json:"died_out"`
	// Unfinished is the share of runs in which someone still carried the infection on the last day.
	Unfinished float64 `json:"unfinished"`
	// Zones begin with the total, and lack those without cities.
	Zones  []ZoneSummary `json:"zones"`
	Cities []CitySummary `json:"cities"`
	// Weeks are the last days of the weeks of each city's activity.
	Weeks []calendar.Date `json:"weeks"`
}

// An Outcome is what the runs did to a city or zone.
type Outcome struct {
	Population int          `json:"population"`
	AttackRate Distribution `json:"attack_rate"`
	// Deaths are the infections times the scenario's fatality.
	Deaths Distribution `json:"deaths"`
	// Reached is the share of runs in which anyone there became infectious. Arrival is when, in those runs.
	Reached float64 `json:"reached"`
	Arrival *Dates  `json:"arrival"`
	// Outbreak is the share of runs in which the city, or one in the zone, had at least 1% of its people infected, beyond the
	// first cases. Peak is the day with the most infections, in those runs.
	Outbreak float64 `json:"outbreak"`
	Peak     *Dates  `json:"peak"`
}

// A ZoneSummary is the outcome in a zone, with its incidence.
type ZoneSummary struct {
	Zone Zone `json:"zone"`
	Outcome
	Incidence Curve `json:"incidence"`
}

// A CitySummary is the outcome in a city.
type CitySummary struct {
	City string `json:"city"`
	Zone Zone   `json:"zone"`
	Outcome
	// Activity is, for each week, the share of runs with at least 1 infection a day for every 100,000 people.
	Activity []float64 `json:"activity"`
}

// A Distribution describes a number over the runs. Its quantiles are R's type 7.
type Distribution struct {
	Mean   float64 `json:"mean"`
	SD     float64 `json:"sd"`
	Q05    float64 `json:"q05"`
	Q25    float64 `json:"q25"`
	Median float64 `json:"median"`
	Q75    float64 `json:"q75"`
	Q95    float64 `json:"q95"`
}

// Dates describe a day over the runs.
type Dates struct {
	Q05    calendar.Date `json:"q05"`
	Median calendar.Date `json:"median"`
	Q95    calendar.Date `json:"q95"`
}

// A Curve has the infections per 100,000 people on each day from the start, with pointwise quantiles.
type Curve struct {
	Mean   []float64 `json:"mean"`
	Q05    []float64 `json:"q05"`
	Median []float64 `json:"median"`
	Q95    []float64 `json:"q95"`
}

const outbreakShare, activeDailyShare = 0.01, 1e-5

// A course is one run in a city or zone.
type course struct {
	infections, arrival, peak int
	outbreak                  bool
}

// Summary describes the runs.
func (r *Results) Summary() Summary {
	m := r.model
	s := Summary{
		Scenario: m.scenario, GenerationInterval: stats.Round(m.scenario.generationInterval(), 3), Runs: len(r.runs), StandIn: r.standIn,
		Notes: append([]string{}, m.notes...), AttackRate: map[Zone]*Distribution{}, Weeks: r.weekEnds(),
	}
	for i, city := range m.cities {
		courses := make([]course, len(r.runs))
		for j, run := range r.runs {
			courses[j] = m.cityCourse(run, i)
		}
		s.Cities = append(s.Cities, CitySummary{city.Name, city.Zone, m.outcome(city.Population, courses), r.activity(i, len(s.Weeks))})
	}
	for _, zone := range append([]Zone{Total}, zones[:]...) {
		s.AttackRate[zone] = nil
		if population := m.population(zone); population > 0 {
			courses := make([]course, len(r.runs))
			for j, run := range r.runs {
				courses[j] = m.zoneCourse(run, zone)
			}
			outcome := m.outcome(population, courses)
			s.AttackRate[zone], s.Zones = &outcome.AttackRate, append(s.Zones, ZoneSummary{zone, outcome, r.curve(zone, population)})
		}
	}
	s.DiedOut = r.share(func(run *Run) bool { return run.Over && !m.zoneCourse(*run, Total).outbreak })
	s.Unfinished = r.share(func(run *Run) bool { return !run.Over })
	return s
}

func (r *Results) share(holds func(*Run) bool) float64 {
	count := 0
	for i := range r.runs {
		if holds(&r.runs[i]) {
			count++
		}
	}
	return float64(count) / float64(len(r.runs))
}

func (z Zone) has(city City) bool { return z == Total || z == city.Zone }

func (m *model) population(zone Zone) (people int) {
	for _, city := range m.cities {
		if zone.has(city) {
			people += city.Population
		}
	}
	return people
}

func (m *model) cityCourse(run Run, i int) course {
	city := run.Cities[i]
	infections := city.infections()
	return course{infections, city.Arrival, city.Peak, float64(infections-m.seeded[i]) >= outbreakShare*float64(m.cities[i].Population)}
}

func (m *model) zoneCourse(run Run, zone Zone) course {
	whole := course{arrival: -1}
	for i, city := range m.cities {
		if !zone.has(city) {
			continue
		}
		part := m.cityCourse(run, i)
		whole.infections += part.infections
		whole.outbreak = whole.outbreak || part.outbreak
		if part.arrival >= 0 && (whole.arrival < 0 || part.arrival < whole.arrival) {
			whole.arrival = part.arrival
		}
	}
	highest := 0
	for day := range run.Daily[0] {
		if infections := run.on(day, zone); infections > highest {
			highest, whole.peak = infections, day
		}
	}
	return whole
}

func (r *Run) on(day int, zone Zone) int {
	switch {
	case day >= len(r.Daily[0]):
		return 0
	case zone == Total:
		return r.Daily[0][day] + r.Daily[1][day] + r.Daily[2][day]
	}
	return r.Daily[zone.index()][day]
}

func (m *model) outcome(population int, courses []course) Outcome {
	var rates, deaths, arrivals, peaks []float64
	for _, c := range courses {
		rates, deaths = append(rates, float64(c.infections)/float64(population)), append(deaths, float64(c.infections)*m.scenario.Fatality)
		if c.arrival >= 0 {
			arrivals = append(arrivals, float64(c.arrival))
		}
		if c.outbreak {
			peaks = append(peaks, float64(c.peak))
		}
	}
	return Outcome{
		Population: population, AttackRate: describe(rates), Deaths: describe(deaths),
		Reached: float64(len(arrivals)) / float64(len(courses)), Arrival: m.dates(arrivals),
		Outbreak: float64(len(peaks)) / float64(len(courses)), Peak: m.dates(peaks),
	}
}

// describe sorts the values.
func describe(values []float64) Distribution {
	slices.Sort(values)
	mean, squares := stats.Mean(values), 0.0
	for _, value := range values {
		squares += (value - mean) * (value - mean)
	}
	at := func(level float64) float64 { return stats.Quantile(values, level) }
	return Distribution{mean, math.Sqrt(squares / float64(max(len(values)-1, 1))), at(0.05), at(0.25), at(0.5), at(0.75), at(0.95)}
}

func (m *model) dates(days []float64) *Dates {
	if len(days) == 0 {
		return nil
	}
	d := describe(days)
	date := func(day float64) calendar.Date { return m.scenario.Start + calendar.Date(math.Round(day)) }
	return &Dates{date(d.Q05), date(d.Median), date(d.Q95)}
}

func (r *Results) curve(zone Zone, population int) (c Curve) {
	counts := make([]float64, len(r.runs))
	rate := func(count float64) float64 { return stats.Round(count*1e5/float64(population), 6) }
	for day := range r.model.days {
		for j := range r.runs {
			counts[j] = float64(r.runs[j].on(day, zone))
		}
		d := describe(counts)
		c.Mean, c.Median = append(c.Mean, rate(d.Mean)), append(c.Median, rate(d.Median))
		c.Q05, c.Q95 = append(c.Q05, rate(d.Q05)), append(c.Q95, rate(d.Q95))
	}
	return c
}

func (r *Results) activity(city, weeks int) []float64 {
	shares, least := make([]float64, weeks), 7*activeDailyShare*float64(r.model.cities[city].Population)
	for week := range shares {
		shares[week] = stats.Round(r.share(func(run *Run) bool { return float64(run.Cities[city].inWeek(week)) >= least }), 4)
	}
	return shares
}
