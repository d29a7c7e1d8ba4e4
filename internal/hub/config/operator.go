// Package config reads the operator's config.yaml and a hub's nowcasthub.yaml.
package config

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/nowcasthub/nowcasthub/internal/external"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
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
	// External models can be named only here: nothing in the source is ever run.
	External []External `yaml:"external_models"`
	// Hub overrides the source's own [Settings].
	Hub yamlfile.Node `yaml:"hub"`
}

// Default returns the config that applies without a file.
func Default() Config {
	return Config{
		Git:  source.Git{Username: "git", TokenEnv: "NOWCASTHUB_GIT_TOKEN", PassphraseEnv: "NOWCASTHUB_SSH_PASSPHRASE"},
		Addr: "127.0.0.1:8080", Schedule: "*/10 * * * *",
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
	paths := []*string{&config.State, &config.Git.SSHKey, &config.Git.KnownHosts, &config.Git.CAFile}
	for i := range config.External {
		config.External[i].Dir = filepath.Dir(path)
	}
	if !source.IsURL(config.Source) {
		paths = append(paths, &config.Source)
	}
	for _, field := range paths {
		if *field != "" && !filepath.IsAbs(*field) {
			*field = filepath.Join(filepath.Dir(path), *field)
		}
	}
	return config, nil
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
	settings, err := readSettings(content, c.Hub)
	if err != nil {
		return settings, err
	}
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
