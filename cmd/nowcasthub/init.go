package main

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/scaffold"
)

func initCommand() *cobra.Command {
	layout := definition.GermanLayout
	command := &cobra.Command{
		Use:     "init DIR",
		Short:   "Make the git repository of a new hub",
		Long:    "Make the git repository of a new hub, with commented settings and instructions for teams.\nIn the hubverse layout it has a GitHub workflow that validates pull requests.",
		Example: "  nowcasthub init my-hub\n  nowcasthub init --layout hubverse my-hub",
		Args:    oneArgument("DIR"),
		RunE: func(command *cobra.Command, args []string) error {
			dir := args[0]
			if err := scaffold.Create(dir, layout, time.Now()); err != nil {
				return err
			}
			first := "Add your counts, as " + filepath.Join(dir, "data-truth", "README.md") + " describes, and commit them."
			if layout == definition.HubverseLayout {
				first = "Name your locations and add your counts, as " + filepath.Join(dir, "README.md") + " describes, and commit."
			}
			_, err := fmt.Fprintf(command.OutOrStdout(), "Made a new hub in %s. Next:\n  1. %s\n  2. Run: nowcasthub serve --source %s\n", dir, first, dir)
			return err
		},
	}
	command.Flags().Var(parsed(&layout, "LAYOUT", definition.ParseLayout), "layout", "german (the default) or hubverse")
	return command
}
