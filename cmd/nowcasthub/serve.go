package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/web"
)

func serveCommand() *cobra.Command {
	var flags daemonFlags
	var addr config.Address
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run the hub on its schedule, and serve its website",
		Long: "Run a cycle at once and then on the schedule, and serve the website until interrupted.\n" +
			"Without a source, it simulates a small demo hub.",
		Example: "  nowcasthub serve\n  nowcasthub serve --source https://example.org/our/hub.git --state /var/lib/nowcasthub\n" +
			"  nowcasthub serve --config config.yaml",
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			options, err := flags.options(command)
			if err != nil {
				return err
			}
			options.Config.Addr, options.Publish = cmp.Or(addr, options.Config.Addr), true
			return serve(command, options)
		},
	}
	flags.add(command)
	command.Flags().Var(parsed(&addr, "HOST:PORT", func(text string) (config.Address, error) {
		return config.Address(text), config.Address(text).Check()
	}), "addr", "where to listen (default "+string(config.Default().Addr)+")")
	return command
}

// serve is the daemon's whole life.
func serve(command *cobra.Command, options hub.Options) error {
	tasks, ctx := errgroup.WithContext(command.Context())
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", string(options.Config.Addr))
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	defer listener.Close()
	daemon, err := hub.Open(ctx, options)
	if err != nil {
		return err
	}
	defer daemon.Close()

	server := &http.Server{
		Handler: web.New(daemon, options.Log), ErrorLog: slog.NewLogLogger(options.Log.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: time.Minute, IdleTimeout: 2 * time.Minute,
	}
	tasks.Go(func() error {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	})
	tasks.Go(func() error {
		what := "the hub"
		if daemon.IsDemo() {
			what = "a demo hub with simulated data"
		}
		fmt.Fprintf(command.OutOrStdout(), "Serving %s at http://%s (state in %s)\n", what, listener.Addr(), daemon.State())
		return daemon.Run(ctx, logCycles(options.Log))
	})
	tasks.Go(func() error {
		<-ctx.Done()
		grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
		defer cancel()
		if server.Shutdown(grace) != nil {
			return server.Close()
		}
		return nil
	})
	return tasks.Wait()
}

// logCycles stays silent about a cycle that found nothing new, and names a standing problem once.
func logCycles(log *slog.Logger) func(hub.Summary, error) {
	var known []string
	var alerted []alerts.Alert
	healthy := false
	return func(summary hub.Summary, err error) {
		if err != nil {
			healthy = false
			log.Error("the cycle failed; the next one tries again", "error", err)
			return
		}
		standing := summary.Problems
		summary.Problems = slices.DeleteFunc(slices.Clone(standing), func(problem string) bool { return slices.Contains(known, problem) })
		fresh := slices.DeleteFunc(slices.Clone(summary.Alerts), func(alert alerts.Alert) bool { return slices.Contains(alerted, alert) })
		alerted, summary.Alerts = summary.Alerts, fresh
		logTrouble(log, summary)
		if !healthy || summary.Rounds > 0 {
			log.Info("published", "round", summary.Current, "changes", summary.Arrivals, "rounds", summary.Rounds,
				"took", summary.Took.Round(time.Millisecond))
		}
		known, healthy = standing, true
	}
}
