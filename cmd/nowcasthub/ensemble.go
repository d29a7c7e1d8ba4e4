package main

import (
	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
)

type ensembleFlags struct {
	sourceFlags
	date    calendar.Date
	method  ensemble.Method
	members []string
	weights string
}

func ensembleCommand() *cobra.Command {
	f := &ensembleFlags{}
	command := &cobra.Command{
		Use:   "ensemble --source DIR --date DATE --method METHOD",
		Short: "Combine the models of one round",
		Long: "Combine the models of one round, and print the result as a submission. The members of a stratum are the on-time\n" +
			"models that give every horizon and level without crossing, and are not below the count already reported.\n" +
			"In a hubverse hub they are the designated models. Standard error says who was left out, and why.",
		Example: "  nowcasthub ensemble --source my-hub --date 2022-02-15 --method median\n" +
			"  nowcasthub ensemble --source my-hub --date 2022-02-15 --method mean --members team-a,team-b",
		Args: noArguments,
		RunE: func(command *cobra.Command, _ []string) error { return f.run(command) },
	}
	flags := command.Flags()
	f.add(command)
	flags.Var(dateFlag(&f.date), "date", "the round's forecast date")
	flags.Var(parsed(&f.method, "METHOD", ensemble.ParseMethod), "method", "mean, median, weighted-mean, weighted-median, linear-pool or trained")
	flags.StringSliceVar(&f.members, "members", nil, "combine these `MODELS`, in place of the membership rule and its minimum")
	flags.StringVar(&f.weights, "weights", "", "a `FILE` with the columns model and weight; a model without a row has 1")
	require(command, "source", "date", "method")
	return command
}

func (f *ensembleFlags) run(command *cobra.Command) error {
	if f.weights != "" && (f.method == ensemble.Mean || f.method == ensemble.Median || f.method == ensemble.Trained) {
		return usagef("%s takes no --weights; use weighted-mean, weighted-median or linear-pool", f.method)
	}
	source, err := f.open(command, offline.Open)
	if err != nil {
		return err
	}
	defer source.Close()
	if f.weights != "" {
		content, err := readFlagFile("weights", f.weights)
		if err != nil {
			return err
		}
		if err := source.ReadWeights(f.weights, source.Hub.Settings.Tables.Apply(f.weights, content)); err != nil {
			return err
		}
	}
	file, err := source.Ensemble(command.Context(), f.date, f.method, f.members)
	if printNotes(command, source.Notes); err != nil {
		return err
	}
	return printResult(command, file)
}
