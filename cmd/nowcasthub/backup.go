package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

func backupCommand() *cobra.Command {
	var flags stateFlags
	command := &cobra.Command{
		Use:   "backup FILE",
		Short: "Write a hub's state to one file",
		Long: "Write the last whole cycle to a gzipped tar file: arrival times, every version of every submission, and the record.\n" +
			"The hub may be running. The config and its secrets are not included.",
		Example: "  nowcasthub backup --state /var/lib/nowcasthub hub.tar.gz",
		Args:    oneArgument("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			state, err := flags.folder()
			if err != nil {
				return err
			}
			lost, err := hub.Backup(command.Context(), state, args[0])
			if err != nil {
				return err
			}
			if len(lost) > 0 {
				return fmt.Errorf("%s was written without %s that the state has lost (%s); `nowcasthub run --verify`, or a restart of serve, mends what it can",
					args[0], words.Count(len(lost), "file"), words.List(lost, 2))
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "Wrote the state in %s to %s\n", state, args[0])
			return err
		},
	}
	flags.add(command)
	return command
}
