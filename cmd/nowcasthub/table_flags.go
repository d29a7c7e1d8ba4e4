package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// The commands that read tables. All but the analyses also read truth.
var (
	hubCommands      = []string{"serve", "run", "export", "validate", "nowcast", "ensemble", "score", "report", "convert"}
	analysisCommands = []string{"seasonality", "mortality", "pandemic"}
)

// A columnFlag is --column. It also holds the options that the other flags for tables set, where tableOptions finds them.
type columnFlag struct{ table.Options }

func (f *columnFlag) String() string { return "" }
func (f *columnFlag) Type() string   { return "NAME=TITLE" }

func (f *columnFlag) Set(text string) error {
	name, title, hasTitle := strings.Cut(text, "=")
	if !hasTitle {
		return fmt.Errorf("%s has no title; write NAME=TITLE, as in count=cases", words.Quote(text))
	}
	if f.Columns == nil {
		f.Columns = map[string]string{}
	}
	f.Columns[name] = title
	return f.Check()
}

// addTableFlags gives a command that reads tables the flags that settle what they leave open.
func addTableFlags(command *cobra.Command) {
	readsTruth := slices.Contains(hubCommands, command.Name())
	if !readsTruth && !slices.Contains(analysisCommands, command.Name()) {
		return
	}
	f, flags := &columnFlag{table.Options{Titles: &table.Titles{}}}, command.Flags()
	command.RunE = notingUnmatched(command.RunE, f.Titles)
	flags.Var(f, "column", "tables: read the column TITLE as NAME; repeatable")
	if readsTruth {
		flags.StringSliceVar(&f.Strata, "strata", nil, "tables: the truth's stratum `COLUMNS`, or none; its other columns are passed over")
	}
	flags.Var(checkedFlag(&f.DateOrder, "dmy|mdy|ymd"), "date-order", "tables: how to read 03/04/2022, where its column does not show it")
	flags.Var(checkedFlag(&f.Decimal, "point|comma"), "decimal", "tables: the decimal mark of 1,234 and 1.234, where their column does not show it")
	flags.Var(checkedFlag(&f.WeekDay, "DAY"), "week-day", "tables: the day that stands for an ISO week such as 2022-W07 (default sunday; for seasonality, thursday)")
	flags.StringVar(&f.Sheet, "sheet", "", "tables: the `NAME` of the sheet to read in a workbook")
	flags.Var(checkedFlag(&f.Encoding, "NAME"), "encoding", "tables: the encoding of files that are not Unicode (default windows-1252)")
	if flags.Lookup("config") == nil {
		flags.String("config", "", "an operator's config `FILE`, for its limits and its hub.tables")
	}
}

// notingUnmatched also speaks after a failure, whose cause is often the mistyped title.
func notingUnmatched(run func(*cobra.Command, []string) error, titles *table.Titles) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		err := run(command, args)
		printNotes(command, titles.Unmatched())
		return err
	}
}

// tableOptions returns what the command's flags say of tables.
func tableOptions(command *cobra.Command) table.Options {
	if flag := command.Flags().Lookup("column"); flag != nil {
		return flag.Value.(*columnFlag).Options
	}
	return table.Options{}
}
