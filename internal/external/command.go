// Package external runs an operator's command within limits, and without a shell.
package external

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// A Command is a program with its arguments.
type Command struct {
	Args           []string `yaml:"command"`
	TimeoutSeconds int      `yaml:"timeout_seconds" min:"1" max:"86400"`
	MaxOutputMB    int      `yaml:"max_output_mb" min:"1" max:"1024"`
	// Dir is where it starts.
	Dir string
}

const prefix = "NOWCASTHUB_"

// inherited are the variables, by their start, that interpreters need. Any other might be a secret.
var inherited = []string{"PATH", "HOME=", "LANG=", "LC_", "TZ=", "TMP", "TEMP=", "SYSTEMROOT=", "R_", "PYTHON", "PYENV_", "VIRTUAL_ENV=", "CONDA_PREFIX=", "JULIA_"}

// Run gives the command its input and some variables, whose names get the prefix NOWCASTHUB_, and returns what it prints.
func (c Command) Run(ctx context.Context, input []byte, variables []string) ([]byte, error) {
	seconds, megabytes := cmp.Or(c.TimeoutSeconds, 600), cmp.Or(c.MaxOutputMB, 64)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	ctx, cancel := context.WithTimeoutCause(ctx, time.Duration(seconds)*time.Second,
		fmt.Errorf("it was stopped after %d s; make it faster, or raise timeout_seconds", seconds))
	defer cancel()
	command := exec.CommandContext(ctx, c.Args[0], c.Args[1:]...)
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return !slices.ContainsFunc(inherited, func(start string) bool { return strings.HasPrefix(strings.ToUpper(variable), start) })
	})
	for _, variable := range variables {
		command.Env = append(command.Env, prefix+variable)
	}
	output := &capped{limit: megabytes << 20, full: func() {
		stop(fmt.Errorf("it printed more than %d MB; print only the submission, or raise max_output_mb", megabytes))
	}}
	complaints := &tail{}
	command.Dir, command.Stdin, command.Stdout, command.Stderr, command.WaitDelay = c.Dir, bytes.NewReader(input), output, complaints, time.Second
	stopChildrenToo(command)
	switch err := command.Run(); {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case errors.Is(err, exec.ErrNotFound) || errors.Is(err, os.ErrNotExist):
		return nil, fmt.Errorf("there is no program %q; give the program and each argument as an item of the list, since no shell splits them", c.Args[0])
	case err != nil:
		return nil, fmt.Errorf("it failed (%w): %s", err, strings.ToValidUTF8(string(bytes.TrimSpace(*complaints)), ""))
	}
	return output.content, nil
}

type capped struct {
	content []byte
	limit   int
	full    func()
}

func (c *capped) Write(p []byte) (int, error) {
	if len(c.content)+len(p) > c.limit {
		c.full()
	} else {
		c.content = append(c.content, p...)
	}
	return len(p), nil
}

// A tail keeps the end of what is written, where programs put their error.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const kept = 500
	*t = append(*t, p...)
	*t = (*t)[max(len(*t)-kept, 0):]
	return len(p), nil
}
