package pandemic

import (
	"cmp"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A Profile is one of the paper's two pathogens.
type Profile string

// The profiles: an R0 of 1.5 with a generation interval of 2 days, and one of 2.2 with 3.3 days.
const (
	Moderate Profile = "moderate"
	Severe   Profile = "severe"
)

// Profiles returns every profile.
func Profiles() []Profile { return []Profile{Moderate, Severe} }

// A Vaccination is one of the paper's campaigns, which begin half a year after the start.
type Vaccination string

// The vaccinations are named for where they take place, and the percentage of the susceptible whom they immunise.
const (
	NoVaccination Vaccination = "none"
	Developed14   Vaccination = "developed_14"
	All30         Vaccination = "all_30"
	All50         Vaccination = "all_50"
)

// Vaccinations returns every vaccination.
func Vaccinations() []Vaccination { return []Vaccination{NoVaccination, Developed14, All30, All50} }

// A Preset is one of the paper's eight scenarios. The zero value is the moderate profile without vaccination.
type Preset struct {
	Profile     Profile
	Vaccination Vaccination
}

const paperDailyRate = 0.01

// Scenario returns the preset's settings, from 1 April 2009 to the end of 2010, under a name such as "severe/all_30".
func (p Preset) Scenario() (Scenario, error) {
	profile, vaccination := cmp.Or(p.Profile, Moderate), cmp.Or(p.Vaccination, NoVaccination)
	s := Scenario{
		Name: string(profile) + "/" + string(vaccination), Start: calendar.New(2009, time.April, 1), Days: 640, InitialCases: 20,
		R0: 1.5, Exposed: Duration{0.7, 1}, Infectious: Duration{1.9, 4}, OffSeason: 0.4, Tropical: 0.7, Fatality: 0.003,
	}
	if profile == Severe {
		s.R0, s.Exposed, s.Infectious = 2.2, Duration{1.45, 2}, Duration{2.9, 7}
	}
	campaign := func(days int, where Selection) []Campaign {
		return []Campaign{{where, Period{After: 183, Days: days}, paperDailyRate}}
	}
	switch vaccination {
	case Developed14:
		s.Campaigns = campaign(15, Selection{Developed: new(true)})
	case All30:
		s.Campaigns = campaign(35, Selection{})
	case All50:
		s.Campaigns = campaign(70, Selection{})
	}
	return s, cmp.Or(profile.Check(), vaccination.Check())
}

// Check returns an error unless the profile is one of [Profiles].
func (p Profile) Check() error { return words.OneOf(p, "a profile", Profiles()...) }

// Check returns an error unless the vaccination is one of [Vaccinations].
func (v Vaccination) Check() error { return words.OneOf(v, "a vaccination", Vaccinations()...) }
