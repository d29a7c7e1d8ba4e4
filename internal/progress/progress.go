// Package progress shows a bar during long work, if there is a terminal to show it on.
package progress

import (
	"context"
	"io"
	"os"
	"runtime"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// A Display is where bars are drawn. The zero value draws nothing.
type Display struct{ terminal io.Writer }

// On returns a display that draws on w if that is a terminal.
func On(w io.Writer) Display {
	if file, isFile := w.(*os.File); isFile && term.IsTerminal(int(file.Fd())) {
		return Display{w}
	}
	return Display{}
}

// Each is [parallel.Each] with a bar, which is cleared at the end.
func (d Display) Each(ctx context.Context, label string, n int, job func(i int) error) error {
	return d.EachOf(ctx, label, runtime.GOMAXPROCS(0), n, job)
}

// EachOf is [parallel.EachOf] with a bar.
func (d Display) EachOf(ctx context.Context, label string, width, n int, job func(i int) error) error {
	if d.terminal == nil || n < 2 {
		return parallel.EachOf(ctx, width, n, job)
	}
	bar := progressbar.NewOptions(n, progressbar.OptionSetWriter(d.terminal), progressbar.OptionSetDescription(label),
		progressbar.OptionShowCount(), progressbar.OptionSetWidth(24), progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish())
	// A bar that cannot be drawn is no reason to stop the work.
	defer func() { _ = bar.Clear() }()
	return parallel.EachOf(ctx, width, n, func(i int) error {
		defer func() { _ = bar.Add(1) }()
		return job(i)
	})
}
