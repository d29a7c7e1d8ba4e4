package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/hub/scaffold"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

func convertCommand() *cobra.Command {
	var flags sourceFlags
	var layout definition.Layout
	var out string
	command := &cobra.Command{
		Use:   "convert --source DIR --out DIR",
		Short: "Write a hub in the other layout",
		Long: "Write a hub in the German layout as a hubverse hub, or the other way round, with the same scores.\n" +
			"The source stays as it is. Standard error says what the new layout cannot hold.",
		Example: "  nowcasthub convert --source my-hub --out my-hubverse-hub",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := scaffold.CheckEmpty(out); err != nil {
				return err
			}
			source, err := flags.open(command, offline.Open)
			if err != nil {
				return err
			}
			defer source.Close()
			if command.Flags().Changed("layout") && layout == source.Hub.Layout() {
				return fmt.Errorf("the source is in the %s layout already; leave out --layout to get the other", layout)
			}
			written, err := source.Convert(command.Context(), out, time.Now())
			if printNotes(command, source.Notes); err != nil {
				return err
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "Wrote a hub with %s to %s.\n", words.Count(written, "submission"), out)
			return err
		},
	}
	flags.add(command)
	command.Flags().StringVar(&out, "out", "", "the `DIR` of the new hub, which must be empty or not exist")
	command.Flags().Var(parsed(&layout, "LAYOUT", definition.ParseLayout), "layout", "german or hubverse (default: the one that the source is not in)")
	require(command, "source", "out")
	return command
}
