package hubverse

import (
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/columnar"
	"github.com/nowcasthub/nowcasthub/truth"
)

// LocationsFile is where most hubs have the names and populations of their locations.
const LocationsFile = "auxiliary-data/locations.csv"

// ReadLocations returns the name of each location, and the population of each stratum that is a count of all its people.
func (h *Hub) ReadLocations(file File, strata []truth.Stratum) (names map[string]string, people truth.Population, err error) {
	t, err := columnar.Read(file.Path, file.Content, h.limits, columnar.Layout{Texts: []string{"location", "location_name"}, Numbers: []string{"population"}})
	at := slices.Index(h.stratumColumns, "location")
	if err != nil || at < 0 || t.Column("location") == nil {
		return nil, nil, err
	}
	names, people = map[string]string{}, truth.Population{}
	sizes := map[string]float64{}
	for row := range t.Rows {
		location := t.Column("location").Text(row)
		if column := t.Column("location_name"); column != nil && column.Text(row) != columnar.Missing {
			names[location] = column.Text(row)
		}
		if column := t.Column("population"); column != nil && column.Numbers[row] > 0 {
			sizes[location] = column.Numbers[row]
		}
	}
	if len(h.stratumColumns) > 1+len(h.TargetColumns()) { // a stratum is only part of its location
		return names, people, nil
	}
	for _, stratum := range strata {
		if size := sizes[stratum.Values()[at]]; size > 0 && h.TargetOf(stratum).IsCount() {
			people[stratum] = size
		}
	}
	return names, people, nil
}
