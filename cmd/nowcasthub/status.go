package main

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

func statusCommand() *cobra.Command {
	var flags stateFlags
	format := "text"
	command := &cobra.Command{
		Use:   "status",
		Short: "Say how a hub is doing",
		Long: "Say how the hub in a state folder is doing, whether or not it is running.\n" +
			"The exit status is 1 if it is stale, has published nothing yet, or is behind with its record.",
		Example: "  nowcasthub status --state /var/lib/nowcasthub\n  nowcasthub status --config config.yaml --format json",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			state, err := flags.folder()
			if err != nil {
				return err
			}
			health, err := hub.HealthOf(state, time.Now())
			if err != nil {
				return err
			}
			if format == "json" {
				encoder := json.NewEncoder(command.OutOrStdout())
				encoder.SetIndent("", "  ")
				err = encoder.Encode(health)
			} else {
				err = printHealth(command.OutOrStdout(), health)
			}
			if err == nil && (health.Stale || health.LastGood.IsZero() || health.RecordFailures > 0) {
				return errReported
			}
			return err
		},
	}
	flags.add(command)
	command.Flags().Var(choiceFlag(&format, "text", "json"), "format", "how to print it")
	return command
}

func printHealth(out io.Writer, h hub.Health) error {
	verdict, process := "up to date", "not running"
	switch {
	case h.Stale:
		verdict = "stale"
	case h.LastGood.IsZero():
		verdict = "yet to publish a cycle"
	}
	if h.Running {
		process = "running"
	}
	fmt.Fprintf(out, "The hub is %s, and %s.\n", verdict, process)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(applies bool, name, format string, args ...any) {
		if applies {
			fmt.Fprintf(table, "%s\t%s\n", name, fmt.Sprintf(format, args...))
		}
	}
	at := func(t time.Time) string { return t.Local().Format("2006-01-02 15:04:05 MST") }
	row(h.Failures > 0, "Failure", "%s (%s in a row)", h.Failure, words.Count(h.Failures, "cycle"))
	row(h.Source != "", "Source", "%s", h.Source)
	row(h.Commit != "", "Commit", "%s", h.Commit)
	row(h.Current != 0, "Current round", "%s", h.Current)
	row(!h.LastGood.IsZero(), "Last good cycle", "%s (%s ago)", at(h.LastGood), time.Since(h.LastGood).Round(time.Second))
	row(!h.NextTry.IsZero(), "Next cycle", "%s", at(h.NextTry))
	row(!h.Pushed.IsZero(), "Record pushed", "%s", at(h.Pushed))
	row(h.RecordFailures > 0, "Record behind", "%s", h.RecordFailure)
	if h.Counts != nil {
		row(true, "Invalid files", "%d", h.InvalidFiles)
		row(true, "Failed fits", "%d", h.FailedFits)
	}
	for _, problem := range h.Problems {
		row(true, "Problem", "%s", problem)
	}
	for _, alert := range h.Alerts {
		row(true, "Data alert", "%s", alert.Message)
	}
	for _, repair := range h.Repairs {
		row(true, "Damage found", "%s: %s", at(repair.Time), repair.What)
	}
	return table.Flush()
}
