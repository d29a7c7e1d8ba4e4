package pandemic

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

const stepsPerDay = 2

// A model is a scenario on a network, in the form that a step needs. Runs only read it.
type model struct {
	cities   []City
	scenario Scenario // with its origins filled in
	zone     []int
	seeded   []int
	immune   []int
	// latency and illness give the steps in the exposed and the infectious stage, less one.
	latency, illness multinomial
	days             []dayRules
	notes            []string
}

// dayRules are what holds on one day. Days on which no campaign or cut begins or ends share their slices.
type dayRules struct {
	// contacts are the infections that one person would cause in a step among only susceptible people, by zone.
	contacts [len(zones)]float64
	// vaccinated is the probability of being immunised in a step, by city.
	vaccinated []float64
	routes     []route
}

// A route is the probability of leaving a city in a step, and where to.
type route struct {
	leaving      chance
	destinations multinomial
}

func newModel(n Network, s Scenario) (*model, error) {
	if err := cmp.Or(n.check(), s.check()); err != nil {
		return nil, err
	}
	m := &model{cities: n.Cities, scenario: s, latency: s.Exposed.steps(), illness: s.Infectious.steps(), notes: n.notes()}
	for _, city := range n.Cities {
		m.zone = append(m.zone, city.Zone.index())
	}
	if err := m.setImmunity(n); err != nil {
		return nil, err
	}
	return m, cmp.Or(m.setOrigins(n), m.setDays(n))
}

func (d Duration) steps() multinomial {
	var weights []weight
	for i, p := range d.probabilities() {
		weights = append(weights, weight{i, p})
	}
	return newMultinomial(weights, len(weights))
}

func (m *model) selected(n Network, what string, s Selection) ([]bool, error) {
	selected, err := s.in(n)
	if err == nil && !slices.Contains(selected, true) {
		note := fmt.Sprintf("%s in %s covers no city", what, m.scenario.Name)
		if s.Developed != nil && *s.Developed {
			note += "; see the cities' column developed"
		}
		m.notes = append(m.notes, note+".")
	}
	return selected, err
}

func (m *model) setImmunity(n Network) error {
	m.immune = make([]int, len(n.Cities))
	for _, immunity := range m.scenario.Immunity {
		selected, err := m.selected(n, "An immunity", immunity.Selection)
		if err != nil {
			return err
		}
		for i, city := range n.Cities {
			if selected[i] {
				m.immune[i] = int(math.Round(immunity.Share * float64(city.Population)))
			}
		}
	}
	return nil
}

func (m *model) setOrigins(n Network) error {
	const paperOrigin = "Mexico City"
	names := m.scenario.Origins
	if len(names) == 0 {
		names = []string{paperOrigin}
		if _, err := n.find(paperOrigin); err != nil {
			names[0] = slices.MaxFunc(n.Cities, func(a, b City) int { return a.Population - b.Population }).Name
			m.notes = append(m.notes, fmt.Sprintf("No origin is set, and the network has no %s: the outbreak starts in its largest city, %s.",
				paperOrigin, names[0]))
		}
	}
	m.seeded, m.scenario.Origins = make([]int, len(n.Cities)), nil
	for _, name := range names {
		i, err := n.find(name)
		if err != nil {
			return err
		}
		if m.seeded[i] > 0 {
			return fmt.Errorf("the origin %s is named twice; remove one", words.Quote(name))
		}
		if susceptible := n.Cities[i].Population - m.immune[i]; m.scenario.InitialCases > susceptible {
			return fmt.Errorf("%s has %d susceptible people, fewer than the %d initial_cases; lower that number",
				words.Quote(name), susceptible, m.scenario.InitialCases)
		}
		m.seeded[i], m.scenario.Origins = m.scenario.InitialCases, append(m.scenario.Origins, n.Cities[i].Name)
	}
	return nil
}

// A measure is a campaign or a travel cut: for a time, it multiplies something in some cities by a factor.
type measure struct {
	Period
	cities []bool
	factor float64
}

func changeOn(day int, measures []measure) bool {
	return day == 0 || slices.ContainsFunc(measures, func(m measure) bool { return m.has(day) != m.has(day-1) })
}

// factorOn multiplies the factors of the measures that hold on a day in either of two cities.
func factorOn(day int, measures []measure, a, b int) float64 {
	factor := 1.0
	for _, m := range measures {
		if m.has(day) && (m.cities[a] || m.cities[b]) {
			factor *= m.factor
		}
	}
	return factor
}

func (m *model) setDays(n Network) error {
	s := m.scenario
	var campaigns, cuts []measure
	for _, campaign := range s.Campaigns {
		cities, err := m.selected(n, "A campaign", campaign.Selection)
		if err != nil {
			return err
		}
		campaigns = append(campaigns, measure{campaign.Period, cities, math.Pow(1-campaign.DailyRate, 1.0/stepsPerDay)})
	}
	for _, cut := range s.TravelCuts {
		cities, err := m.selected(n, "A travel cut", cut.Selection)
		if err != nil {
			return err
		}
		cuts = append(cuts, measure{cut.Period, cities, 1 - cut.Reduction})
	}
	m.days = make([]dayRules, s.Days)
	var today dayRules
	for day := range m.days {
		for i, zone := range zones {
			today.contacts[i] = s.R0 / s.Infectious.Mean / stepsPerDay * s.season(zone, day)
		}
		if changeOn(day, campaigns) {
			today.vaccinated = make([]float64, len(n.Cities))
			for i := range n.Cities {
				today.vaccinated[i] = 1 - factorOn(day, campaigns, i, i)
			}
		}
		if changeOn(day, cuts) {
			today.routes = newRoutes(n, day, cuts)
		}
		m.days[day] = today
	}
	return nil
}

func newRoutes(n Network, day int, cuts []measure) []route {
	leaving, weights := make([]float64, len(n.Cities)), make([][]weight, len(n.Cities))
	for _, flow := range n.Flows {
		p := flow.PerDay * factorOn(day, cuts, flow.From, flow.To) / stepsPerDay / float64(n.Cities[flow.From].Population)
		leaving[flow.From] += p
		weights[flow.From] = append(weights[flow.From], weight{flow.To, p})
	}
	routes := make([]route, len(n.Cities))
	for i := range routes {
		routes[i] = route{newChance(leaving[i]), newMultinomial(weights[i], 1)}
	}
	return routes
}
