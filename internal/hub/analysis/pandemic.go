package analysis

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
	"github.com/nowcasthub/nowcasthub/truth"
)

// Pandemic has the settings of the pandemic job.
type Pandemic struct {
	// Without Cities and Flows, the network is the built-in stand-in.
	Cities yamlfile.Path `yaml:"cities"`
	Flows  yamlfile.Path `yaml:"flows"`
	// Each scenario file is run with each of the Profiles and Vaccinations, or with its own where these are empty.
	// Without files, an empty list stands for all.
	Scenarios    []yamlfile.Path        `yaml:"scenarios"`
	Profiles     []pandemic.Profile     `yaml:"profiles"`
	Vaccinations []pandemic.Vaccination `yaml:"vaccinations"`
	Runs         int                    `yaml:"runs" min:"1" max:"100000"`
	// Weekly adds a file of weekly quantiles for each scenario.
	Weekly bool `yaml:"weekly"`
}

// PandemicRuns is the usual number of runs of a scenario.
const PandemicRuns = 500

// The files of the pandemic job.
const (
	PandemicSummaryFile   = "summary.json"
	PandemicOutcomesFile  = "outcomes.csv"
	PandemicIncidenceFile = "incidence.csv"
)

// Check is part of [yamlfile.Checker].
func (p *Pandemic) Check() error {
	if (p.Cities.Name == "") != (p.Flows.Name == "") {
		return errors.New("give both cities and flows, or neither for the built-in network")
	}
	return nil
}

// Name is part of [Job].
func (*Pandemic) Name() string { return PandemicName }

// Needs is part of [Job].
func (p *Pandemic) Needs(*truth.Counts) (Needs, bool) {
	if p == nil {
		return Needs{}, false
	}
	return Needs{Tables: []yamlfile.Path{p.Cities, p.Flows}, Files: p.Scenarios}, true
}

// Run is part of [Job].
func (p *Pandemic) Run(ctx context.Context, inputs Inputs) (files []File, err error) {
	plan, err := p.Plan(inputs)
	if err != nil {
		return nil, err
	}
	comparison := PandemicComparison{Seed: inputs.Seed, Simulated: inputs.Simulated}
	for i, all := range plan {
		results, err := inputs.Jobs.Simulate(ctx, all, progress.Display{})
		if err != nil {
			return nil, err
		}
		comparison.Scenarios = append(comparison.Scenarios, results.Summary())
		if p.Weekly {
			content, err := PandemicWeekly(results)
			if err != nil {
				return nil, err
			}
			files = append(files, File{PandemicWeeklyFile(i), content})
		}
	}
	summary, err := json.Marshal(comparison)
	return append(files, File{PandemicSummaryFile, summary}, File{PandemicOutcomesFile, comparison.Outcomes()},
		File{PandemicIncidenceFile, comparison.Incidence()}), err
}

// Plan reads the files, and returns for each scenario a batch of all its runs.
func (p *Pandemic) Plan(inputs Inputs) (plan []pandemic.Batch, err error) {
	network := pandemic.StandInNetwork()
	if p.Cities.Name != "" {
		if network, err = pandemic.ReadNetwork(p.Cities.Name, inputs.Content[p.Cities], p.Flows.Name, inputs.Content[p.Flows]); err != nil {
			return nil, err
		}
	}
	scenarios, err := p.scenarios(network, inputs)
	if err != nil {
		return nil, err
	}
	for _, s := range scenarios {
		if slices.ContainsFunc(plan, func(b pandemic.Batch) bool { return b.Scenario.Name == s.Name }) {
			return nil, fmt.Errorf("two scenarios are named %s; remove one, or give it another name in its file", words.Quote(s.Name))
		}
		plan = append(plan, pandemic.Batch{Network: network, Scenario: s, Seed: inputs.Seed, Count: cmp.Or(p.Runs, PandemicRuns)})
	}
	return plan, nil
}

func (p *Pandemic) scenarios(network pandemic.Network, inputs Inputs) (scenarios []pandemic.Scenario, err error) {
	if len(p.Scenarios) == 0 {
		for _, preset := range p.presets(pandemic.Profiles(), pandemic.Vaccinations()) {
			s, err := preset.Scenario()
			if err != nil {
				return nil, err
			}
			scenarios = append(scenarios, s)
		}
	}
	for _, file := range p.Scenarios {
		for _, preset := range p.presets([]pandemic.Profile{""}, []pandemic.Vaccination{""}) {
			s, err := pandemic.ReadScenario(file.Name, inputs.Content[file], network, preset)
			if err != nil {
				return nil, err
			}
			if len(p.Profiles) > 1 {
				s.Name += "/" + string(preset.Profile)
			}
			if len(p.Vaccinations) > 1 {
				s.Name += "/" + string(preset.Vaccination)
			}
			scenarios = append(scenarios, s)
		}
	}
	return scenarios, nil
}

// presets crosses the profiles with the vaccinations. The arguments stand in for lists that are empty.
func (p *Pandemic) presets(profiles []pandemic.Profile, vaccinations []pandemic.Vaccination) (presets []pandemic.Preset) {
	if len(p.Profiles) > 0 {
		profiles = p.Profiles
	}
	if len(p.Vaccinations) > 0 {
		vaccinations = p.Vaccinations
	}
	for _, profile := range profiles {
		for _, vaccination := range vaccinations {
			presets = append(presets, pandemic.Preset{Profile: profile, Vaccination: vaccination})
		}
	}
	return presets
}
