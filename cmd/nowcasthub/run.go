package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/notify"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

func runCommand() *cobra.Command {
	var flags daemonFlags
	var date calendar.Date
	var verify bool
	command := &cobra.Command{
		Use:   "run",
		Short: "Run one cycle, then exit",
		Long: "Run one cycle: fetch the source, validate what changed, run the built-in models, build the ensembles, score,\n" +
			"and write the record. An invalid submission is reported, and does not fail the cycle.",
		Example: "  nowcasthub run --source my-hub --state state\n  nowcasthub run --source my-hub --state state --date 2022-02-15",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			options, err := flags.options(command)
			if err != nil {
				return err
			}
			if err := notify.CheckConfig(options.Config); err != nil {
				return err
			}
			daemon, err := hub.Open(command.Context(), options)
			if err != nil {
				return err
			}
			defer daemon.Close()
			if verify {
				daemon.Verify()
			}
			summary, err := daemon.Cycle(command.Context(), date)
			if err := notify.Send(command.Context(), options.Config.Notify, notify.About(summary, err), 3); err != nil {
				options.Log.Error("a notification cannot be sent", "error", err)
			}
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
			return cmp.Or(err, summary.RecordFailure)
		},
	}
	flags.add(command)
	command.Flags().Var(dateFlag(&date), "date", "take this as the current round, for which built-in models run")
	command.Flags().BoolVar(&verify, "verify", false, "also read all of the state, and mend what is damaged")
	return command
}
