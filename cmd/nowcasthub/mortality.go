package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/models/mortality"
)

type mortalityFlags struct {
	analysis.Mortality
	periods        []mortality.Period
	lifeExpectancy bool
	format         string
}

func mortalityCommand() *cobra.Command {
	f := &mortalityFlags{}
	command := &cobra.Command{
		Use:   "mortality FILE --model NAME",
		Short: "Forecast death rates by age, and life expectancy",
		Long: "Forecast death rates by age, and life expectancy. FILE has the columns year, age (or age_start and age_end), and rate\n" +
			"or deaths with exposure or population; region and sex are optional. Text files of the Human Mortality Database work too.\n" +
			"The models are siler (geo-temporal, for all regions together), lee-carter, ensemble (the mean of those two), and the\n" +
			"curves gompertz and classic-siler. The years of the data after --fit-to are held out, and the forecast is scored on them.",
		Example: "  nowcasthub mortality rates.csv --model ensemble --adjacency neighbours.csv --fit-to 2005\n" +
			"  nowcasthub mortality rates.csv --model siler --adjacency neighbours.csv --forecast-to 2030 --format csv\n" +
			"  nowcasthub mortality Deaths_1x1.txt --exposure Exposures_1x1.txt --model lee-carter --fit-from 1970 --ages 0-99",
		Args: oneArgument("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			f.File.Name = args[0]
			return f.run(command)
		},
	}
	flags := command.Flags()
	year := func(target *int) *parsedFlag {
		flag := rangeFlag(target, 1, 3099)
		flag.kind = "YEAR"
		return flag
	}
	flags.Var(parsed(&f.Model, "NAME", mortality.ParseModel), "model", "siler, lee-carter, ensemble, gompertz or classic-siler")
	flags.StringVar(&f.Adjacency.Name, "adjacency", "", "a `FILE` of neighbours for siler, with the columns region_a and region_b")
	flags.StringVar(&f.Exposure.Name, "exposure", "", "a `FILE` with the exposure or population, if the first has only deaths")
	flags.Var(year(&f.FitFrom), "fit-from", "the first year of the fit (default: the data's first)")
	flags.Var(year(&f.FitTo), "fit-to", "the last year of the fit (default: the data's last)")
	flags.Var(year(&f.ForecastTo), "forecast-to", "the last year of the forecast (default: the last that is held out, or 15 years on)")
	flags.StringSliceVar(&f.Regions, "region", nil, "fit only these `REGIONS`")
	flags.StringSliceVar(&f.Sexes, "sex", nil, "fit only these `SEXES`")
	flags.StringVar(&f.Ages, "ages", "", "fit only the groups that start in this `RANGE`, such as 0-99 or 50+")
	flags.Var(parsed(&f.periods, "YEARS", func(text string) ([]mortality.Period, error) {
		period, err := mortality.ParsePeriod(text)
		return append(f.periods, period), err
	}), "evaluate", "score these held-out years, such as 2009-2011; repeatable (default: all, 4 to 6 and 8 to 10 years ahead)")
	flags.BoolVar(&f.lifeExpectancy, "life-expectancy", false, "let the CSV have life expectancy in years, in place of death rates")
	flags.Var(choiceFlag(&f.format, "table", "csv", "json"), "format", "a summary, the forecasts, or everything")
	require(command, "model")
	return command
}

func (f *mortalityFlags) check() error {
	switch {
	case f.ForecastTo != 0 && f.ForecastTo <= f.FitTo:
		return usagef("--forecast-to %d is not after --fit-to %d; give a later year", f.ForecastTo, f.FitTo)
	case f.FitTo != 0 && f.FitTo < f.FitFrom:
		return usagef("--fit-to %d is before --fit-from %d; swap them", f.FitTo, f.FitFrom)
	}
	if err := f.Check(); err != nil {
		return usageError{err}
	}
	return nil
}

func (f *mortalityFlags) run(command *cobra.Command) error {
	if err := f.check(); err != nil {
		return err
	}
	content, err := readTables(command, f.File, f.Exposure, f.Adjacency)
	if err != nil {
		return err
	}
	data, options, err := f.Read(content)
	if err != nil {
		return err
	}
	result, err := mortality.Fit(command.Context(), data, options)
	if err != nil {
		return fmt.Errorf("%s: %w", f.File.Name, err)
	}
	printNotes(command, result.Notes)
	return f.print(command, data, result)
}

func (f *mortalityFlags) print(command *cobra.Command, data *mortality.Data, result *mortality.Result) error {
	switch {
	case f.format == "csv" && f.lifeExpectancy:
		return printResult(command, mortality.MarshalCSV(result.LifeExpectancy))
	case f.format == "csv":
		return printResult(command, mortality.MarshalCSV(result.Rates))
	}
	heldOut := result.HeldOut(data)
	for _, period := range f.periods {
		if !slices.ContainsFunc(heldOut, func(all mortality.Period) bool { return all.From <= period.From && period.To <= all.To }) {
			return fmt.Errorf("--evaluate %s: those years must be in the data, after --fit-to (%d) and within the forecast", period, result.Fitted.To)
		}
	}
	evaluation, err := analysis.EvaluateMortality(data, result, f.periods)
	if err != nil {
		return err
	}
	sheet := mortalitySheet{data, result, evaluation}
	if f.format == "json" {
		return printJSON(command, sheet.everything())
	}
	return printResult(command, aligned(sheet.write))
}
