package pandemic

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
)

// A Scenario is a pathogen, where it starts, and what is done against it. Begin with [Preset.Scenario].
type Scenario struct {
	Name  string        `json:"name"`
	Start calendar.Date `json:"start"`
	Days  int           `json:"days"`
	// Origins each have InitialCases newly infectious people at the start. Without any, the origin is Mexico City, or the
	// largest city of a network that lacks it.
	Origins      []string `json:"origins"`
	InitialCases int      `json:"initial_cases"`
	// R0 is the basic reproduction number at the height of the season.
	R0         float64  `json:"r0"`
	Exposed    Duration `json:"exposed"`
	Infectious Duration `json:"infectious"`
	// OffSeason multiplies R0 from April to September in the north and from October to March in the south; Tropical does so
	// all year in the tropics.
	OffSeason float64 `json:"off_season"`
	Tropical  float64 `json:"tropical"`
	// Fatality is the share of the infected who die.
	Fatality float64 `json:"fatality"`
	// Of the Immunity that covers a city, the last counts.
	Immunity   []Immunity  `json:"immunity"`
	Campaigns  []Campaign  `json:"campaigns"`
	TravelCuts []TravelCut `json:"travel_cuts"`
	// WeekEnd is the last day of the weeks by which cities' infections are counted.
	WeekEnd time.Weekday `json:"week_end"`
}

// A Duration is the time in a stage, in days. In half-day steps it is 1 + Binomial(2 Max − 1, p), with the p that gives Mean.
type Duration struct {
	Mean float64 `json:"mean"`
	Max  float64 `json:"max"`
}

// A Selection is the cities that meet all of its conditions. The zero value is every city.
type Selection struct {
	Cities    []string `json:"cities,omitempty"`
	Zones     []Zone   `json:"zones,omitempty"`
	Developed *bool    `json:"developed,omitempty"`
}

// A Period is Days days, the first of which is After days after the scenario's start.
type Period struct {
	After int `json:"after_days"`
	Days  int `json:"days"`
}

// Immunity is the share of some cities' people who cannot be infected from the start.
type Immunity struct {
	Selection
	Share float64 `json:"share"`
}

// A Campaign immunises the share DailyRate of the remaining susceptible people on each of its days.
type Campaign struct {
	Selection
	Period
	DailyRate float64 `json:"daily_rate"`
}

// A TravelCut removes the share Reduction from every flow that starts or ends in one of its cities.
type TravelCut struct {
	Selection
	Period
	Reduction float64 `json:"reduction"`
}

const mostDays, longestStage = 3660, 100

func within[T int | float64](name string, value, least, most T) error {
	if value >= least && value <= most {
		return nil
	}
	return fmt.Errorf("%s is %v; give %v to %v", name, value, least, most)
}

func (s Scenario) check() error {
	err := cmp.Or(
		within("days", s.Days, 1, mostDays), within("initial_cases", s.InitialCases, 1, mostPeople), within("r0", s.R0, 0, 100),
		s.Exposed.check(), s.Infectious.check(), within("off_season", s.OffSeason, 0, 1), within("tropical", s.Tropical, 0, 1),
		within("fatality", s.Fatality, 0, 1), within("week_end", int(s.WeekEnd), 0, 6),
	)
	for _, immunity := range s.Immunity {
		err = cmp.Or(err, within("the immune share", immunity.Share, 0, 1))
	}
	for _, campaign := range s.Campaigns {
		err = cmp.Or(err, campaign.check(), within("daily_rate", campaign.DailyRate, 0, 1))
	}
	for _, cut := range s.TravelCuts {
		err = cmp.Or(err, cut.check(), within("reduction", cut.Reduction, 0, 1))
	}
	return err
}

func (s Scenario) end() calendar.Date { return s.Start + calendar.Date(s.Days-1) }

// daysBefore are those of the first week that precede the start.
func (s Scenario) daysBefore() int { return int(s.Start.Weekday()-s.WeekEnd+6) % 7 }

// weeks counts those that begin by the last day.
func (s Scenario) weeks() int { return (s.daysBefore() + s.Days + 6) / 7 }

func (s Scenario) season(zone Zone, day int) float64 {
	month := (s.Start + calendar.Date(day)).Start(time.UTC).Month()
	switch northernWinter := month >= time.October || month <= time.March; {
	case zone == Tropics:
		return s.Tropical
	case northernWinter == (zone == North):
		return 1
	}
	return s.OffSeason
}

// generationInterval is the mean number of days from one infection to those that it causes.
func (s Scenario) generationInterval() float64 {
	var weighted, total float64
	for i, p := range s.Infectious.probabilities() {
		steps := float64(i + 1)
		weighted, total = weighted+p*steps*(steps+1)/2, total+p*steps
	}
	return s.Exposed.Mean + weighted/total/stepsPerDay
}

func (d Duration) check() error {
	if steps := d.Max * stepsPerDay; steps != math.Trunc(steps) || !(d.Mean >= 0.5 && d.Mean <= d.Max && d.Max <= longestStage) {
		return fmt.Errorf("a stage has a mean of %v days and a max of %v; give a mean from 0.5 up to the max, and a max in half days up to %d",
			d.Mean, d.Max, longestStage)
	}
	return nil
}

// probabilities are those of 1, 2, … steps.
func (d Duration) probabilities() []float64 {
	trials := int(d.Max*stepsPerDay) - 1
	p := (d.Mean*stepsPerDay - 1) / float64(max(trials, 1))
	probabilities := make([]float64, trials+1)
	probabilities[0] = 1
	for trial := range trials {
		for k := trial + 1; k > 0; k-- {
			probabilities[k] += p * (probabilities[k-1] - probabilities[k])
		}
		probabilities[0] *= 1 - p
	}
	return probabilities
}

func (p Period) check() error {
	return cmp.Or(within("after_days", p.After, 0, mostDays), within("the number of days of a campaign or travel cut", p.Days, 1, mostDays))
}

func (p Period) has(day int) bool { return day >= p.After && day < p.After+p.Days }

// in says for each city of a network whether it is selected.
func (s Selection) in(n Network) ([]bool, error) {
	selected := make([]bool, len(n.Cities))
	for _, name := range s.Cities {
		i, err := n.find(name)
		if err != nil {
			return nil, err
		}
		selected[i] = true
	}
	for _, zone := range s.Zones {
		if err := zone.check(); err != nil {
			return nil, err
		}
	}
	for i, city := range n.Cities {
		selected[i] = (selected[i] || len(s.Cities) == 0) && (len(s.Zones) == 0 || slices.Contains(s.Zones, city.Zone)) &&
			(s.Developed == nil || *s.Developed == city.Developed)
	}
	return selected, nil
}
