package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/sitefolder"
	"github.com/nowcasthub/nowcasthub/internal/web"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

func exportCommand() *cobra.Command {
	var flags daemonFlags
	var out string
	command := &cobra.Command{
		Use:   "export --out DIR",
		Short: "Run one cycle, and write the website as static files",
		Long: "Run one cycle, and write the website as files that any file server can serve, under any path.\n" +
			"The folder must be new, empty, or an earlier export, whose files are then replaced.",
		Example: "  nowcasthub export --out site\n  nowcasthub export --source my-hub --state state --out /var/www/nowcast",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			if out == "" {
				return usagef("name the folder to write with --out")
			}
			options, err := flags.options(command)
			if err != nil {
				return err
			}
			options.Publish = true
			return export(command, options, out)
		},
	}
	flags.add(command)
	command.Flags().StringVar(&out, "out", "", "the `DIR` to write")
	return command
}

func export(command *cobra.Command, options hub.Options, out string) error {
	folder, err := sitefolder.Open(out)
	if err != nil {
		return err
	}
	daemon, err := hub.Open(command.Context(), options)
	if err != nil {
		return err
	}
	defer daemon.Close()
	summary, err := daemon.Cycle(command.Context(), 0)
	if err != nil {
		return err
	}
	logTrouble(options.Log, summary)
	files, err := folder.Fill(func(write func(string, []byte) error) error {
		return web.Export(command.Context(), daemon, options.Log, write)
	})
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(command.OutOrStdout(), "Wrote %s to %s\n", words.Count(files, "file"), out)
	return err
}
