package main

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/time/rate"

	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
	"github.com/nowcasthub/nowcasthub/internal/hub/jobs"
	"github.com/nowcasthub/nowcasthub/internal/queue"
	"github.com/nowcasthub/nowcasthub/internal/queue/natsqueue"
)

// queueFlags are those of the commands that can hand their jobs to workers.
type queueFlags struct {
	// url is not checked as a flag, since cobra would quote it, password and all.
	url      string
	patience time.Duration
}

func (f *queueFlags) add(command *cobra.Command) {
	command.Flags().StringVar(&f.url, "nats", "", "hand the jobs to the workers on the NATS server at this `URL` (default: run them here)")
	command.Flags().Var(parsed(&f.patience, "TIME", func(text string) (time.Duration, error) {
		if patience, err := time.ParseDuration(text); err == nil && patience >= 2*time.Second {
			return patience, nil
		}
		return 0, errors.New("give a time of at least 2s, such as 30s or 10m")
	}), "nats-wait", "how long to wait while the server or all workers are away (default 1m)")
}

func (f *queueFlags) options(url string, log *slog.Logger, lasting bool) natsqueue.Options {
	env := func(name string) string { return os.Getenv("NOWCASTHUB_NATS_" + name) }
	return natsqueue.Options{
		URL: url, User: env("USER"), Password: env("PASSWORD"), Token: env("TOKEN"), CredsFile: env("CREDS"), CAFile: env("CA"),
		Build: buildinfo.Identity(), Patience: f.patience, Lasting: lasting, Log: log,
	}
}

// runner is for a command that someone waits for: without workers, it fails.
func (f *queueFlags) runner(command *cobra.Command) (runner jobs.Runner, stop func(), err error) {
	if f.url == "" {
		return jobs.Runner{}, func() {}, nil
	}
	client, err := natsqueue.Connect(command.Context(), f.options(f.url, slog.New(slog.NewTextHandler(command.ErrOrStderr(), nil)), false))
	if err != nil {
		return runner, nil, explainNATS(err)
	}
	return jobs.On(client), client.Close, nil
}

// daemonRunner is for a hub, which has deadlines to keep: without workers, it runs the jobs itself.
func (f *queueFlags) daemonRunner(command *cobra.Command, url string, log *slog.Logger) (runner jobs.Runner, stop func(), err error) {
	if url == "" {
		return jobs.Runner{}, func() {}, nil
	}
	client, err := natsqueue.Connect(command.Context(), f.options(url, log, true))
	if err != nil {
		return runner, nil, explainNATS(err)
	}
	seldom := &rate.Sometimes{Interval: 10 * time.Minute}
	return jobs.On(queue.WithFallback(client, func(reason error) {
		seldom.Do(func() { log.Warn("running the jobs in this process", "reason", reason) })
	})), client.Close, nil
}

func explainNATS(err error) error {
	switch {
	case errors.Is(err, natsqueue.ErrURL):
		return usagef("--nats: %w", err)
	case errors.Is(err, natsqueue.ErrCredentials):
		return fmt.Errorf("%w; set NOWCASTHUB_NATS_USER and NOWCASTHUB_NATS_PASSWORD, NOWCASTHUB_NATS_TOKEN, or NOWCASTHUB_NATS_CREDS", err)
	}
	return err
}
