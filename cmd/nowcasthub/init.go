package main

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/scaffold"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init DIR",
		Short:   "Make the git repository of a new hub",
		Long:    "Make the git repository of a new hub, with commented settings and instructions for teams.",
		Example: "  nowcasthub init my-hub",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			dir := args[0]
			if err := scaffold.Create(dir, time.Now()); err != nil {
				return err
			}
			_, err := fmt.Fprintf(command.OutOrStdout(), "Made a new hub in %s. Next:\n  1. Add your counts, as %s describes, and commit them.\n"+
				"  2. Run: nowcasthub serve --source %s\n", dir, filepath.Join(dir, "data-truth", "README.md"), dir)
			return err
		},
	}
}
