package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub"
)

func restoreCommand() *cobra.Command {
	var flags stateFlags
	var replace bool
	command := &cobra.Command{
		Use:   "restore FILE",
		Short: "Make a backup the state of a hub",
		Long: "Check a file that backup wrote, and make it the state. A hub that is running takes it over between two cycles.\n" +
			"A state that is replaced is kept in the state folder, as replaced-TIME.",
		Example: "  nowcasthub restore --state new-state hub.tar.gz\n  nowcasthub restore --state /var/lib/nowcasthub --replace hub.tar.gz",
		Args:    oneArgument("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			state, err := flags.folder()
			if err != nil {
				return err
			}
			status, err := hub.Restore(command.Context(), args[0], state, replace)
			if err != nil {
				return err
			}
			what := "a hub that had not run yet"
			if !status.Fetch.Finished.IsZero() {
				what = "the cycle of " + status.Fetch.Finished.UTC().Format(time.DateTime) + " UTC"
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "Restored %s to %s\n", what, state)
			return err
		},
	}
	flags.add(command)
	command.Flags().BoolVar(&replace, "replace", false, "restore even though the folder holds a hub")
	return command
}
