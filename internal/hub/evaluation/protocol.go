package evaluation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

type name = yamlfile.At[string]

// A protocol is the rules of an evaluation, as its file states them.
type protocol struct {
	Title       string              `yaml:"title"`
	Description string              `yaml:"description"`
	Period      yamlfile.At[Period] `yaml:"period"`

	Models   []name `yaml:"models"`
	Baseline name   `yaml:"baseline"`
	Ensemble name   `yaml:"ensemble"`

	Groups     []yamlfile.At[group]     `yaml:"groups"`
	Exclusions []yamlfile.At[exclusion] `yaml:"exclusions"`
	Metrics    metrics                  `yaml:"metrics"`

	Primary   yamlfile.At[analysis]   `yaml:"primary"`
	Secondary []yamlfile.At[analysis] `yaml:"secondary"`

	MinimumCompleteness float64 `yaml:"minimum_completeness" min:"0" max:"1"`
	Bootstrap           struct {
		Draws int `yaml:"draws" min:"99" max:"19999"`
		Block int `yaml:"block" min:"1"`
	} `yaml:"bootstrap"`
	Seed uint64 `yaml:"seed" min:"0"`
}

// A Period is the first and the last forecast date.
type Period struct {
	From calendar.Date `yaml:"from" json:"from"`
	To   calendar.Date `yaml:"to" json:"to"`
}

// Check checks that there are both ends, in order.
func (p Period) Check() error {
	if p.From == 0 || p.To == 0 {
		return errors.New("an end is missing; give the first and the last forecast date, as in {from: 2027-01-04, to: 2027-06-27}")
	}
	if p.To < p.From {
		return fmt.Errorf("it ends on %s, before it begins on %s; swap them", p.To, p.From)
	}
	return nil
}

// Has reports whether a forecast date is in the period.
func (p Period) Has(date calendar.Date) bool { return p.From <= date && date <= p.To }

// A selection has the values that are wanted in each of some columns.
type selection map[name][]name

type group struct {
	Name   string    `yaml:"name"`
	Where  selection `yaml:"where"`
	Except selection `yaml:"except"`
	// Models replace the protocol's in this group.
	Models []name `yaml:"models"`
}

func (g group) Check() error {
	if g.Name == "" {
		return errors.New("the group has no name; give it one, as in name: states")
	}
	return nil
}

type exclusion struct {
	Reason string    `yaml:"reason"`
	Where  selection `yaml:"where"`
	File   name      `yaml:"file"`
	SHA256 name      `yaml:"sha256"`
}

func (e exclusion) Check() error {
	if (len(e.Where) > 0) == e.File.Given() {
		return errors.New("an exclusion has either where, as in {forecast_date: 2027-01-04}, or a file; give one of the two")
	}
	return nil
}

// metrics are what a report shows. The first ranks the models.
type metrics []Measure

func (m metrics) Check() error {
	var names []string
	for _, measure := range RankingMeasures() {
		names = append(names, measure.String())
	}
	if len(m) == 0 || !slices.Contains(RankingMeasures(), m[0]) {
		return fmt.Errorf("the first metric ranks the models, so it must be an error; begin with one of %s", strings.Join(names, ", "))
	}
	return nil
}

// shown has each metric once, and WIS with its parts.
func (m metrics) shown() (shown []Measure) {
	for _, measure := range m {
		with := []Measure{measure}
		if measure == WIS {
			with = append(with, Dispersion, Overprediction, Underprediction)
		}
		shown = append(shown, slices.DeleteFunc(with, func(m Measure) bool { return slices.Contains(shown, m) })...)
	}
	return shown
}

// An analysis is one way to score. A secondary one takes what it does not state from the primary.
type analysis struct {
	Name     string                  `yaml:"name"`
	Truth    yamlfile.At[truth.Rule] `yaml:"truth"`
	Scales   []yamlfile.At[scale]    `yaml:"scales"`
	Horizons yamlfile.At[horizons]   `yaml:"horizons"`
	Gaps     Gaps                    `yaml:"gaps"`
}

type horizons struct {
	From *int `yaml:"from"`
	To   *int `yaml:"to"`
}

// Scales are those on which models can be compared.
func Scales() []scoring.Scale {
	return []scoring.Scale{scoring.Natural, scoring.Log, round.PerPopulation}
}

type scale scoring.Scale

func (s scale) Check() error { return words.OneOf(scoring.Scale(s), "a scale", Scales()...) }

// Check checks that it is one of the treatments.
func (g Gaps) Check() error { return words.OneOf(g, "a treatment of gaps", Treatments()...) }

// readProtocol checks all that can be checked without the hub.
func readProtocol(path string, content []byte) (*protocol, error) {
	p := &protocol{Metrics: Measures(), MinimumCompleteness: DefaultCompleteness, Seed: 1}
	node, err := yamlfile.Parse(path, content)
	if err == nil {
		err = yamlfile.Decode(node, p)
	}
	switch {
	case err != nil:
		return nil, err
	case !p.Period.Given():
		return nil, &table.Error{File: path, Line: 1, Message: "the protocol has no period; add one, as in period: {from: 2027-01-04, to: 2027-06-27}"}
	case !p.Primary.Given():
		return nil, &table.Error{File: path, Line: 1, Message: `the protocol has no primary analysis; add one, as in primary: {truth: "maturity:40"}`}
	case !p.Primary.Value.Truth.Given():
		return nil, p.Primary.Fault("there is no truth rule; add one, as in truth: maturity:40")
	}
	return p, p.completeAnalyses()
}

func (p *protocol) completeAnalyses() error {
	primary := &p.Primary.Value
	primary.Name, primary.Gaps = cmp.Or(primary.Name, "primary"), cmp.Or(primary.Gaps, LeaveGaps)
	if len(primary.Scales) == 0 {
		primary.Scales = []yamlfile.At[scale]{{Value: scale(scoring.Natural)}}
	}
	names := []string{primary.Name}
	for i := range p.Secondary {
		a := &p.Secondary[i].Value
		a.Name, a.Gaps = cmp.Or(a.Name, fmt.Sprintf("secondary %d", i+1)), cmp.Or(a.Gaps, primary.Gaps)
		if slices.Contains(names, a.Name) {
			return p.Secondary[i].Fault(fmt.Sprintf("another analysis is also named %s; rename one", words.Quote(a.Name)))
		}
		if names = append(names, a.Name); len(a.Scales) == 0 {
			a.Scales = primary.Scales
		}
		if !a.Truth.Given() {
			a.Truth = primary.Truth
		}
		if !a.Horizons.Given() {
			a.Horizons = primary.Horizons
		}
	}
	return nil
}

func (p *protocol) analyses() []yamlfile.At[analysis] {
	return append([]yamlfile.At[analysis]{p.Primary}, p.Secondary...)
}
