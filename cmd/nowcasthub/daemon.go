package main

import (
	"cmp"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/web/findings"
)

// stateFlags are those that lead to a state folder.
type stateFlags struct{ config, source, state string }

func (f *stateFlags) add(command *cobra.Command) {
	command.Flags().StringVar(&f.config, "config", "", "the config `FILE`; flags override it")
	command.Flags().StringVar(&f.source, "source", "", "the hub's git `URL|DIR`: a repository or a plain folder (default: a simulated demo)")
	command.Flags().StringVar(&f.state, "state", "", "the `DIR` for the database, the record and the mirror (default: under ./nowcasthub-state)")
}

func (f *stateFlags) load() (config.Config, error) {
	settings, err := loadConfig(f.config)
	settings.Source, settings.State = cmp.Or(f.source, settings.Source), cmp.Or(f.state, settings.State)
	return settings, err
}

func (f *stateFlags) folder() (string, error) {
	settings, err := f.load()
	return hub.StateFolder(settings), err
}

// daemonFlags are those of the commands that run cycles.
type daemonFlags struct {
	stateFlags
	logFormat config.LogFormat
	level     slog.LevelVar
}

func (f *daemonFlags) add(command *cobra.Command) {
	f.stateFlags.add(command)
	command.Flags().Var(parsed(&f.logFormat, "text|json", func(text string) (config.LogFormat, error) {
		return config.LogFormat(text), config.LogFormat(text).Check()
	}), "log-format", "how the log is written (default text)")
}

func (f *daemonFlags) load(command *cobra.Command) (config.Config, error) {
	settings, err := f.stateFlags.load()
	settings.Log.Format, settings.TableFlags = cmp.Or(f.logFormat, settings.Log.Format), tableOptions(command)
	return settings, err
}

func (f *daemonFlags) options(command *cobra.Command) (hub.Options, error) {
	settings, err := f.load(command)
	return f.optionsWith(command, settings), err
}

func (f *daemonFlags) optionsWith(command *cobra.Command, settings config.Config) hub.Options {
	f.setLevel(settings)
	stderr := command.ErrOrStderr()
	style := &slog.HandlerOptions{Level: &f.level, ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
		if a.Value.Kind() == slog.KindTime {
			a.Value = slog.StringValue(a.Value.Time().Format(time.RFC3339))
		}
		return a
	}}
	options := hub.Options{
		Config: settings, Log: slog.New(slog.NewTextHandler(stderr, style)), Progress: progress.On(stderr),
		RenderReport: findings.Document,
	}
	if settings.Log.Format == "json" {
		options.Log = slog.New(slog.NewJSONHandler(stderr, style))
	}
	return options
}

func (f *daemonFlags) setLevel(settings config.Config) {
	_ = f.level.UnmarshalText([]byte(settings.Log.Level)) // the config has checked it
}

// logCycles says little about a cycle that found nothing new, and names a standing problem once.
func logCycles(log *slog.Logger, daemon *hub.Daemon) func(hub.Summary, error) {
	first := true
	return func(summary hub.Summary, err error) {
		health := daemon.Health()
		if err != nil {
			log.Error("the cycle failed", "error", err, "failures", health.Failures, "retry", health.NextTry)
			return
		}
		if !first {
			summary.Problems, summary.Alerts = summary.NewProblems, summary.NewAlerts
		}
		logTrouble(log, summary)
		if summary.RecordFailure != nil {
			log.Error("the record is behind", "error", summary.RecordFailure, "failures", health.RecordFailures, "retry", health.NextTry)
		}
		write := log.Debug
		if first || summary.Recovered || summary.Rounds+summary.Arrivals > 0 {
			write = log.Info
		}
		write("published", "round", summary.Current, "changes", summary.Arrivals, "rounds", summary.Rounds,
			"seconds", float64(summary.Took.Milliseconds())/1000)
		first = false
	}
}

func logTrouble(log *slog.Logger, summary hub.Summary) {
	for _, problem := range summary.Problems {
		log.Warn("problem", "detail", problem)
	}
	for _, alert := range summary.Alerts {
		log.Warn("data alert", "kind", alert.Kind, "stratum", alert.Stratum, "detail", alert.Message)
	}
	for _, verdict := range summary.Rejected {
		log.Warn("invalid file", "model", verdict.Model, "reason", verdict.Reason().In(verdict.Path))
	}
	for _, output := range summary.Failed {
		log.Warn("a built-in model failed", "model", output.Model, "round", output.Round, "reason", output.Failure)
	}
}
