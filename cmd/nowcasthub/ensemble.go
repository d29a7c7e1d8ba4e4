package main

import (
	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

func ensembleCommand() *cobra.Command {
	var (
		flags   sourceFlags
		date    calendar.Date
		method  ensemble.Method
		members []string
		weights string
	)
	command := &cobra.Command{
		Use:   "ensemble --source DIR --date DATE --method METHOD",
		Short: "Combine the models of one round",
		Long: "Combine the models of one round, and print the result as a submission. The members of a stratum are the on-time\n" +
			"models that give every horizon and level without crossing, and are not below the count already reported.\n" +
			"In a hubverse hub they are the designated models.\n" +
			"Standard error says who was left out, and why.",
		Example: "  nowcasthub ensemble --source my-hub --date 2022-02-15 --method median\n" +
			"  nowcasthub ensemble --source my-hub --date 2022-02-15 --method mean --members team-a,team-b",
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			source, err := flags.open(command, offline.Open)
			if err != nil {
				return err
			}
			defer source.Close()
			if weights != "" {
				if method == ensemble.Mean || method == ensemble.Median || method == ensemble.Trained {
					return usagef("%s takes no --weights; use weighted-mean, weighted-median or linear-pool", method)
				}
				content, err := readFlagFile("weights", weights)
				if err != nil {
					return err
				}
				if err := source.ReadWeights(weights, source.Hub.Settings.Tables.Apply(weights, content)); err != nil {
					return err
				}
			}
			table, err := source.Ensemble(command.Context(), date, method, members)
			if printNotes(command, source.Notes); err != nil {
				return err
			}
			file, err := source.Hub.Spec.Marshal(table)
			if err != nil {
				return err
			}
			if err := round.CheckOwn(source.Hub, submissions.Name{Model: config.EnsembleID(method), Round: date}, file); err != nil {
				command.PrintErrln("as it is,", err)
			}
			_, err = command.OutOrStdout().Write(file)
			return err
		},
	}
	flags.add(command)
	command.Flags().Var(dateFlag(&date), "date", "the round's forecast date")
	command.Flags().Var(parsed(&method, "METHOD", ensemble.ParseMethod), "method", "mean, median, weighted-mean, weighted-median, linear-pool or trained")
	command.Flags().StringSliceVar(&members, "members", nil, "combine these `MODELS`, in place of the membership rule and its minimum")
	command.Flags().StringVar(&weights, "weights", "", "a `FILE` with the columns model and weight; a model without a row has 1")
	require(command, "source", "date", "method")
	return command
}
