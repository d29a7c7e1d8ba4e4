// Package config reads the operator's config.yaml and a hub's nowcasthub.yaml.
package config

import (
	"fmt"
	"maps"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/nowcasthub/nowcasthub/internal/external"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/limits"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

// Config is what the operator decides.
type Config struct {
	// Source is a git URL, a repository or a folder. Empty means the demo.
	Source   string     `yaml:"source"`
	Git      source.Git `yaml:"git"`
	State    string     `yaml:"state"`
	Addr     Address    `yaml:"addr"`
	Schedule Schedule   `yaml:"schedule"`
	Record   Record     `yaml:"record"`
	Limits   Limits     `yaml:"limits"`
	// TeamKeys has, by model, the files with the keys that must have signed the commits to its folder.
	TeamKeys map[string][]string `yaml:"team_keys"`
	Webhook  Webhook             `yaml:"webhook"`
	Notify   Notify              `yaml:"notify"`
	Log      Log                 `yaml:"log"`
	// NATS is the URL of the server on which workers take the fits and pandemic runs. Empty means that they run in the hub.
	NATS string `yaml:"nats"`
	// TableFlags are the command line's options for reading tables.
	TableFlags table.Options
	// External models can be named only here: nothing in the source is ever run.
	External []External `yaml:"external_models"`
	// Hub overrides the source's own [Settings].
	Hub yamlfile.Node `yaml:"hub"`
}

// Default returns the config that applies without a file.
func Default() Config {
	git := source.Git{
		Username: "git", TokenEnv: "NOWCASTHUB_GIT_TOKEN", PassphraseEnv: "NOWCASTHUB_SSH_PASSPHRASE", TimeoutSeconds: source.DefaultTimeoutSeconds,
	}
	record := Record{Git: git}
	record.Git.TokenEnv, record.Git.TimeoutSeconds = "NOWCASTHUB_RECORD_TOKEN", 300
	loopback := []Network{{netip.MustParsePrefix("127.0.0.0/8")}, {netip.MustParsePrefix("::1/128")}}
	return Config{
		Git: git, Addr: "127.0.0.1:8080", Schedule: "*/10 * * * *", Record: record, Log: Log{Format: "text", Level: "info"},
		Limits: Limits{Input: limits.Input{}.OrDefault(), Bounds: source.DefaultBounds(), RequestMiB: 32, TrustedProxies: loopback},
	}
}

// Load reads a config file. Relative paths in it start from its folder.
func Load(path string) (Config, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return Config{}, fmt.Errorf("the config cannot be read: %w", err)
	}
	node, err := yamlfile.Parse(path, content)
	if err != nil {
		return Config{}, err
	}
	config := Default()
	if err := yamlfile.Decode(node.In(filepath.Dir(path)), &config); err != nil {
		return Config{}, err
	}
	if _, err := config.Settings(nil); err != nil {
		return Config{}, err
	}
	config.startPathsFrom(filepath.Dir(path))
	if _, err := config.Keys(); err != nil {
		return Config{}, fmt.Errorf("%s: %w", path, err)
	}
	return config, nil
}

func (c *Config) startPathsFrom(dir string) {
	paths := []*string{&c.State}
	for _, git := range []*source.Git{&c.Git, &c.Record.Git} {
		paths = append(paths, &git.SSHKey, &git.KnownHosts, &git.CAFile)
	}
	for _, location := range []*string{&c.Source, &c.Record.Remote} {
		if !source.IsURL(*location) {
			paths = append(paths, location)
		}
	}
	for _, files := range c.TeamKeys {
		for i := range files {
			paths = append(paths, &files[i])
		}
	}
	for _, field := range paths {
		if *field != "" && !filepath.IsAbs(*field) {
			*field = filepath.Join(dir, *field)
		}
	}
	for i := range c.External {
		c.External[i].Dir = dir
	}
}

// Keys reads the teams' keys.
func (c Config) Keys() (map[string]source.Keys, error) {
	all := map[string]source.Keys{}
	for _, model := range slices.Sorted(maps.Keys(c.TeamKeys)) {
		var keys source.Keys
		for _, file := range c.TeamKeys[model] {
			content, err := os.ReadFile(file)
			if err != nil {
				return nil, fmt.Errorf("team_keys.%s: %w; name a file with the team's public keys", model, err)
			}
			if err := keys.Add(content); err != nil {
				return nil, fmt.Errorf("team_keys.%s: %s: %w", model, file, err)
			}
		}
		all[model] = keys
	}
	return all, nil
}

// An External model is a command of the operator's.
type External struct {
	ID string `yaml:"id"`
	external.Command
	Member bool `yaml:"member"`
}

// Check checks the id, and that there is a command.
func (e External) Check() error {
	if len(e.Args) == 0 || e.Args[0] == "" {
		return fmt.Errorf("%s has no command; give the program and its arguments as a list, as in [Rscript, model.R]", words.Quote(e.ID))
	}
	return Model{Name: e.ID}.checkID()
}

// Settings returns a hub's settings as the operator has refined them, with the external models after the built-in ones.
func (c Config) Settings(content []byte) (Settings, error) {
	settings, err := readSettings(content, c.Hub, c.Limits.Input)
	if err != nil {
		return settings, err
	}
	settings.Tables.Flags, settings.Tables.Limits = c.TableFlags, c.Limits.Input
	for _, e := range c.External {
		settings.Models = append(settings.Models, Model{Name: e.ID, Member: e.Member, Command: new(e.Command)})
	}
	return settings, settings.Models.Check()
}

// An Address is a host and port to listen on.
type Address string

// Check checks the form of the address.
func (a Address) Check() error {
	_, port, err := net.SplitHostPort(string(a))
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("%s is not an address; write host:port, as in 127.0.0.1:8080", words.Quote(string(a)))
	}
	return nil
}

// A Schedule is a cron expression of five fields, or a form such as "@hourly" or "@every 5m".
type Schedule string

// Parse returns the schedule, which runs in the zone of the time that its Next is given.
func (s Schedule) Parse() (cron.Schedule, error) {
	quoted := words.Quote(string(s))
	if strings.Contains(string(s), "TZ=") { // which can also panic the parser
		return nil, fmt.Errorf("%s names a time zone; remove it, and set hub.time_zone", quoted)
	}
	schedule, err := cron.ParseStandard(string(s))
	if err != nil {
		return nil, fmt.Errorf(`%s is not a schedule (%w); write minute, hour, day, month and weekday, as in "*/10 * * * *"`, quoted, err)
	}
	if schedule.Next(time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)).IsZero() {
		return nil, fmt.Errorf("%s never comes; correct the day or the month", quoted)
	}
	return schedule, nil
}

// Check checks that the schedule parses and comes.
func (s Schedule) Check() error {
	_, err := s.Parse()
	return err
}
