package analysis

import (
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

// A PandemicComparison is scenarios side by side, on one network.
type PandemicComparison struct {
	Seed uint64 `json:"seed"`
	// Simulated says that the hub is a demonstration, so that the network may not be real either.
	Simulated bool               `json:"simulated,omitempty"`
	Scenarios []pandemic.Summary `json:"scenarios"`
}

// Notes are those of all scenarios, each once.
func (c PandemicComparison) Notes() (notes []string) {
	for _, s := range c.Scenarios {
		for _, note := range s.Notes {
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return notes
}

// network says in every row where the network is from, since a file travels without its notes.
func (c PandemicComparison) network() string {
	switch {
	case c.Simulated:
		return "simulated"
	case c.Scenarios[0].StandIn:
		return "stand-in"
	}
	return "given"
}

func numberCells(values ...float64) (cells []string) {
	for _, value := range values {
		cells = append(cells, table.FormatNumber(value))
	}
	return cells
}

func dateCells(d *pandemic.Dates) []string {
	if d == nil {
		return []string{"NA", "NA", "NA"}
	}
	return []string{d.Q05.String(), d.Median.String(), d.Q95.String()}
}

// Outcomes is a CSV file with a row for each scenario and zone or city.
func (c PandemicComparison) Outcomes() []byte {
	file := []byte("scenario,zone,city,population,attack_rate_mean,attack_rate_q05,attack_rate_median,attack_rate_q95," +
		"deaths_mean,deaths_q05,deaths_median,deaths_q95,reached,arrival_q05,arrival_median,arrival_q95," +
		"outbreak,peak_q05,peak_median,peak_q95,died_out,runs,network\n")
	for _, s := range c.Scenarios {
		add := func(zone pandemic.Zone, city string, o pandemic.Outcome) {
			rate, deaths := o.AttackRate, o.Deaths
			file = table.AppendRow(file, slices.Concat(
				[]string{s.Scenario.Name, string(zone), city}, numberCells(float64(o.Population), rate.Mean, rate.Q05, rate.Median, rate.Q95),
				numberCells(deaths.Mean, deaths.Q05, deaths.Median, deaths.Q95, o.Reached), dateCells(o.Arrival),
				numberCells(o.Outbreak), dateCells(o.Peak), numberCells(s.DiedOut, float64(s.Runs)), []string{c.network()},
			)...)
		}
		for _, zone := range s.Zones {
			add(zone.Zone, "", zone.Outcome)
		}
		for _, city := range s.Cities {
			add(city.Zone, city.City, city.Outcome)
		}
	}
	return file
}

// Incidence is a CSV file with the daily infections per 100,000 people, by scenario and zone.
func (c PandemicComparison) Incidence() []byte {
	file := []byte("scenario,zone,date,per_100000_mean,per_100000_q05,per_100000_median,per_100000_q95,network\n")
	for _, s := range c.Scenarios {
		for _, zone := range s.Zones {
			curve := zone.Incidence
			for day, mean := range curve.Mean {
				file = table.AppendRow(file, slices.Concat(
					[]string{s.Scenario.Name, string(zone.Zone), (s.Scenario.Start + calendar.Date(day)).String()},
					numberCells(mean, curve.Q05[day], curve.Median[day], curve.Q95[day]), []string{c.network()},
				)...)
			}
		}
	}
	return file
}

// PandemicWeeklyFile names the weekly quantiles of the scenario at a position.
func PandemicWeeklyFile(scenario int) string { return fmt.Sprintf("weekly-%d.csv", scenario+1) }

// PandemicWeekly writes the cities' weekly infections as a submission file.
func PandemicWeekly(results *pandemic.Results) ([]byte, error) {
	spec, forecasts := results.Weekly()
	return spec.Marshal(forecasts)
}
