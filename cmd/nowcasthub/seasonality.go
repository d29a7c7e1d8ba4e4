package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/web/analyses"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/models/seasonality"
)

type seasonalityFlags struct {
	columns     seasonality.Columns
	options     seasonality.Options
	where       []offline.Condition
	weekDate    seasonality.WeekDate
	settings    []driverSetting
	format, out string
}

func seasonalityCommand() *cobra.Command {
	f := &seasonalityFlags{}
	command := &cobra.Command{
		Use:   "seasonality FILE --count COL [--driver COL]",
		Short: "Measure the yearly pattern of counts, and how much of it drivers explain",
		Long: "Measure the yearly pattern of a daily or weekly series of counts: its peak, its trough, their ratio, and the share\n" +
			"of the counts that is due to the season. With a driver, such as temperature, do so before and after adjusting for it.\n" +
			"FILE has a row for each day or week, over at least two years, and may have gaps.\n" +
			"--knots, --lag, --lag-knots and --fill set every driver, or one if written as COL=VALUE, and are repeatable.",
		Example: "  nowcasthub seasonality city.csv --count deaths --driver tmean\n" +
			"  nowcasthub seasonality city.csv --count deaths --driver tmean,ozone --lag ozone=3 --knots ozone=none --out results\n" +
			"  nowcasthub seasonality weeks.csv --count cases --date week_ending --week-date last --basis fourier --df 6 --format json",
		Args: oneArgument("FILE"),
		RunE: func(command *cobra.Command, args []string) error { return f.run(command, args[0]) },
	}
	flags := command.Flags()
	flags.StringVar(&f.columns.Count, "count", "", "the `COL` of the counts")
	flags.StringSliceVar(&f.columns.Drivers, "driver", nil, "the `COL` of a driver to adjust for; repeatable")
	flags.StringVar(&f.columns.Date, "date", "", "the `COL` of the dates (default: date, or the only column of dates)")
	flags.Var(whereFlag(&f.where), "where", "read only these rows; also COLUMN!=A; repeatable")
	flags.Var(choiceFlag(&f.weekDate, words.Names(seasonality.WeekDates())...), "week-date", "the day of its week by which a weekly count is dated")
	flags.Var(choiceFlag(&f.options.Basis.Kind, words.Names(seasonality.Kinds())...), "basis", "the family of the seasonal curve")
	flags.Var(rangeFlag(&f.options.Basis.DF, 2, seasonality.MostDF), "df", "the degrees of freedom of a spline or of Fourier terms (default 4)")
	flags.Var(driverFlag(f, "PERCENTILES", parseKnots, func(c *seasonality.CrossBasis, knots []float64) { c.Knots = knots }),
		"knots", "a driver's knots, or none for a linear effect (default 25,50,75)")
	flags.Var(driverFlag(f, "N", parseWhole, func(c *seasonality.CrossBasis, n int) { c.Lag = &n }),
		"lag", "a driver's longest lag, in steps of the series (default: 21 days or 3 weeks)")
	flags.Var(driverFlag(f, "N", parseWhole, func(c *seasonality.CrossBasis, n int) { c.LagKnots = &n }),
		"lag-knots", "the number of inner knots of the lag (default 3)")
	flags.Var(driverFlag(f, "N", parseWhole, func(c *seasonality.CrossBasis, n int) { c.Fill = n }),
		"fill", "interpolate a driver over gaps of up to this many steps (default 0)")
	flags.IntSliceVar(&f.options.Sensitivity, "sensitivity", nil, "the `DFS` of the splines in the sensitivity table (default 3,4,5,6,8,10,12)")
	flags.Var(rangeFlag(&f.options.Draws, seasonality.LeastDraws, seasonality.MostDraws), "draws", "the Monte Carlo draws (default 5000)")
	seedFlag(command, &f.options.Seed)
	flags.Var(choiceFlag(&f.format, "table", "json"), "format", "how to print the result")
	flags.StringVar(&f.out, "out", "", "also write the result, the curves, the residuals and the charts to this `DIR`")
	require(command, "count")
	return command
}

func (f *seasonalityFlags) read(command *cobra.Command, path string) (series seasonality.Series, err error) {
	crossBases, err := f.crossBases()
	if err != nil {
		return series, err
	}
	content, err := readTable(command, path)
	if err != nil {
		return series, err
	}
	for _, condition := range f.where {
		f.columns.Where = append(f.columns.Where, seasonality.Filter(condition))
	}
	if series, err = seasonality.Read(path, content, f.columns); err != nil {
		return series, err
	}
	series.WeekDate = f.weekDate
	for i := range series.Drivers {
		series.Drivers[i].CrossBasis = crossBases[i]
	}
	return series, nil
}

func (f *seasonalityFlags) run(command *cobra.Command, path string) error {
	if err := f.options.Check(); err != nil {
		return usageError{err}
	}
	series, err := f.read(command, path)
	if err != nil {
		return err
	}
	var report analysis.SeasonalityReport
	if report.Result, err = seasonality.Analyse(command.Context(), series, f.options); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if f.out != "" {
		if err := f.write(report, series, path); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	if f.format == "json" {
		err = printJSON(command, report)
	} else {
		err = printResult(command, aligned(func(w io.Writer) { writeSeasonality(w, report) }))
	}
	for _, warning := range report.Warnings {
		command.PrintErrln("warning:", warning.Message)
	}
	return err
}

func (f *seasonalityFlags) write(report analysis.SeasonalityReport, series seasonality.Series, path string) error {
	files, err := report.Files(series)
	if err != nil {
		return err
	}
	for _, file := range append(files, analyses.SeasonalityCharts(report, series, "Data: "+filepath.Base(path)+".")...) {
		if err := atomicfile.Write(filepath.Join(f.out, file.Name), file.Content); err != nil {
			return err
		}
	}
	return nil
}
