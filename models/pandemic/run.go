package pandemic

import (
	"slices"
)

// A Run is one course of the pandemic. Days and weeks count from 0.
type Run struct {
	Number int `json:"number"`
	// Daily has the infections in the north, the south and the tropics, up to the day on which the run ended.
	Daily [3][]int `json:"daily"`
	// Cities are in the network's order.
	Cities []CityRun `json:"cities"`
	// Over says that nobody was exposed or infectious at the end.
	Over bool `json:"over"`
}

// A CityRun is what happened in one city in one run.
type CityRun struct {
	// Arrival is the first day on which someone there was infectious, and Peak that with the most infections; −1 if there is none.
	Arrival int `json:"arrival"`
	Peak    int `json:"peak"`
	// Weekly has the infections from FirstWeek to the last week with any.
	FirstWeek int     `json:"first_week"`
	Weekly    []int32 `json:"weekly"`
}

func (c *CityRun) add(week, infections int) {
	if c.Weekly == nil {
		c.FirstWeek = week
	}
	for c.FirstWeek+len(c.Weekly) <= week {
		c.Weekly = append(c.Weekly, 0)
	}
	c.Weekly[week-c.FirstWeek] += int32(infections)
}

func (c CityRun) inWeek(week int) int {
	if i := week - c.FirstWeek; i >= 0 && i < len(c.Weekly) {
		return int(c.Weekly[i])
	}
	return 0
}

func (c CityRun) infections() (sum int) {
	for _, count := range c.Weekly {
		sum += int(count)
	}
	return sum
}

func (m *model) run(seed uint64, number int) Run {
	w := newWorld(m, newDice(seed, number))
	run := Run{Number: number, Cities: slices.Repeat([]CityRun{{Arrival: -1, Peak: -1}}, len(m.cities))}
	highest, daysBefore := make([]int, len(m.cities)), m.scenario.daysBefore()
	for day := 0; day < len(m.days) && !run.Over; day++ {
		for range stepsPerDay {
			w.step(&m.days[day])
		}
		var byZone [len(zones)]int
		for i, infections := range w.infected {
			city := &run.Cities[i]
			if city.Arrival < 0 && w.hadCase[i] {
				city.Arrival = day
			}
			if infections > highest[i] {
				highest[i], city.Peak = infections, day
			}
			if infections > 0 {
				city.add((daysBefore+day)/7, infections)
				byZone[m.zone[i]] += infections
			}
		}
		for zone, infections := range byZone {
			run.Daily[zone] = append(run.Daily[zone], infections)
		}
		clear(w.infected)
		run.Over = w.isOver()
	}
	return run
}
