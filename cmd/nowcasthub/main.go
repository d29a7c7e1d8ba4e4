// Command nowcasthub runs a collaborative nowcasting hub, and validates, nowcasts, combines and scores its files.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/nowcasthub/nowcasthub/internal/buildinfo"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// The help lists commands in the order in which people need them.
func init() { cobra.EnableCommandSorting = false }

func main() {
	if os.Getenv("GOGC") == "" {
		// The live heap is small beside the files that pass through it; collecting less often saves a tenth of the time.
		debug.SetGCPercent(200)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// A usageError is a fault of the command line that only shows once its parts are put together.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// errReported ends a command that has already said what is wrong.
var errReported = errors.New("reported")

// A commandGroup is a heading of the help.
type commandGroup struct {
	title    string
	commands []*cobra.Command
}

func commandGroups() []commandGroup {
	return []commandGroup{
		{"Run a hub:", []*cobra.Command{
			serveCommand(), runCommand(), initCommand(), exportCommand(), statusCommand(), backupCommand(), restoreCommand(), workerCommand(),
		}},
		{"Work with forecasts:", []*cobra.Command{validateCommand(), nowcastCommand(), ensembleCommand(), scoreCommand(), reportCommand(), convertCommand()}},
		{"Other analyses:", []*cobra.Command{seasonalityCommand(), mortalityCommand(), pandemicCommand()}},
	}
}

// rootCommand sets started once a command has its flags and arguments, and begins to run.
func rootCommand(started *bool) *cobra.Command {
	root := &cobra.Command{
		Use:   "nowcasthub",
		Short: "Run a collaborative nowcasting hub",
		Long: "Surveillance counts arrive late, so the newest days look too low. A nowcast estimates what they will become.\n" +
			"nowcasthub collects teams' nowcasts from a git repository, checks, combines and scores them, and serves a website.",
		Example:       "  nowcasthub serve                  # a simulated demo hub\n  nowcasthub serve --source my-hub  # a real one",
		Version:       buildinfo.Version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	commands := []*cobra.Command{versionCommand()}
	for _, group := range commandGroups() {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, command := range group.commands {
			command.GroupID, commands = group.title, append(commands, command)
		}
	}
	for _, command := range commands {
		run := command.RunE
		command.RunE = func(command *cobra.Command, args []string) error {
			*started = true
			return parallel.Guard(func() error { return run(command, args) })
		}
		addTableFlags(command)
		addCompletions(command)
		command.Flags().SortFlags = false
		root.AddCommand(command)
	}
	return root
}

// execute returns the exit status: 0 for success, 1 for bad input or failure, 2 for wrong usage.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	started := false
	root := rootCommand(&started)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(ctx)
	switch _, isUsage := errors.AsType[usageError](err); {
	case err == nil:
		return 0
	case isUsage || !started:
		fmt.Fprintf(stderr, "nowcasthub: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
		return 2
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "nowcasthub: interrupted")
	case !errors.Is(err, errReported):
		fmt.Fprintf(stderr, "nowcasthub: %v\n", err)
	}
	return 1
}
