package main

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

func runCommand() *cobra.Command {
	var flags daemonFlags
	var date calendar.Date
	command := &cobra.Command{
		Use:   "run",
		Short: "Run one cycle, then exit",
		Long: "Run one cycle: fetch the source, validate what changed, run the built-in models, build the ensembles, score,\n" +
			"and write the record. An invalid submission is reported, and does not fail the cycle.",
		Example: "  nowcasthub run --source my-hub --state state\n  nowcasthub run --source my-hub --state state --date 2022-02-15",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			options, err := flags.options(command)
			if err != nil {
				return err
			}
			daemon, err := hub.Open(command.Context(), options)
			if err != nil {
				return err
			}
			defer daemon.Close()
			summary, err := daemon.Cycle(command.Context(), date)
			if errors.Is(err, definition.ErrEmpty) {
				command.PrintErrln(err)
				return nil
			}
			if err != nil {
				return err
			}
			logTrouble(options.Log, summary)
			_, err = fmt.Fprintf(command.OutOrStdout(), "The current round is %s. Took in %s and updated %s. The state is in %s\n",
				summary.Current, words.Count(summary.Arrivals, "change"), words.Count(summary.Rounds, "round"), daemon.State())
			return err
		},
	}
	flags.add(command)
	command.Flags().Var(dateFlag(&date), "date", "take this as the current round, for which built-in models run")
	return command
}

// daemonFlags are those of the commands that own a state folder.
type daemonFlags struct{ config, source, state string }

func (f *daemonFlags) add(command *cobra.Command) {
	command.Flags().StringVar(&f.config, "config", "", "the config `FILE`; flags override it")
	command.Flags().StringVar(&f.source, "source", "", "the hub's git `URL|DIR`: a repository or a plain folder (default: a simulated demo)")
	command.Flags().StringVar(&f.state, "state", "", "the `DIR` for the database, the record and the mirror (default: under ./nowcasthub-state)")
}

func (f *daemonFlags) options(command *cobra.Command) (hub.Options, error) {
	settings, err := loadConfig(f.config)
	settings.Source, settings.State = cmp.Or(f.source, settings.Source), cmp.Or(f.state, settings.State)
	stderr := command.ErrOrStderr()
	log := slog.New(slog.NewTextHandler(stderr, &slog.HandlerOptions{ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
		if a.Key == slog.TimeKey {
			a.Value = slog.StringValue(a.Value.Time().Format(time.RFC3339))
		}
		return a
	}}))
	return hub.Options{Config: settings, Log: log, Progress: progress.On(stderr)}, err
}

func logTrouble(log *slog.Logger, summary hub.Summary) {
	for _, problem := range summary.Problems {
		log.Warn(problem)
	}
	for _, alert := range summary.Alerts {
		log.Warn("data alert", "kind", alert.Kind, "stratum", alert.Stratum, "detail", alert.Message)
	}
	for _, verdict := range summary.Rejected {
		log.Warn("invalid file", "reason", verdict.Reason().In(verdict.Path))
	}
	for _, output := range summary.Failed {
		log.Warn("a built-in model failed", "model", output.Model, "round", output.Round, "reason", output.Failure)
	}
}
