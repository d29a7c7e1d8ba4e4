package pandemic

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
)

func threeCities() Network {
	return Network{
		Cities: []City{{"Ash", 200000, Tropics, false}, {"Birch", 100000, North, true}, {"Cedar", 50000, South, true}},
		Flows:  []Flow{{0, 1, 900}, {1, 0, 900}, {1, 2, 400}, {2, 1, 400}},
	}
}

func sum(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}

func TestPeopleAreConservedAtEveryStep(t *testing.T) {
	crowded := threeCities()
	crowded.Flows = []Flow{{0, 1, 100000}, {0, 2, 100000}, {2, 1, 50000}}
	for _, n := range []Network{StandInNetwork(), crowded} {
		s := preset(t, Severe, All30)
		s.Origins, s.Immunity = []string{n.Cities[0].Name}, []Immunity{{Share: 0.1}}
		s.Tropical, s.OffSeason = 1, 0.8
		s.TravelCuts = []TravelCut{{Selection{Zones: []Zone{South}}, Period{30, 100}, 0.9}}
		m, err := newModel(n, s)
		if err != nil {
			t.Fatal(err)
		}
		w := newWorld(m, newDice(1, 0))
		for step := range stepsPerDay * s.Days {
			w.step(&m.days[step/stepsPerDay])
			people := 0
			for i := range n.Cities {
				exposed, infectious := 0, sum(w.recovering[i][w.window:])
				for _, due := range w.incubating {
					exposed += due[i]
				}
				if exposed != w.exposed[i] || infectious != w.infectious[i] || min(w.susceptible[i], exposed, infectious, w.removed[i]) < 0 {
					t.Fatalf("step %d, %s: the stages do not add up", step, n.Cities[i].Name)
				}
				people += w.susceptible[i] + exposed + infectious + w.removed[i]
			}
			if people != m.population(Total) {
				t.Fatalf("step %d has %d people, want %d", step, people, m.population(Total))
			}
		}
		if sum(w.infected) < m.population(Total)/10 {
			t.Error("there was no epidemic to test")
		}
	}
}

func closedCity(t *testing.T, profile Profile) (Network, Scenario) {
	t.Helper()
	s := preset(t, profile, NoVaccination)
	s.Tropical = 1
	return Network{Cities: []City{{Name: "Ash", Population: 5_000_000, Zone: Tropics}}}, s
}

func TestAClosedCityGivesTheFinalSizeEquation(t *testing.T) {
	for _, profile := range Profiles() {
		for _, immune := range []float64{0, 0.15} {
			n, s := closedCity(t, profile)
			s.InitialCases, s.Immunity = 200, []Immunity{{Share: immune}}
			want := 1.0
			for range 500 {
				want = (1 - immune) * (1 - math.Exp(-s.R0*want))
			}
			// The escape from a step's force f is 1 − f where the equation has exp(−f), which adds up to a point at the severe peak.
			summary := summarise(t, n, s, 20)
			if got := summary.AttackRate[Total].Mean; !(got > want-0.001 && got < want+0.01) {
				t.Errorf("%s with %v immune: the attack rate is %v, want %v", profile, immune, got, want)
			}
			if summary.AttackRate[North] != nil || len(summary.Zones) != 2 || summary.Unfinished != 0 {
				t.Errorf("the summary has the zones %v, and %v unfinished", summary.AttackRate, summary.Unfinished)
			}
		}
	}
}

func TestRunsDieOutAsABranchingProcessDoes(t *testing.T) {
	n, s := closedCity(t, Moderate)
	n.Cities[0].Population, s.InitialCases, s.Days = 20000, 1, 200
	want := 0.0
	for range 200 {
		next := 0.0
		for i, p := range s.Infectious.probabilities() {
			next += p * math.Exp(s.R0*float64(i+1)/stepsPerDay/s.Infectious.Mean*(want-1))
		}
		want = next
	}
	const runs = 2000
	if got := summarise(t, n, s, runs).DiedOut; math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/runs) {
		t.Errorf("%v of the runs die out, want %v", got, want)
	}
}

func TestTravelCutsHoldForTheirCitiesAndDays(t *testing.T) {
	s := preset(t, Severe, NoVaccination)
	s.Start, s.Days = calendar.New(2030, time.October, 1), 300
	s.TravelCuts = []TravelCut{{Selection{Cities: []string{"birch"}}, Period{0, 70}, 1}, {Selection{Zones: []Zone{South}}, Period{0, 300}, 1}}
	cities := summarise(t, threeCities(), s, 50).Cities
	if arrival := cities[1].Arrival; arrival == nil || arrival.Q05 < s.Start+70 || arrival.Median > s.Start+72 {
		t.Errorf("it arrives in Birch at %v, want just after the cut", arrival)
	}
	if cities[0].Arrival.Q95 != s.Start || cities[2].Reached != 0 || cities[2].Peak != nil || slices.Max(cities[2].Activity) != 0 {
		t.Errorf("Ash has %+v and Cedar %+v", cities[0].Outcome, cities[2].Outcome)
	}
}

func TestCurvesWeeksAndCitiesCountTheSameInfections(t *testing.T) {
	s := preset(t, Severe, NoVaccination)
	s.WeekEnd = time.Saturday
	results, err := Simulate(t.Context(), threeCities(), s, 1, 20)
	if err != nil {
		t.Fatal(err)
	}
	summary, daily, weekly, deaths := results.Summary(), 0.0, 0.0, 0.0
	total := summary.Zones[0]
	for _, rate := range total.Incidence.Mean {
		daily += rate * float64(total.Population) / 1e5
	}
	for _, city := range summary.Cities {
		deaths += city.Deaths.Mean
	}
	spec, forecasts := results.Weekly()
	file, err := spec.Marshal(forecasts)
	if err != nil || !bytes.Contains(file, []byte("\nAsh,2009-04-01,2009-04-04,1,mean,")) {
		t.Fatalf("the weekly file begins with %.200s: %v", file, err)
	}
	for line := range strings.Lines(string(file)) {
		var value float64
		if _, text, isMean := strings.Cut(line, ",mean,NA,"); isMean && json.Unmarshal([]byte(text), &value) == nil {
			weekly += value
		}
	}
	want := total.AttackRate.Mean * float64(total.Population)
	if math.Abs(daily-want) > 1 || math.Abs(weekly-want) > 1 || math.Abs(deaths/s.Fatality-want) > 1 {
		t.Errorf("days, weeks and deaths give %v, %v and %v infections, want %v", daily, weekly, deaths/s.Fatality, want)
	}
}

func throughJSON[T any](t *testing.T, value T) (back T, encoded []byte) {
	t.Helper()
	encoded, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(encoded, &back)
	}
	if err != nil {
		t.Fatal(err)
	}
	return back, encoded
}

func TestBatchesGiveTheSameBytes(t *testing.T) {
	whole := Batch{Network: threeCities(), Scenario: preset(t, Severe, Developed14), Seed: 1, Count: 11}
	_, want := throughJSON(t, summarise(t, whole.Network, whole.Scenario, whole.Count))
	for _, size := range []int{1, 4, 50} {
		batches, err := whole.Split(size)
		if err != nil {
			t.Fatal(err)
		}
		var runs []Run
		for _, batch := range slices.Backward(batches) {
			sent, _ := throughJSON(t, batch)
			made, err := sent.Run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			returned, _ := throughJSON(t, made)
			runs = append(runs, returned...)
		}
		results, err := Collect(whole.Network, whole.Scenario, runs)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := throughJSON(t, results.Summary()); !bytes.Equal(got, want) {
			t.Errorf("batches of %d give another summary", size)
		}
		if _, err := Collect(whole.Network, whole.Scenario, append(runs, runs[0])); err == nil {
			t.Error("a repeated run was collected")
		}
	}
}
