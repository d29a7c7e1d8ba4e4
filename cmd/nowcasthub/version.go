package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
)

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version, and what it was built from",
		Long:    "Print the version, its commit, the compiler and the platform, and the line that a worker must share to take this build's jobs.",
		Example: "  nowcasthub version",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			text := "nowcasthub " + buildinfo.Version() + "\n"
			if hash, time := buildinfo.Commit(); hash != "" {
				text += fmt.Sprintf("commit   %s of %s\n", hash, time)
			}
			_, err := fmt.Fprintf(command.OutOrStdout(), "%sbuilt    with %s for %s/%s\nworkers  %s\n",
				text, runtime.Version(), runtime.GOOS, runtime.GOARCH, buildinfo.Identity())
			return err
		},
	}
}
