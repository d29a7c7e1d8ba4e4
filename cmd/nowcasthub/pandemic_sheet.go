package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

// pandemicSheet shows one scenario by zone and city, or several side by side.
func pandemicSheet(summaries []pandemic.Summary) []byte {
	var text bytes.Buffer
	sheet, first := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0), summaries[0]
	if len(summaries) == 1 {
		writeScenario(sheet, first)
	} else {
		writeScenarios(sheet, summaries)
	}
	if first.StandIn {
		fmt.Fprintln(sheet, "The network is the built-in stand-in.")
	}
	_ = sheet.Flush() // a buffer takes everything
	return text.Bytes()
}

func wholePeople(count float64) string { return words.Integer(int(math.Round(count))) }

func writeScenario(sheet *tabwriter.Writer, s pandemic.Summary) {
	fmt.Fprintf(sheet, "%s: R0 %v, generation interval %.1f days; from %s on %s, for %s\n", s.Scenario.Name, s.Scenario.R0,
		s.GenerationInterval, words.List(s.Scenario.Origins, 5), s.Scenario.Start, words.Count(s.Scenario.Days, "day"))
	fmt.Fprintf(sheet, "Of %s, %.1f%% die out before any outbreak, and %.1f%% still have cases on the last day.\n",
		words.Count(s.Runs, "run"), 100*s.DiedOut, 100*s.Unfinished)
	header := func(place string) {
		fmt.Fprintf(sheet, "\n%s\t%13s\tattack rate\tmedian (5%% to 95%%)\t%10s\treached\tarrival\tpeak\n", place, "population", "deaths")
	}
	median := func(dates *pandemic.Dates) string {
		if dates == nil {
			return "-"
		}
		return dates.Median.String()
	}
	row := func(place string, o pandemic.Outcome) {
		rate := o.AttackRate
		fmt.Fprintf(sheet, "%s\t%13s\t%10.1f%%\t%5.1f%% (%.1f to %.1f)\t%10s\t%6.0f%%\t%s\t%s\n", place, words.Integer(o.Population),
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
	fmt.Fprintln(sheet, "\nAttack rates and deaths are means of all runs. Dates are medians of the runs with a case, or with an outbreak.")
}

func arrivalOrder(city pandemic.CitySummary) int {
	if city.Arrival == nil {
		return math.MaxInt
	}
	return int(city.Arrival.Median)
}

func writeScenarios(sheet *tabwriter.Writer, summaries []pandemic.Summary) {
	fmt.Fprintf(sheet, "Mean attack rates and deaths in %s of each scenario\n\nscenario", words.Count(summaries[0].Runs, "run"))
	for _, zone := range summaries[0].Zones {
		fmt.Fprintf(sheet, "\t%7s", zone.Zone)
	}
	fmt.Fprintf(sheet, "\ttotal, 5%% to 95%%\t%10s\tmortality\tdied out\n", "deaths")
	for _, s := range summaries {
		fmt.Fprintf(sheet, "%s", s.Scenario.Name)
		for _, zone := range s.Zones {
			fmt.Fprintf(sheet, "\t%6.1f%%", 100*zone.AttackRate.Mean)
		}
		total := s.Zones[0]
		fmt.Fprintf(sheet, "\t%8.1f to %4.1f\t%10s\t%8.3f%%\t%7.1f%%\n", 100*total.AttackRate.Q05, 100*total.AttackRate.Q95,
			wholePeople(total.Deaths.Mean), 100*total.Deaths.Mean/float64(total.Population), 100*s.DiedOut)
	}
	fmt.Fprintln(sheet, "\nA run has died out if transmission ended before any city had 1% of its people infected.")
}
