package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

type scoreFlags struct {
	sourceFlags
	offline.ScoreQuery
	exclude, format string
}

func scoreCommand() *cobra.Command {
	f := &scoreFlags{}
	command := &cobra.Command{
		Use:   "score --source DIR [BACKTEST_DIR...]",
		Short: "Score the submissions against the truth",
		Long: "Score the submissions against the truth, and print the means by group. Lower WIS is better.\n" +
			"The columns for --by and --where are model, the hub's stratum columns, forecast_date, target_end_date, horizon,\n" +
			"output_type, weekday (of the forecast date) and group (total, or the columns in which a stratum differs from the total).\n" +
			"With model among --by, relative_skill compares each pair of models on the forecasts that both made.\n" +
			"The files in a BACKTEST_DIR, such as one that nowcast --out wrote or a hub's record, are scored beside the teams'.",
		Example: "  nowcasthub score --source my-hub --truth maturity:40 --by group,model --baseline frozen\n" +
			"  nowcasthub score --source my-hub --truth maturity:40 --by group,model backtest\n" +
			"  nowcasthub score --source my-hub --where location=DE --where age_group!=00+ --by model,horizon --format csv",
		RunE: func(command *cobra.Command, backtests []string) error {
			f.Backtests = backtests
			return f.run(command)
		},
	}
	flags := command.Flags()
	f.add(command)
	flags.Var(dateFlag(&f.From), "from", "the first forecast date")
	flags.Var(dateFlag(&f.To), "to", "the last forecast date")
	flags.Var(parsed(&f.Rule, "RULE", truth.ParseRule), "truth",
		"latest, as-of:DATE, maturity:N or oracle (default: the first of the hub's truth_rules, or its oracle output, or latest)")
	flags.StringSliceVar(&f.By, "by", []string{offline.ModelColumn}, "the `COLUMNS` to group by; a hub with several targets adds those to the default")
	flags.Var(whereFlag(&f.Where), "where", "score only these forecasts; also COLUMN!=A; repeatable")
	flags.Var(choiceFlag(&f.Scale, string(scoring.Natural), string(scoring.Log), string(round.PerPopulation)), "scale", "score the counts, ln(count + 1), or the counts per 100,000 people")
	flags.StringVar(&f.exclude, "exclude", "", "a `FILE` of forecasts to leave out for every model")
	flags.BoolVar(&f.Retrospective, "retrospective", false, "fill a model's gaps from its late and retrospective files")
	flags.StringVar(&f.Baseline, "baseline", "", "scale relative skill to this `MODEL`; a built-in one, such as frozen, is computed and scored too")
	flags.Var(choiceFlag(&f.format, "table", "csv", "json"), "format", "how to print the scores")
	require(command, "source")
	return command
}

func (f *scoreFlags) run(command *cobra.Command) error {
	if f.From != 0 && f.To != 0 && f.To < f.From {
		return usagef("--to %s is before --from %s; swap them", f.To, f.From)
	}
	source, err := f.open(command, offline.Open)
	if err != nil {
		return err
	}
	defer source.Close()
	if !command.Flags().Changed("truth") {
		f.Rule = source.Hub.DefaultRule()
	}
	if !command.Flags().Changed("by") {
		f.By = append(source.Hub.TargetColumns(), f.By...) // a mean over several targets has no unit
	}
	f.Baseline, f.Brief = cmp.Or(f.Baseline, source.OwnBaseline()), f.format == "table"
	if f.exclude != "" {
		content, err := readFlagFile("exclude", f.exclude)
		if err != nil {
			return err
		}
		if f.Exclusions, err = definition.ReadExclusions(f.exclude, source.Hub.Settings.Tables.Apply(f.exclude, content), source.Hub.Spec); err != nil {
			return err
		}
	}
	groups, err := source.Score(command.Context(), f.ScoreQuery)
	if printNotes(command, source.Notes); err != nil {
		return err
	}
	return printResult(command, newScoreSheet(f.ScoreQuery, groups).format(f.format))
}
