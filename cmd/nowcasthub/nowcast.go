package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

type nowcastFlags struct {
	sourceFlags
	queue                       queueFlags
	truth, model, out, holidays string
	draws, fits, outlook        string
	threshold                   float64
	ahead                       int
	date, to                    calendar.Date
	window, horizons, maturity  int
	where                       []offline.Condition
	settings                    builtin.Settings
	seed                        uint64
}

func nowcastCommand() *cobra.Command {
	f := &nowcastFlags{settings: builtin.Settings{}}
	command := &cobra.Command{
		Use:   "nowcast (--truth FILE | --source DIR) --model NAME --date DATE",
		Short: "Run a model on the counts as they were known on a date",
		Long: "Run a model on the counts as they were known on a date, and print the result as a submission.\n" +
			"With --to and --out, write one file for each date; each sees only its own past. An interrupted backtest goes on where it stopped.",
		Example: "  nowcasthub nowcast --truth reports.csv --model chainladder --date 2022-02-15 --where location=DE\n" +
			"  nowcasthub nowcast --source my-hub --model chainladder --date 2022-01-01 --to 2022-03-31 --out backtest",
		Args: noArguments,
		RunE: func(command *cobra.Command, _ []string) error { return f.run(command) },
	}
	flags := command.Flags()
	flags.StringVar(&f.truth, "truth", "", "a truth `FILE` (long, wide or a line list), or a folder of dated snapshots")
	f.add(command)
	flags.StringVar(&f.model, "model", "", "the model's `NAME`: "+strings.Join(builtin.Names(), ", ")+", or an id from the config")
	flags.Var(dateFlag(&f.date), "date", "the forecast date, or the first of them")
	flags.Var(dateFlag(&f.to), "to", "the last forecast date; needs --out")
	flags.StringVar(&f.out, "out", "", "write the files to this `DIR`")
	flags.Var(rangeFlag(&f.window, 1, 366), "window", "reference dates that a target sums (default: the hub's, or 7 days or 1 week)")
	flags.Var(rangeFlag(&f.horizons, 0, 366), "horizons", "nowcast the horizons 0 to -N (default: the hub's, or 28 days or 3 weeks)")
	flags.Var(rangeFlag(&f.ahead, 0, 366), "ahead", "also forecast the horizons 1 to N, if the model can")
	flags.Var(rangeFlag(&f.maturity, 0, 1000), "maturity", "aim at the sum as published N steps later (default: the hub's, or 40 days or 4 weeks)")
	flags.StringVar(&f.holidays, "holidays", "", "a `FILE` of public holidays")
	flags.Var(whereFlag(&f.where), "where", "nowcast only these strata; also COLUMN!=A; repeatable")
	flags.Var(&parsedFlag{kind: "KEY=VALUE", set: f.addSetting}, "set", "a setting of the model, as in the manual's page on it; repeatable")
	seedFlag(command, &f.seed)
	flags.StringVar(&f.draws, "draws", "", "also write the model's joint draws to this CSV `FILE`")
	flags.StringVar(&f.fits, "fits", "", "also write the fits' diagnostics, parameters, curves and checks to this JSON `FILE`")
	flags.StringVar(&f.outlook, "outlook", "", "also write the chances of a rise and of exceeding the threshold to this CSV `FILE`")
	flags.Var(parsed(&f.threshold, "COUNT", parseThreshold), "threshold", "the threshold of --outlook, for every stratum (default: the hub's)")
	f.queue.add(command)
	for _, extra := range []string{"draws", "fits", "outlook"} {
		command.MarkFlagsMutuallyExclusive("out", extra)
	}
	require(command, "model", "date")
	command.MarkFlagsOneRequired("truth", "source")
	command.MarkFlagsMutuallyExclusive("truth", "source")
	return command
}

func parseThreshold(text string) (float64, error) {
	count, err := strconv.ParseFloat(text, 64)
	if err != nil || count <= 0 || !stats.IsFinite(count) {
		return 0, errors.New("give a count above 0")
	}
	return count, nil
}

func (f *nowcastFlags) addSetting(text string) error {
	key, value, hasValue := strings.Cut(text, "=")
	if f.settings[strings.TrimSpace(key)] = strings.TrimSpace(value); !hasValue {
		return fmt.Errorf("%s has no value; write key=value", words.Quote(text))
	}
	return nil
}

func (f *nowcastFlags) run(command *cobra.Command) error {
	switch {
	case f.to != 0 && f.out == "":
		return usagef("--to writes a file for each date; name a folder with --out")
	case f.to != 0 && f.to < f.date:
		return usagef("--to %s is before --date %s; swap them", f.to, f.date)
	}
	hub, err := f.hub(command)
	if err != nil {
		return err
	}
	nowcaster := offline.Nowcaster{Hub: hub, Describe: f.fits != "" || f.draws != "" || f.outlook != ""}
	if nowcaster.Model, err = offline.FindModel(hub, f.model, f.settings); err != nil {
		return usageError{err}
	}
	last := max(f.to, f.date)
	printNotes(command, nowcaster.UndatedNotes(last))
	dates, err := nowcaster.Dates(f.date, last)
	if err != nil {
		return err
	}
	var stop func()
	if nowcaster.Jobs, stop, err = f.queue.runner(command); err != nil {
		return err
	}
	defer stop()
	if f.out != "" {
		notes, err := nowcaster.Backtest(command.Context(), dates, f.out, progress.On(command.ErrOrStderr()))
		printNotes(command, notes)
		return err
	}
	answer, err := nowcaster.Nowcast(command.Context(), f.date)
	if printNotes(command, answer.Notes); err != nil {
		return err
	}
	if err := f.writeExtras(answer); err != nil {
		return err
	}
	return printResult(command, answer.File)
}

func (f *nowcastFlags) writeExtras(answer offline.Answer) error {
	for _, extra := range []struct {
		path string
		make func() ([]byte, error)
	}{{f.draws, answer.DrawsFile}, {f.fits, answer.FitsFile}, {f.outlook, answer.OutlookFile}} {
		if extra.path == "" {
			continue
		}
		file, err := extra.make()
		if err == nil {
			err = atomicfile.Write(extra.path, file)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// hub returns the hub that the flags describe: a source's or a bare truth file's, with the flags' changes.
func (f *nowcastFlags) hub(command *cobra.Command) (*definition.Hub, error) {
	hub, err := f.readHub(command)
	if err != nil {
		return nil, err
	}
	given := command.Flags().Changed
	if given("window") {
		hub.Spec.Window = f.window
	}
	if given("horizons") {
		hub.Spec.Horizons = submissions.HorizonsBack(f.horizons)
	}
	for horizon := 1; horizon <= f.ahead; horizon++ {
		if at, has := slices.BinarySearch(hub.Spec.Horizons, horizon); !has {
			hub.Spec.Horizons = slices.Insert(hub.Spec.Horizons, at, horizon)
		}
	}
	if given("maturity") {
		hub.Maturity = f.maturity
	}
	if given("threshold") {
		hub.FixedThreshold = f.threshold
	}
	if given("seed") {
		hub.Settings.Seed = f.seed
	}
	if f.holidays != "" {
		content, err := readFlagFile("holidays", f.holidays)
		if err != nil {
			return nil, err
		}
		if hub.Holidays, err = truth.ReadHolidays(f.holidays, hub.Settings.Tables.Apply(f.holidays, content)); err != nil {
			return nil, err
		}
		hub.Inputs = append(hub.Inputs, definition.Input{Role: definition.HolidaysRole, Content: content})
	}
	return hub, offline.Narrow(hub, f.where)
}

func (f *nowcastFlags) readHub(command *cobra.Command) (*definition.Hub, error) {
	if f.source != "" {
		source, err := f.open(command, offline.OpenFolder)
		if err != nil {
			return nil, err
		}
		printNotes(command, source.Notes)
		return source.Hub, source.Close()
	}
	settings, err := hubSettings(command)
	if err != nil {
		return nil, err
	}
	return offline.BareHub(f.truth, settings)
}
