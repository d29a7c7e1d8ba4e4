package pandemic

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// ReadNetwork reads two tables. That of the cities has the columns city, population, and zone or else latitude; developed
// is optional. That of the flows has from, to and passengers_per_day, with a row for each direction. Cities are sorted by
// name, so the order of the rows does not change a result.
func ReadNetwork(citiesFile string, cities []byte, flowsFile string, flows []byte) (n Network, err error) {
	if n.Cities, err = readCities(citiesFile, cities); err != nil {
		return Network{}, err
	}
	if n.Flows, err = n.readFlows(flowsFile, flows); err != nil {
		return Network{}, err
	}
	return n, nil
}

func readCities(file string, content []byte) (cities []City, err error) {
	r, err := table.Open(file, content, "city", "population", "zone")
	if err != nil {
		return nil, err
	}
	required := []string{"city", "population", "zone"}
	if r.Index("latitude") >= 0 {
		required = required[:2]
	}
	if _, err := r.Require(required...); err != nil {
		return nil, err
	}
	lineOf := map[string]int{}
	for r.Next() {
		city, err := readCity(r)
		if err != nil {
			return nil, err
		}
		if line, seen := lineOf[cityKey(city.Name)]; seen {
			return nil, r.Errorf("the city %s is also on line %d; remove or rename one", words.Quote(city.Name), line)
		}
		if len(cities) > 0 && slices.Contains([]string{"total", "grand total", "sum", "gesamt", "summe"}, cityKey(city.Name)) {
			return nil, r.Errorf("%s is a sum, not a city; remove the row", words.Quote(city.Name))
		}
		lineOf[cityKey(city.Name)], cities = r.Line(), append(cities, city)
	}
	if r.Err() == nil && len(cities) == 0 {
		return nil, &table.Error{File: file, Message: "there are no cities; add a row for each"}
	}
	slices.SortFunc(cities, func(a, b City) int { return cmp.Compare(cityKey(a.Name), cityKey(b.Name)) })
	return cities, r.Err()
}

func readCity(r *table.Reader) (City, error) {
	city := City{Name: strings.Clone(r.Field(r.Index("city")))}
	people, err := r.Finite(r.Index("population"))
	if err != nil {
		return city, err
	}
	if people != math.Trunc(people) || math.Abs(people) > 1e15 {
		return city, r.Errorf("the population of %s is %s; give a whole number of people, not thousands or millions",
			words.Quote(city.Name), r.Field(r.Index("population")))
	}
	city.Population = int(people)
	if city.Zone, err = readZone(r); err != nil {
		return city, err
	}
	if column := r.Index("developed"); column >= 0 {
		var valid bool
		if city.Developed, valid = r.Flag(column); !valid {
			return city, r.Errorf("developed is %s for %s; write 1 or 0", words.Quote(r.Field(column)), words.Quote(city.Name))
		}
	}
	if err := city.check(); err != nil {
		return city, r.Errorf("%v", err)
	}
	return city, nil
}

func readZone(r *table.Reader) (Zone, error) {
	zone, column := r.Index("zone"), r.Index("latitude")
	if zone >= 0 && (column < 0 || !table.IsMissing(r.Field(zone))) {
		return Zone(strings.Clone(strings.ToLower(r.Field(zone)))), nil
	}
	latitude, err := r.Finite(column)
	if err == nil && math.Abs(latitude) > 90 {
		return "", r.Errorf("the latitude %s is not on Earth; give degrees from -90 to 90", r.Field(column))
	}
	return zoneAt(latitude), err
}

func (n Network) readFlows(file string, content []byte) (flows []Flow, err error) {
	names := []string{"from", "to", "passengers_per_day"}
	r, err := table.Open(file, content, names...)
	if err != nil {
		return nil, err
	}
	columns, err := r.Require(names...)
	if err != nil {
		return nil, err
	}
	position := map[string]int{}
	for i, city := range n.Cities {
		position[cityKey(city.Name)] = i
	}
	lineOf, leaving := map[[2]int]int{}, make([]float64, len(n.Cities))
	for r.Next() {
		var pair [2]int
		for end := range pair {
			name, known := r.Field(columns[end]), false
			if pair[end], known = position[cityKey(name)]; !known {
				_, err := n.find(name)
				return nil, r.At(columns[end], err)
			}
		}
		flow := Flow{From: pair[0], To: pair[1]}
		if flow.PerDay, err = r.Finite(columns[2]); err != nil {
			return nil, err
		}
		if line, seen := lineOf[pair]; seen {
			return nil, r.Errorf("the flow from %s to %s is also on line %d; add them up in one row",
				words.Quote(n.Cities[flow.From].Name), words.Quote(n.Cities[flow.To].Name), line)
		}
		lineOf[pair] = r.Line()
		// The diagonal of a matrix moves nobody.
		if flow.PerDay == 0 || flow.From == flow.To && flow.PerDay > 0 {
			continue
		}
		if err := n.addLeaving(leaving, flow); err != nil {
			return nil, r.Errorf("%v", err)
		}
		flows = append(flows, flow)
	}
	slices.SortFunc(flows, func(a, b Flow) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	return flows, r.Err()
}
