package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A parsedFlag is parsed with the command line, so that a bad value is wrong usage.
type parsedFlag struct {
	kind, text string
	set        func(string) error
}

func (f *parsedFlag) Set(text string) error { return f.set(text) }
func (f *parsedFlag) String() string        { return f.text }
func (f *parsedFlag) Type() string          { return f.kind }

func parsed[T any](target *T, kind string, parse func(string) (T, error)) *parsedFlag {
	return &parsedFlag{kind: kind, set: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}
}

func dateFlag(target *calendar.Date) *parsedFlag { return parsed(target, "DATE", calendar.Parse) }

// choiceFlag has its first choice as its default.
func choiceFlag[T ~string](target *T, choices ...string) *parsedFlag {
	*target = T(choices[0])
	flag := parsed(target, strings.Join(choices, "|"), func(text string) (T, error) {
		if !slices.Contains(choices, text) {
			return "", errors.New(words.Choose(text, choices))
		}
		return T(text), nil
	})
	flag.text = choices[0]
	return flag
}

func rangeFlag(target *int, least, most int) *parsedFlag {
	return parsed(target, "N", func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("give a whole number from %d to %d", least, most)
		}
		return n, nil
	})
}

func whereFlag(target *[]offline.Condition) *parsedFlag {
	return parsed(target, "COLUMN=A,B", func(text string) ([]offline.Condition, error) {
		condition, err := offline.ParseCondition(text)
		return append(*target, condition), err
	})
}

func seedFlag(command *cobra.Command, seed *uint64) {
	command.Flags().Uint64Var(seed, "seed", 1, "the seed `N` of the random numbers")
}

// oneArgument takes the argument's name in the usage line.
func oneArgument(name string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one %s, not %d", command.Name(), name, len(args))
		}
		return nil
	}
}

// noArguments does not call a stray word an unknown command, as cobra's does, nor quote a URL, which may hold a password.
func noArguments(command *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	stray := words.Quote(args[0])
	if strings.Contains(args[0], "://") || strings.Contains(args[0], "@") {
		stray = "a URL"
	}
	return fmt.Errorf("%s takes only flags, and %s belongs to none", command.Name(), stray)
}

func require(command *cobra.Command, names ...string) {
	for _, name := range names {
		cobra.CheckErr(command.MarkFlagRequired(name))
	}
}

type checkedName interface {
	~string
	Check() error
}

func checkedFlag[T checkedName](target *T, kind string) *parsedFlag {
	return parsed(target, kind, func(text string) (T, error) {
		value := T(strings.ToLower(text))
		return value, value.Check()
	})
}
