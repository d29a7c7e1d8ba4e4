package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/progress"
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
			return "", fmt.Errorf("%s", words.Choose(text, choices))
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

func require(command *cobra.Command, names ...string) {
	for _, name := range names {
		cobra.CheckErr(command.MarkFlagRequired(name))
	}
}

// sourceFlags are those of the commands that read a hub without a state folder.
type sourceFlags struct{ source, config string }

func (f *sourceFlags) add(command *cobra.Command) {
	command.Flags().StringVar(&f.source, "source", "", "the hub's `DIR`: a repository or a plain folder")
	command.Flags().StringVar(&f.config, "config", "", "an operator's config `FILE`, for its team_keys and limits; its hub section overrides the source's settings")
}

func (f *sourceFlags) open(command *cobra.Command, open func(string, config.Config) (*offline.Source, error)) (*offline.Source, error) {
	dir := strings.TrimPrefix(f.source, "file://")
	if source.IsURL(dir) {
		return nil, usagef("%s reads a folder, not a URL; clone %s first", command.Name(), source.Redact(dir))
	}
	settings, err := loadConfig(f.config)
	if err != nil {
		return nil, err
	}
	settings.TableFlags = tableOptions(command)
	s, err := open(dir, settings)
	if err != nil {
		return nil, err
	}
	s.Progress = progress.On(command.ErrOrStderr())
	return s, nil
}

func loadConfig(path string) (config.Config, error) {
	if path == "" {
		return config.Default(), nil
	}
	return config.Load(path)
}
