package pandemic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

type scenarioFile struct {
	Name          string                       `yaml:"name"`
	Profile       Profile                      `yaml:"profile"`
	Vaccination   Vaccination                  `yaml:"vaccination"`
	Origin        []yamlfile.At[string]        `yaml:"origin"`
	InitialCases  *int                         `yaml:"initial_cases" min:"1"`
	Start         *calendar.Date               `yaml:"start"`
	End           yamlfile.At[calendar.Date]   `yaml:"end"`
	Days          *int                         `yaml:"days" min:"1" max:"3660"`
	R0            *float64                     `yaml:"r0" min:"0" max:"100"`
	Exposed       yamlfile.At[durationEntry]   `yaml:"exposed"`
	Infectious    yamlfile.At[durationEntry]   `yaml:"infectious"`
	OffSeason     *float64                     `yaml:"off_season" min:"0" max:"1"`
	Tropical      *float64                     `yaml:"tropical" min:"0" max:"1"`
	Fatality      *float64                     `yaml:"fatality" min:"0" max:"1"`
	PriorImmunity *float64                     `yaml:"prior_immunity" min:"0" max:"1"`
	Immunity      []yamlfile.At[immunityEntry] `yaml:"immunity"`
	Campaigns     []yamlfile.At[campaignEntry] `yaml:"campaigns"`
	TravelCuts    []yamlfile.At[cutEntry]      `yaml:"travel_cuts"`
	WeekEnds      weekday                      `yaml:"week_ends"`
}

type durationEntry struct {
	Mean *float64 `yaml:"mean"`
	Max  *float64 `yaml:"max"`
}

type selectionEntry struct {
	Cities    []string `yaml:"cities"`
	Zones     []Zone   `yaml:"zones"`
	Developed *bool    `yaml:"developed"`
}

type periodEntry struct {
	Start *calendar.Date `yaml:"start"`
	After *int           `yaml:"after_days" min:"0"`
	End   *calendar.Date `yaml:"end"`
	Days  *int           `yaml:"days" min:"1"`
}

type immunityEntry struct {
	selectionEntry
	Share *float64 `yaml:"share" min:"0" max:"1"`
}

type campaignEntry struct {
	selectionEntry
	periodEntry
	DailyRate *float64 `yaml:"daily_rate" min:"0.000001" max:"1"`
	Coverage  *float64 `yaml:"coverage" min:"0" max:"0.9999"`
}

type cutEntry struct {
	selectionEntry
	periodEntry
	Reduction *float64 `yaml:"reduction" min:"0" max:"1"`
}

type weekday time.Weekday

func (w *weekday) UnmarshalText(text []byte) error {
	var names []string
	for day := range time.Weekday(7) {
		names = append(names, strings.ToLower(day.String()))
	}
	name := strings.ToLower(string(text))
	*w = weekday(slices.Index(names, name))
	return words.OneOf(name, "a weekday", names...)
}

// ReadScenario reads a scenario file, in YAML or JSON, for a network. What the file leaves out comes from a preset: the fields
// of the given one that are set, and otherwise the file's own profile and vaccination.
func ReadScenario(file string, content []byte, n Network, preset Preset) (Scenario, error) {
	node, err := yamlfile.Parse(file, content)
	if err != nil {
		return Scenario{}, err
	}
	var f scenarioFile
	if err := yamlfile.Decode(node, &f); err != nil {
		return Scenario{}, err
	}
	s, err := Preset{cmp.Or(preset.Profile, f.Profile), cmp.Or(preset.Vaccination, f.Vaccination)}.Scenario()
	if err != nil {
		return Scenario{}, err
	}
	s.Name = cmp.Or(f.Name, strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)))
	if err := cmp.Or(f.setOutbreak(&s, n), f.setResponse(&s, n)); err != nil {
		return Scenario{}, err
	}
	if _, err := newModel(n, s); err != nil {
		return Scenario{}, &table.Error{File: file, Message: err.Error()}
	}
	return s, nil
}

func or[T any](given *T, otherwise T) T {
	if given != nil {
		return *given
	}
	return otherwise
}

func (f scenarioFile) setOutbreak(s *Scenario, n Network) error {
	s.InitialCases, s.Start, s.Days, s.R0 = or(f.InitialCases, s.InitialCases), or(f.Start, s.Start), or(f.Days, s.Days), or(f.R0, s.R0)
	s.OffSeason, s.Tropical, s.Fatality = or(f.OffSeason, s.OffSeason), or(f.Tropical, s.Tropical), or(f.Fatality, s.Fatality)
	s.WeekEnd = time.Weekday(f.WeekEnds)
	if f.End.Given() {
		if f.Days != nil {
			return f.End.Fault("give end or days, not both")
		}
		if s.Days = int(f.End.Value-s.Start) + 1; s.Days < 1 || s.Days > mostDays {
			return f.End.Fault(fmt.Sprintf("%s is not in the ten years from the start, %s; change one of them", f.End.Value, s.Start))
		}
	}
	for _, origin := range f.Origin {
		if _, err := n.find(origin.Value); err != nil {
			return origin.Fault(err.Error())
		}
		s.Origins = append(s.Origins, origin.Value)
	}
	return cmp.Or(setDuration(&s.Exposed, f.Exposed), setDuration(&s.Infectious, f.Infectious))
}

func setDuration(d *Duration, entry yamlfile.At[durationEntry]) error {
	if mean := entry.Value.Mean; mean != nil {
		// Without a max, it keeps the profile's ratio to the mean.
		*d = Duration{*mean, min(math.Ceil(stepsPerDay*d.Max*(*mean/d.Mean))/stepsPerDay, longestStage)}
	}
	d.Max = or(entry.Value.Max, d.Max)
	if err := d.check(); err != nil {
		return entry.Fault(err.Error())
	}
	return nil
}

func (f scenarioFile) setResponse(s *Scenario, n Network) error {
	if f.PriorImmunity != nil {
		s.Immunity = []Immunity{{Share: *f.PriorImmunity}}
	}
	return cmp.Or(
		appendEntries(&s.Immunity, f.Immunity, *s, n), appendEntries(&s.Campaigns, f.Campaigns, *s, n),
		appendEntries(&s.TravelCuts, f.TravelCuts, *s, n),
	)
}

type entry[T any] interface {
	resolve(Scenario) (T, error)
	selection() Selection
}

func appendEntries[T any, E entry[T]](list *[]T, entries []yamlfile.At[E], s Scenario, n Network) error {
	for _, e := range entries {
		item, err := e.Value.resolve(s)
		if err == nil {
			_, err = e.Value.selection().in(n)
		}
		if err != nil {
			return e.Fault(err.Error())
		}
		*list = append(*list, item)
	}
	return nil
}

func (e selectionEntry) selection() Selection { return Selection(e) }

// period lasts from the scenario's start to its end, unless the entry says otherwise.
func (e periodEntry) period(s Scenario) (Period, error) {
	if e.Start != nil && e.After != nil {
		return Period{}, errors.New("give start or after_days, not both")
	}
	if e.End != nil && e.Days != nil {
		return Period{}, errors.New("give end or days, not both")
	}
	first := or(e.Start, s.Start+calendar.Date(min(or(e.After, 0), mostDays)))
	if first < s.Start || first > s.end() {
		return Period{}, fmt.Errorf("it begins on %s, but the scenario runs from %s to %s; change one of them", first, s.Start, s.end())
	}
	last := or(e.End, s.end())
	if last < first {
		return Period{}, fmt.Errorf("it ends on %s, before it begins on %s; change one of them", last, first)
	}
	return Period{int(first - s.Start), min(or(e.Days, int(last-first)+1), mostDays)}, nil
}

func (e immunityEntry) resolve(Scenario) (Immunity, error) {
	if e.Share == nil {
		return Immunity{}, errors.New("share is missing; give the share of people who are immune, such as 0.2")
	}
	return Immunity{e.selection(), *e.Share}, nil
}

// resolve finds the third of length, daily rate and coverage from coverage = 1 − (1 − rate)^days.
func (e campaignEntry) resolve(s Scenario) (Campaign, error) {
	period, err := e.period(s)
	c := Campaign{e.selection(), period, or(e.DailyRate, paperDailyRate)}
	hasLength := e.Days != nil || e.End != nil
	switch {
	case err != nil:
		return c, err
	case e.Coverage == nil && !hasLength:
		return c, errors.New("the campaign has no length; give days, end or coverage")
	case e.Coverage == nil:
		return c, nil
	case hasLength && e.DailyRate != nil:
		return c, errors.New("the campaign has a length, a daily_rate and a coverage; remove one, since it follows from the others")
	case !hasLength:
		c.Days = int(min(max(math.Ceil(math.Log1p(-*e.Coverage)/math.Log1p(-c.DailyRate)), 1), mostDays))
		if c.Days == mostDays {
			return c, errors.New("at its daily_rate the campaign needs over ten years for its coverage; raise the rate")
		}
	}
	c.DailyRate = 1 - math.Pow(1-*e.Coverage, 1/float64(c.Days))
	return c, nil
}

func (e cutEntry) resolve(s Scenario) (TravelCut, error) {
	if e.Reduction == nil {
		return TravelCut{}, errors.New("reduction is missing; give the share of travel that stops, such as 0.9")
	}
	period, err := e.period(s)
	return TravelCut{e.selection(), period, *e.Reduction}, err
}
