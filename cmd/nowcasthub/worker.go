package main

import (
	"log/slog"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/jobs"
	"github.com/nowcasthub/nowcasthub/internal/queue/natsqueue"
)

func workerCommand() *cobra.Command {
	var server queueFlags
	var verbose bool
	slots := runtime.GOMAXPROCS(0)
	command := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Run fits and pandemic runs for other processes",
		Long: "Take jobs from a NATS server until interrupted: the fits and pandemic runs of serve, nowcast and pandemic with --nats.\n" +
			"A worker needs no files, and runs only the jobs of its own version. Credentials come from NOWCASTHUB_NATS_USER and\n" +
			"NOWCASTHUB_NATS_PASSWORD, NOWCASTHUB_NATS_TOKEN, or the file that NOWCASTHUB_NATS_CREDS names.",
		Example: "  nowcasthub worker --nats nats://127.0.0.1:4222",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			level := slog.LevelInfo
			if verbose {
				level = slog.LevelDebug
			}
			log := slog.New(slog.NewTextHandler(command.ErrOrStderr(), &slog.HandlerOptions{Level: level}))
			return explainNATS(natsqueue.Work(command.Context(), server.options(server.url, log, true), slots, jobs.Handlers()))
		},
	}
	command.Flags().StringVar(&server.url, "nats", "", "the `URL` of the NATS server")
	command.Flags().Var(rangeFlag(&slots, 1, 1024), "jobs", "how many jobs to run at a time (default: one for each core)")
	command.Flags().BoolVar(&verbose, "verbose", false, "log every job")
	require(command, "nats")
	return command
}
