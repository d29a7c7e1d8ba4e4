package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

// writePandemic shows one scenario by zone and city, or several side by side.
func writePandemic(w io.Writer, summaries []pandemic.Summary) {
	if len(summaries) == 1 {
		writeScenario(w, summaries[0])
	} else {
		writeScenarios(w, summaries)
	}
	if summaries[0].StandIn {
		fmt.Fprintln(w, "The network is the built-in stand-in.")
	}
}

func wholePeople(count float64) string { return words.Integer(int(math.Round(count))) }

func writeScenario(w io.Writer, s pandemic.Summary) {
	fmt.Fprintf(w, "%s: R0 %v, generation interval %.1f days; from %s on %s, for %s\n", s.Scenario.Name, s.Scenario.R0,
		s.GenerationInterval, words.List(s.Scenario.Origins, 5), s.Scenario.Start, words.Count(s.Scenario.Days, "day"))
	fmt.Fprintf(w, "Of %s, %.1f%% die out before any outbreak, and %.1f%% still have cases on the last day.\n",
		words.Count(s.Runs, "run"), 100*s.DiedOut, 100*s.Unfinished)
	header := func(place string) {
		fmt.Fprintf(w, "\n%s\t%13s\tattack rate\tmedian (5%% to 95%%)\t%10s\treached\tarrival\tpeak\n", place, "population", "deaths")
	}
	median := func(dates *pandemic.Dates) string {
		if dates == nil {
			return "-"
		}
		return dates.Median.String()
	}
	row := func(place string, o pandemic.Outcome) {
		rate := o.AttackRate
		fmt.Fprintf(w, "%s\t%13s\t%10.1f%%\t%5.1f%% (%.1f to %.1f)\t%10s\t%6.0f%%\t%s\t%s\n", place, words.Integer(o.Population),
			100*rate.Mean, 100*rate.Median, 100*rate.Q05, 100*rate.Q95, wholePeople(o.Deaths.Mean), 100*o.Reached, median(o.Arrival), median(o.Peak))
	}
	header("zone")
	for _, zone := range s.Zones {
		row(string(zone.Zone), zone.Outcome)
	}
	header("city")
	byArrival := func(a, b pandemic.CitySummary) int { return cmp.Compare(arrivalOrder(a), arrivalOrder(b)) }
	for _, city := range slices.SortedStableFunc(slices.Values(s.Cities), byArrival) {
		row(strings.Join(strings.Fields(city.City), " "), city.Outcome)
	}
	fmt.Fprintln(w, "\nAttack rates and deaths are means of all runs. Dates are medians of the runs with a case, or with an outbreak.")
}

func arrivalOrder(city pandemic.CitySummary) int {
	if city.Arrival == nil {
		return math.MaxInt
	}
	return int(city.Arrival.Median)
}

func writeScenarios(w io.Writer, summaries []pandemic.Summary) {
	fmt.Fprintf(w, "Mean attack rates and deaths in %s of each scenario\n\nscenario", words.Count(summaries[0].Runs, "run"))
	for _, zone := range summaries[0].Zones {
		fmt.Fprintf(w, "\t%7s", zone.Zone)
	}
	fmt.Fprintf(w, "\ttotal, 5%% to 95%%\t%10s\tmortality\tdied out\n", "deaths")
	for _, s := range summaries {
		fmt.Fprintf(w, "%s", s.Scenario.Name)
		for _, zone := range s.Zones {
			fmt.Fprintf(w, "\t%6.1f%%", 100*zone.AttackRate.Mean)
		}
		total := s.Zones[0]
		fmt.Fprintf(w, "\t%8.1f to %4.1f\t%10s\t%8.3f%%\t%7.1f%%\n", 100*total.AttackRate.Q05, 100*total.AttackRate.Q95,
			wholePeople(total.Deaths.Mean), 100*total.Deaths.Mean/float64(total.Population), 100*s.DiedOut)
	}
	fmt.Fprintln(w, "\nA run has died out if transmission ended before any city had 1% of its people infected.")
}
