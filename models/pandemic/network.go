package pandemic

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Zone is a part of the world with one season of transmission.
type Zone string

// The zones of cities, and Total, which stands for all cities together in results.
const (
	North   Zone = "north"
	South   Zone = "south"
	Tropics Zone = "tropics"
	Total   Zone = "total"
)

// zones has the order in which a [Run] keeps them.
var zones = [...]Zone{North, South, Tropics}

func (z Zone) index() int { return slices.Index(zones[:], z) }

func (z Zone) check() error {
	if z.index() < 0 {
		return fmt.Errorf("%s is not a zone; write north, south or tropics", words.Quote(string(z)))
	}
	return nil
}

func zoneAt(latitude float64) Zone {
	const tropic = 23.44
	switch {
	case latitude > tropic:
		return North
	case latitude < -tropic:
		return South
	}
	return Tropics
}

// A City is a population in which everyone mixes with everyone.
type City struct {
	Name       string `json:"name"`
	Population int    `json:"population"`
	Zone       Zone   `json:"zone"`
	Developed  bool   `json:"developed"`
}

// mostPeople keeps a city's counts within 32 bits.
const mostPeople = 2_000_000_000

func (c City) check() error {
	if c.Name == "" {
		return errors.New("a city has no name; give it one")
	}
	if c.Population < 1 || c.Population > mostPeople {
		return fmt.Errorf("the population of %s is %d; give 1 to %s people", words.Quote(c.Name), c.Population, words.Integer(mostPeople))
	}
	return c.Zone.check()
}

// A Flow is the travel in one direction between two cities, which it names by their positions in the network.
type Flow struct {
	From   int     `json:"from"`
	To     int     `json:"to"`
	PerDay float64 `json:"per_day"`
}

// A Network is cities and the travel between them. Pairs without a flow have no travel.
type Network struct {
	Cities []City `json:"cities"`
	Flows  []Flow `json:"flows"`
	// StandIn marks a network whose flows are not observed.
	StandIn bool `json:"stand_in"`
}

func (n Network) check() error {
	if len(n.Cities) == 0 {
		return errors.New("the network has no cities")
	}
	seen := map[string]bool{}
	for _, city := range n.Cities {
		if err := city.check(); err != nil {
			return err
		}
		if seen[cityKey(city.Name)] {
			return fmt.Errorf("the city %s appears twice; remove or rename one", words.Quote(city.Name))
		}
		seen[cityKey(city.Name)] = true
	}
	leaving := make([]float64, len(n.Cities))
	for _, flow := range n.Flows {
		if min(flow.From, flow.To) < 0 || max(flow.From, flow.To) >= len(n.Cities) {
			return fmt.Errorf("a flow leads from city %d to city %d, but they are numbered 0 to %d", flow.From, flow.To, len(n.Cities)-1)
		}
		if err := n.addLeaving(leaving, flow); err != nil {
			return err
		}
	}
	return nil
}

// addLeaving adds a flow to the daily departures of its city, if the city has that many people.
func (n Network) addLeaving(leaving []float64, flow Flow) error {
	from := n.Cities[flow.From]
	if !(flow.PerDay >= 0) {
		return fmt.Errorf("%v passengers go from %s to %s; give 0 or more", flow.PerDay, words.Quote(from.Name), words.Quote(n.Cities[flow.To].Name))
	}
	if leaving[flow.From] += flow.PerDay; leaving[flow.From] > float64(from.Population) {
		return fmt.Errorf("%s has more travellers than people: with the flow to %s, %.0f leave a day, of a population of %d; "+
			"give passengers per day, and populations in people",
			words.Quote(from.Name), words.Quote(n.Cities[flow.To].Name), math.Ceil(leaving[flow.From]), from.Population)
	}
	return nil
}

// cityKey lets names match whatever their case, their spacing and the encoding of their accents.
func cityKey(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(norm.NFC.String(name))), " ")
}

func (n Network) find(name string) (int, error) {
	key := cityKey(name)
	if i := slices.IndexFunc(n.Cities, func(c City) bool { return cityKey(c.Name) == key }); i >= 0 {
		return i, nil
	}
	names := make([]string, len(n.Cities))
	for i, city := range n.Cities {
		names[i] = city.Name
	}
	return 0, fmt.Errorf("there is no city %s; %s", words.Quote(name), words.Choose(name, names))
}

// notes are what a reader of results should know about the network.
func (n Network) notes() (notes []string) {
	if n.StandIn {
		notes = append(notes, "The network is a stand-in: its travel comes from a gravity model, not from passenger counts.")
	}
	leaves, arrives := make([]bool, len(n.Cities)), make([]bool, len(n.Cities))
	for _, flow := range n.Flows {
		if flow.PerDay > 0 {
			leaves[flow.From], arrives[flow.To] = true, true
		}
	}
	var unreachable, closed []string
	for i, city := range n.Cities {
		if !arrives[i] && len(n.Cities) > 1 {
			unreachable = append(unreachable, city.Name)
		} else if arrives[i] && !leaves[i] {
			closed = append(closed, city.Name)
		}
	}
	if len(unreachable) > 0 {
		notes = append(notes, "No flow leads to "+words.List(unreachable, 5)+". Each direction of travel needs a row of its own.")
	}
	if len(closed) > 0 {
		notes = append(notes, "No flow leaves "+words.List(closed, 5)+". Each direction of travel needs a row of its own.")
	}
	return notes
}
