package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

type pandemicFlags struct {
	queue                     queueFlags
	study                     analysis.Pandemic
	scenarios                 []string
	compare                   bool
	seed                      uint64
	format, incidence, weekly string
}

func pandemicCommand() *cobra.Command {
	var f pandemicFlags
	command := &cobra.Command{
		Use:   "pandemic [--cities FILE --flows FILE] [--profile NAME] [--vaccination NAME] [--scenario FILE]",
		Short: "Simulate a pandemic in a network of cities",
		Long: "Simulate the spread of an infection through cities that are linked by travel, many times over, and print attack rates,\n" +
			"deaths, and the dates of arrival and peak. Several profiles, vaccinations or scenario files are shown side by side.\n" +
			"Without --cities and --flows, the network is a built-in stand-in, whose travel comes from a gravity model.",
		Example: "  nowcasthub pandemic --profile severe --vaccination all_30\n" +
			"  nowcasthub pandemic --compare --runs 100\n" +
			"  nowcasthub pandemic --cities cities.csv --flows flows.csv --scenario winter.yaml --weekly quantiles.csv",
		Args: noArguments,
		RunE: func(command *cobra.Command, _ []string) error { return f.run(command) },
	}
	flags := command.Flags()
	flags.StringVar(&f.study.Cities.Name, "cities", "", "a `FILE` with the columns city, population, zone (or latitude) and developed")
	flags.StringVar(&f.study.Flows.Name, "flows", "", "a `FILE` with the columns from, to and passengers_per_day")
	flags.Var(presetFlag(&f.study.Profiles), "profile", "moderate (the default) or severe; several are compared")
	flags.Var(presetFlag(&f.study.Vaccinations), "vaccination", "none (the default), developed_14, all_30 or all_50; several are compared")
	flags.StringArrayVar(&f.scenarios, "scenario", nil, "a YAML `FILE` that sets origin, start, r0, campaigns and more; repeatable")
	flags.BoolVar(&f.compare, "compare", false, "run every profile and every vaccination, unless a flag names some")
	flags.Var(rangeFlag(&f.study.Runs, 1, 100000), "runs", fmt.Sprintf("the number of runs of each scenario (default %d)", analysis.PandemicRuns))
	seedFlag(command, &f.seed)
	flags.Var(choiceFlag(&f.format, "table", "csv", "json"), "format", "how to print the result")
	flags.StringVar(&f.incidence, "incidence", "", "also write the daily incidence by zone, with its bands, to this `FILE`")
	flags.StringVar(&f.weekly, "weekly", "", "also write the weekly infections by city, as hub quantiles, to this `FILE`")
	f.queue.add(command)
	return command
}

func presetFlag[T checkedName](target *[]T) *parsedFlag {
	return parsed(target, "NAME,...", func(text string) ([]T, error) {
		names := *target
		for field := range strings.SplitSeq(text, ",") {
			name := T(strings.TrimSpace(field))
			if err := name.Check(); err != nil {
				return nil, err
			}
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		return names, nil
	})
}

func (f *pandemicFlags) run(command *cobra.Command) error {
	plan, err := f.plan(command)
	if err != nil {
		return err
	}
	if f.weekly != "" && len(plan) > 1 {
		return usagef("--weekly writes one scenario, but there are %d; run them one by one", len(plan))
	}
	runner, stop, err := f.queue.runner(command)
	if err != nil {
		return err
	}
	defer stop()
	comparison := analysis.PandemicComparison{Seed: f.seed}
	var results *pandemic.Results
	for _, batch := range plan {
		if results, err = runner.Simulate(command.Context(), batch, progress.On(command.ErrOrStderr())); err != nil {
			return err
		}
		comparison.Scenarios = append(comparison.Scenarios, results.Summary())
	}
	printNotes(command, comparison.Notes())
	// The result is printed first, so that a file that cannot be written does not cost it.
	err = f.print(command, comparison)
	if f.incidence != "" {
		err = errors.Join(err, atomicfile.Write(f.incidence, comparison.Incidence()))
	}
	if f.weekly != "" {
		content, failure := analysis.PandemicWeekly(results)
		if failure == nil {
			failure = atomicfile.Write(f.weekly, content)
		}
		err = errors.Join(err, failure)
	}
	return err
}

func (f *pandemicFlags) plan(command *cobra.Command) (plan []pandemic.Batch, err error) {
	study, inputs := f.study, analysis.Inputs{Seed: f.seed}
	if study.Check() != nil {
		return nil, usagef("give both --cities and --flows, or neither for the built-in network")
	}
	study.Profiles = presetsToRun(f, study.Profiles, pandemic.Profiles())
	study.Vaccinations = presetsToRun(f, study.Vaccinations, pandemic.Vaccinations())
	if inputs.Content, err = readTables(command, study.Cities, study.Flows); err != nil {
		return nil, err
	}
	for _, name := range f.scenarios {
		path := yamlfile.Path{Name: name}
		if inputs.Content[path], err = readFlagFile("scenario", name); err != nil {
			return nil, err
		}
		study.Scenarios = append(study.Scenarios, path)
	}
	return study.Plan(inputs)
}

// presetsToRun returns those that a flag named. Otherwise it is all of them with --compare, a scenario file's own, or the first.
func presetsToRun[T checkedName](f *pandemicFlags, named, all []T) []T {
	switch {
	case len(named) > 0:
		return named
	case f.compare:
		return all
	case len(f.scenarios) > 0:
		return nil
	}
	return all[:1]
}

func (f *pandemicFlags) print(command *cobra.Command, comparison analysis.PandemicComparison) error {
	switch {
	case f.format == "table":
		return printResult(command, aligned(func(w io.Writer) { writePandemic(w, comparison.Scenarios) }))
	case f.format == "csv":
		return printResult(command, comparison.Outcomes())
	case len(comparison.Scenarios) > 1:
		return printJSON(command, comparison)
	}
	return printJSON(command, struct {
		Seed uint64 `json:"seed"`
		pandemic.Summary
	}{comparison.Seed, comparison.Scenarios[0]})
}
