package config

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/external"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// SettingsFile is the name of a hub's own settings, at the root of its source.
const SettingsFile = "nowcasthub.yaml"

// Settings are the rules of a hub. What is left empty is derived from its data.
type Settings struct {
	Title     string            `yaml:"title"`
	Quantity  string            `yaml:"quantity"`
	Credit    string            `yaml:"credit"`
	Simulated bool              `yaml:"simulated"`
	Labels    map[string]string `yaml:"labels"`

	TimeZone Zone                    `yaml:"time_zone"`
	Deadline Deadline                `yaml:"deadline"`
	Files    Files                   `yaml:"files"`
	Tasks    Tasks                   `yaml:"tasks"`
	Checks   map[checkName]checkRule `yaml:"checks"`

	Models     Models        `yaml:"models"`
	ModelsFrom calendar.Date `yaml:"models_from"`
	Seed       uint64        `yaml:"seed" min:"0"`
	Ensemble   Ensemble      `yaml:"ensemble"`
	Threshold  Threshold     `yaml:"threshold"`
	TruthRules []truth.Rule  `yaml:"truth_rules"`
	Tables     Tables        `yaml:"tables"`

	// No round depends on these, so they are left out of its keys.
	Protocols []yamlfile.Path   `yaml:"protocols" json:"-"`
	Analyses  analysis.Settings `yaml:"analyses" json:"-"`
	Site      Site              `yaml:"site" json:"-"`
}

// readSettings returns the defaults, refined by the content of a hub's own file and then by the operator.
func readSettings(content []byte, operator yamlfile.Node, most limits.Input) (Settings, error) {
	settings := Settings{
		Deadline: Deadline{Time: clockTime{23, 59, 59}},
		Models:   Models{{Model: "pooled"}, {Model: "chainladder"}, {Model: "epinowcast"}, {Model: builtin.Frozen}},
		Seed:     1,
		Ensemble: Ensemble{Methods: []method{method(ensemble.Median), method(ensemble.Mean)}, Minimum: 3},
	}
	if err := settings.TimeZone.UnmarshalText([]byte("Europe/Berlin")); err != nil {
		return settings, err
	}
	return settings.refined(content, operator, most)
}

// Given returns only what a hub's own file and the operator have set, without any default.
func (c Config) Given(content []byte) (Settings, error) {
	return Settings{}.refined(content, c.Hub, c.Limits.Input)
}

func (s Settings) refined(content []byte, operator yamlfile.Node, most limits.Input) (Settings, error) {
	own, err := yamlfile.ParseWithin(SettingsFile, content, most)
	if err == nil {
		err = yamlfile.Decode(own, &s)
	}
	if err == nil {
		err = yamlfile.Decode(operator, &s)
	}
	return s, err
}

// Files are paths within the source.
type Files struct {
	Truth      string `yaml:"truth"`
	Population string `yaml:"population"`
	Holidays   string `yaml:"holidays"`
	Exclusions string `yaml:"exclusions"`
}

// Tasks refine [submissions.DefaultSpec].
type Tasks struct {
	Window   int  `yaml:"window" min:"1" max:"366"`
	Horizons *int `yaml:"horizons" min:"0" max:"366"`
	// Ahead adds the horizons 1 to Ahead, and Shift is [submissions.Spec.Shift].
	Ahead    int    `yaml:"ahead" min:"0" max:"366"`
	Shift    int    `yaml:"shift" min:"-366" max:"366"`
	Maturity *int   `yaml:"maturity" min:"0" max:"1000"`
	Levels   levels `yaml:"levels" min:"0" max:"1"`
	Target   string `yaml:"target"`
	Pathogen string `yaml:"pathogen"`
	// AllStrata has built-in models nowcast the crossings (state by age) too.
	AllStrata bool `yaml:"all_strata"`
}

type levels []float64

func (l levels) Check() error {
	if len(l) == 0 || !slices.IsSorted(l) || len(slices.Compact(slices.Clone(l))) < len(l) {
		return fmt.Errorf("%v are not ascending levels; give each once, from low to high", []float64(l))
	}
	return nil
}

type checkName submissions.Check

func (c checkName) Check() error {
	var names []string
	for _, check := range submissions.SettableChecks() {
		names = append(names, string(check))
	}
	return words.OneOf(string(c), "a check that a hub can set", names...)
}

type checkRule struct {
	Severity severity      `yaml:"severity"`
	From     calendar.Date `yaml:"from"`
}

func (r checkRule) Check() error { return r.Severity.Check() }

type severity submissions.Severity

func (s severity) Check() error {
	return words.OneOf(string(s), "a severity", string(submissions.Error), string(submissions.Warning), string(submissions.Note), string(submissions.Off))
}

// Rules returns the hub's severities.
func (s Settings) Rules() submissions.Rules {
	rules := submissions.Rules{}
	for name, rule := range s.Checks {
		if rule.Severity != "" {
			rules[submissions.Check(name)] = submissions.Rule{Severity: submissions.Severity(rule.Severity), From: rule.From}
		}
	}
	return rules
}

// A Model is a built-in model that the hub runs.
type Model struct {
	Model string           `yaml:"model"`
	Name  string           `yaml:"id"`
	Set   builtin.Settings `yaml:"set"`
	// Member admits it to the ensembles.
	Member bool `yaml:"member"`
	// Command is set for an external model. It has no key, so that a source cannot set it.
	Command *external.Command
}

// ID returns the id under which the model is published.
func (m Model) ID() string { return cmp.Or(m.Name, m.Model) }

var modelID = regexp.MustCompile(`^[A-Za-z0-9][\w.-]{0,63}$`)

// Check checks the model's name, id and settings.
func (m Model) Check() error {
	if _, err := builtin.New(m.Model, m.Set); err != nil {
		return err
	}
	if m.Member && m.Model == builtin.Frozen {
		return errors.New("frozen cannot be a member of ensembles; remove member: true")
	}
	return m.checkID()
}

func (m Model) checkID() error {
	if !modelID.MatchString(m.ID()) || strings.HasPrefix(m.ID(), ensemblePrefix) || m.ID() == builtin.Frozen && m.Model != builtin.Frozen {
		return fmt.Errorf("%s cannot be its id; use letters, digits, - and _, and not the baseline's or an ensemble's id", words.Quote(m.ID()))
	}
	return nil
}

// Models are in order of preference: the first is shown where a round has no ensemble.
type Models []Model

// Check checks that ids differ.
func (m Models) Check() error {
	for i, model := range m {
		if slices.ContainsFunc(m[:i], func(other Model) bool { return strings.EqualFold(other.ID(), model.ID()) }) {
			return fmt.Errorf("two models have the id %s; give one of them another", words.Quote(model.ID()))
		}
	}
	return nil
}

// Ensemble says which ensembles the hub builds.
type Ensemble struct {
	Methods []method `yaml:"methods"`
	Minimum int      `yaml:"minimum" min:"1"`
	// Weights are for the weighted methods; a model without one has 1.
	Weights map[string]Weight `yaml:"weights"`
	// Submitted, if set, lists the submitted models that are ensembles themselves.
	Submitted *[]string `yaml:"submitted"`
}

// A Weight is a model's say in a weighted ensemble.
type Weight float64

// Check checks that it is positive.
func (w Weight) Check() error {
	if w <= 0 {
		return fmt.Errorf("%v is not a weight; give a number above 0", w)
	}
	return nil
}

// A Threshold is a count that readers care about: for each 100,000 people, or else as it is, for the total.
type Threshold struct {
	Per100000 float64 `yaml:"per_100000" min:"0"`
	Count     float64 `yaml:"count" min:"0"`
}

type method ensemble.Method

func (m method) Check() error {
	_, err := ensemble.ParseMethod(string(m))
	return err
}

const ensemblePrefix = "ensemble-"

// EnsembleID returns the id under which the hub publishes an ensemble.
func EnsembleID(m ensemble.Method) string { return ensemblePrefix + string(m) }

// Built returns the methods, in order of preference.
func (e Ensemble) Built() (methods []ensemble.Method) {
	for _, m := range e.Methods {
		if !slices.Contains(methods, ensemble.Method(m)) {
			methods = append(methods, ensemble.Method(m))
		}
	}
	return methods
}

// IsSubmitted reports whether a submitted model is an ensemble, and so never a member.
func (e Ensemble) IsSubmitted(model string) bool {
	if e.Submitted != nil {
		return slices.Contains(*e.Submitted, model)
	}
	return strings.Contains(strings.ToLower(model), "ensemble")
}

// OwnIDs returns the ids of the hub's ensembles and then of its built-in models, each in order of preference.
func (s Settings) OwnIDs() (ids []string) {
	for _, m := range s.Ensemble.Built() {
		ids = append(ids, EnsembleID(m))
	}
	for _, model := range s.Models {
		ids = append(ids, model.ID())
	}
	return ids
}
