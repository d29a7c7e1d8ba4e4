package demo

import (
	"fmt"
	"math"

	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

// demoWorld is invented, and small enough for the first cycle to stay short. The outbreak starts in its largest city.
var demoWorld = []pandemic.City{
	{Name: "Palm Harbour", Population: 900_000, Zone: pandemic.Tropics},
	{Name: "Monsoon Bay", Population: 600_000, Zone: pandemic.Tropics},
	{Name: "Coral Point", Population: 250_000, Zone: pandemic.Tropics},
	{Name: "Demoland Capital", Population: 800_000, Zone: pandemic.North, Developed: true},
	{Name: "Frost Haven", Population: 500_000, Zone: pandemic.North, Developed: true},
	{Name: "Birch Falls", Population: 400_000, Zone: pandemic.North},
	{Name: "Cape Albatross", Population: 450_000, Zone: pandemic.South, Developed: true},
	{Name: "Pampas Gate", Population: 300_000, Zone: pandemic.South},
}

func pandemicExample() example {
	const citiesPath, flowsPath = "other_data/simulated-cities.csv", "other_data/simulated-flows.csv"
	cities, flows := []byte("city,population,zone,developed\n"), []byte("from,to,passengers_per_day\n")
	for i, from := range demoWorld {
		cities = fmt.Appendf(cities, "%s,%d,%s,%t\n", from.Name, from.Population, from.Zone, from.Developed)
		for j, to := range demoWorld {
			if i != j {
				// Cities that are close in the list are close on the map.
				passengers := float64(from.Population) * float64(to.Population) / 2e8 / math.Abs(float64(i-j))
				flows = fmt.Appendf(flows, "%s,%s,%.0f\n", from.Name, to.Name, passengers)
			}
		}
	}
	return example{
		settings: "  pandemic:\n    cities: " + citiesPath + "\n    flows: " + flowsPath + "\n    runs: 30\n",
		files:    []file{{citiesPath, cities}, {flowsPath, flows}},
	}
}
