package main

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/notify"
	"github.com/nowcasthub/nowcasthub/internal/hub/server"
	"github.com/nowcasthub/nowcasthub/internal/web"
)

func serveCommand() *cobra.Command {
	var flags daemonFlags
	var addr config.Address
	var workers queueFlags
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run the hub on its schedule, and serve its website",
		Long: "Run a cycle at once and then on the schedule, and serve the website until interrupted.\n" +
			"SIGHUP reloads the config. Without a source, it simulates a small demo hub.",
		Example: "  nowcasthub serve\n  nowcasthub serve --source https://example.org/our/hub.git --state /var/lib/nowcasthub\n" +
			"  nowcasthub serve --config config.yaml",
		Args: noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			return serve(command, &flags, addr, workers)
		},
	}
	flags.add(command)
	command.Flags().Var(parsed(&addr, "HOST:PORT", func(text string) (config.Address, error) {
		return config.Address(text), config.Address(text).Check()
	}), "addr", "where to listen (default "+string(config.Default().Addr)+")")
	workers.add(command)
	return command
}

// serve is the daemon's whole life.
func serve(command *cobra.Command, flags *daemonFlags, addr config.Address, workers queueFlags) error {
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)
	load := func() (config.Config, error) {
		settings, err := flags.load(command)
		settings.Addr, settings.NATS = cmp.Or(addr, settings.Addr), cmp.Or(workers.url, settings.NATS)
		return settings, cmp.Or(err, server.CheckConfig(settings), notify.CheckConfig(settings))
	}
	settings, err := load()
	if err != nil {
		return err
	}
	options := flags.optionsWith(command, settings)
	runner, stop, err := workers.daemonRunner(command, settings.NATS, options.Log)
	if err != nil {
		return err
	}
	defer stop()
	options.Publish, options.Jobs = true, runner
	tasks, ctx := errgroup.WithContext(command.Context())
	daemon, err := hub.Open(ctx, options)
	if err != nil {
		return err
	}
	defer daemon.Close()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", string(settings.Addr))
	if err != nil {
		return fmt.Errorf("%w; choose another address with --addr", err)
	}
	what := "the hub"
	if daemon.IsDemo() {
		what = "a demo hub with simulated data"
	}
	fmt.Fprintf(command.OutOrStdout(), "Serving %s at http://%s (state in %s)\n", what, listener.Addr(), daemon.State())

	log := options.Log
	site, outbox, logCycle := server.New(daemon, web.New(daemon, log), log), notify.NewQueue(log), logCycles(log, daemon)
	logUnmatched := sync.OnceFunc(func() {
		for _, note := range tableOptions(command).Titles.Unmatched() {
			log.Warn("problem", "detail", note)
		}
	})
	tasks.Go(func() error { return site.Serve(ctx, listener) })
	tasks.Go(func() error { outbox.Run(ctx); return nil })
	tasks.Go(func() error {
		return daemon.Run(ctx, func(summary hub.Summary, err error) {
			site.Count(summary, err)
			outbox.Add(daemon.Config().Notify, notify.About(summary, err))
			logCycle(summary, err)
			logUnmatched()
		})
	})
	for {
		select {
		case <-ctx.Done():
			return tasks.Wait()
		case <-hangups:
		}
		if settings, err = load(); err == nil {
			err = daemon.Reload(settings)
		}
		if err != nil {
			log.Error("the config is not reloaded; the old one stays", "error", err)
			continue
		}
		site.Configure(settings)
		flags.setLevel(settings)
		log.Info("the config is reloaded")
	}
}
