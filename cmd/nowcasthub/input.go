package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/offline"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

// hubSettings returns the settings of a command that has no source: those of its --config and its flags.
func hubSettings(command *cobra.Command) (config.Settings, error) {
	file, _ := command.Flags().GetString("config")
	operator, err := loadConfig(file)
	if err != nil {
		return config.Settings{}, err
	}
	operator.TableFlags = tableOptions(command)
	return operator.Settings(nil)
}

// readFlagFile reads the file that a flag names.
func readFlagFile(flag, path string) ([]byte, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return content, nil
}

// readTable reads a table that the command line names, for a command that has no source.
func readTable(command *cobra.Command, path string) ([]byte, error) {
	settings, err := hubSettings(command)
	if err != nil {
		return nil, err
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return settings.Tables.Apply(path, content), nil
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

// readTables reads those of some tables that are named.
func readTables(command *cobra.Command, paths ...yamlfile.Path) (content map[yamlfile.Path][]byte, err error) {
	content = map[yamlfile.Path][]byte{}
	for _, path := range paths {
		if path.Name != "" {
			if content[path], err = readTable(command, path.Name); err != nil {
				return nil, err
			}
		}
	}
	return content, nil
}
