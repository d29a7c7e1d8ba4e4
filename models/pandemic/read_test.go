package pandemic

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/nowcasthub/nowcasthub/calendar"
)

const (
	citiesText = "city,population,zone,developed\nAsh,200000,tropics,0\nBirch,100000,north,1\nCedar,50000,south,1\n"
	flowsText  = "from,to,passengers_per_day\nAsh,Birch,900\nBirch,Ash,900\nBirch,Cedar,400\nCedar,Birch,400\n"
)

func TestNetworksReadTheSameHoweverTheyAreSaved(t *testing.T) {
	for _, files := range [][2]string{
		{citiesText, flowsText},
		{
			"Developed;City;Population;Latitude\r\nTRUE;Cedar;5e4;-33,9\r\nyes;Birch;100000;52,5\r\nFALSE;Ash;200000;1,3\r\n",
			"to\tfrom\tPassengers per day\nbirch\tCEDAR\t400\nAsh\tAsh\t7\nAsh\tCedar\t0\nAsh\tBirch\t900\nCedar\tBirch\t400\nBirch\tAsh\t900\n",
		},
	} {
		n, err := ReadNetwork("c.csv", []byte(files[0]), "f.csv", []byte(files[1]))
		if diff := cmp.Diff(threeCities(), n); err != nil || diff != "" {
			t.Error(err, diff)
		}
	}
}

func TestFaultsOfNetworksAreNamed(t *testing.T) {
	for _, c := range [][3]string{
		{"ash,5,north,0", "", `c.csv:5: the city "ash" is also on line 2`},
		{"Total,350000,north,0", "", `c.csv:5: "Total" is a sum`},
		{"Dale,-5,north,0", "", `c.csv:5: the population of "Dale" is -5`},
		{"Dale,2.5,north,0", "", `c.csv:5: the population of "Dale" is 2.5`},
		{"Dale,5,east,0", "", `c.csv:5: "east" is not a zone`},
		{"Dale,5,north,2", "", `c.csv:5: developed is "2"`},
		{"", "Ash,Ceder,1", `f.csv:6: to: there is no city "Ceder"; did you mean "Cedar"?`},
		{"", "Ash,Birch,1", `f.csv:6: the flow from "Ash" to "Birch" is also on line 2`},
		{"", "Ash,Cedar,-1", `f.csv:6: -1 passengers go from "Ash" to "Cedar"`},
		{"", "Ash,Cedar,Inf", `f.csv:6: passengers_per_day`},
		{"", "Cedar,Ash,49601", `f.csv:6: "Cedar" has more travellers than people`},
	} {
		if _, err := ReadNetwork("c.csv", []byte(citiesText+c[0]), "f.csv", []byte(flowsText+c[1])); err == nil || !strings.HasPrefix(err.Error(), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
	}
}

func TestAScenarioFileRefinesAPreset(t *testing.T) {
	got, err := ReadScenario("in/winter.yaml", []byte(`
profile: moderate
vaccination: all_30
origin: Birch
start: 2030-01-01
end: 2030-12-31
r0: 1.8
exposed: {mean: 2.9}
infectious: {mean: 3, max: 5.5}
prior_immunity: 0.1
immunity: [{zones: south, share: 0}]
week_ends: Saturday
campaigns:
  - {start: 2030-02-01, days: 2, coverage: 0.75, developed: true}
travel_cuts:
  - {after_days: 5, cities: [Ash, Cedar], reduction: 0.9}
`), threeCities(), Preset{Profile: Severe})
	want := preset(t, Severe, All30)
	want.Name, want.Origins, want.Start, want.Days, want.R0 = "winter", []string{"Birch"}, calendar.New(2030, time.January, 1), 365, 1.8
	want.Exposed, want.Infectious, want.WeekEnd = Duration{2.9, 4}, Duration{3, 5.5}, time.Saturday
	want.Immunity = []Immunity{{Share: 0.1}, {Selection{Zones: []Zone{South}}, 0}}
	want.Campaigns = append(want.Campaigns, Campaign{Selection{Developed: new(true)}, Period{31, 2}, 0.5})
	want.TravelCuts = []TravelCut{{Selection{Cities: []string{"Ash", "Cedar"}}, Period{5, 360}, 0.9}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
	got, err = ReadScenario("s.json", []byte(`{"campaigns": [{"coverage": 0.5}]}`), threeCities(), Preset{})
	if err != nil {
		t.Fatal(err)
	}
	if c := got.Campaigns[0]; c.Days != 69 || math.Abs(math.Pow(1-c.DailyRate, 69)-0.5) > 1e-12 {
		t.Errorf("a coverage of a half gives %+v", c)
	}
}

func TestFaultsOfScenariosAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"profile: sever":                     `s.yaml:1: profile: "sever" is not a profile; did you mean "severe"?`,
		"r0: 2\norigin: Birk":                `s.yaml:2: origin[1]: there is no city "Birk"`,
		"origin: [Ash, ash]":                 `s.yaml: the origin "ash" is named twice`,
		"prior_immunity: 20":                 `s.yaml:1: prior_immunity: 20 is too large`,
		"prior_immunity: 1":                  `s.yaml: "Ash" has 0 susceptible people`,
		"end: 2001-01-01":                    `s.yaml:1: end: 2001-01-01 is not in the ten years`,
		"exposed: {mean: 3, max: 2}":         `s.yaml:1: exposed: a stage has a mean of 3 days and a max of 2`,
		"campaigns: [{after_days: 9}]":       `s.yaml:1: campaigns[1]: the campaign has no length`,
		"campaigns: [{start: 2030-01-01}]":   `s.yaml:1: campaigns[1]: it begins on 2030-01-01, but the scenario runs from 2009-04-01 to 2010-12-31`,
		"travel_cuts: [{days: 9}]":           `s.yaml:1: travel_cuts[1]: reduction is missing`,
		"immunity: [{share: 1, cities: Oz}]": `s.yaml:1: immunity[1]: there is no city "Oz"`,
	} {
		if _, err := ReadScenario("s.yaml", []byte(text), threeCities(), Preset{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
