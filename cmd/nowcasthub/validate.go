package main

import (
	"errors"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func validateCommand() *cobra.Command {
	var flags sourceFlags
	var now, format string
	command := &cobra.Command{
		Use:   "validate --source DIR [FILE...]",
		Short: "Check submissions before they are pushed",
		Long: "Check submissions and metadata against a hub's tasks and data; without FILE, all of the hub's.\n" +
			"FILE is a path as typed, or relative to the source. It need not be committed, or even inside the hub.\n" +
			"The exit status is 1 if any file has an error. Warnings do not keep a file out.",
		Example: "  nowcasthub validate --source . data-processed/team-model/2022-02-01-team-model.csv\n" +
			"  nowcasthub validate --source . --now 2022-02-01T15:00 --format github 2022-02-01-team-model.csv",
		RunE: func(command *cobra.Command, files []string) error {
			reports, err := validate(command, flags, now, files)
			if err != nil {
				return err
			}
			if err := printFindings(command, format, reports); err != nil {
				return err
			}
			if slices.ContainsFunc(reports, func(r offline.FileReport) bool { return !r.Valid }) {
				return errReported
			}
			return nil
		},
	}
	flags.add(command)
	command.Flags().StringVar(&now, "now", "", "also check the deadline, as if the files arrived at this `TIME` (in the hub's zone, unless it has an offset)")
	command.Flags().Var(choiceFlag(&format, "text", "json", "github"), "format", "how to print the findings")
	require(command, "source")
	return command
}

func validate(command *cobra.Command, flags sourceFlags, now string, files []string) ([]offline.FileReport, error) {
	source, err := flags.open(command, offline.OpenRules)
	if fault, is := errors.AsType[*hubverse.ConfigError](err); is {
		finding := submissions.Finding{Check: "valid_config", Severity: submissions.Error, Line: fault.Fault.Line, Message: fault.Fault.Message}
		return []offline.FileReport{{Path: fault.Fault.File, Findings: submissions.Findings{finding}}}, nil
	}
	if errors.Is(err, definition.ErrEmpty) && len(files) == 0 {
		command.PrintErrln(err)
		return []offline.FileReport{}, nil
	}
	if err != nil {
		return nil, err
	}
	defer source.Close()
	var arrival time.Time
	if now != "" {
		if arrival, err = source.Hub.Settings.ParseTime(now); err != nil {
			return nil, usagef("--now: %w", err)
		}
	}
	reports, err := source.Validate(command.Context(), files, arrival)
	printNotes(command, source.Notes)
	return reports, err
}
