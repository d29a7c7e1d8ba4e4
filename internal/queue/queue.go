// Package queue runs independent jobs: in this process, or through package natsqueue in others. A job is a function of its
// data and its input alone, so its result does not depend on where it ran, or how often.
package queue

import (
	"context"
	"errors"
	"runtime"

	"golang.org/x/sync/semaphore"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// A Queue runs jobs. It is safe for concurrent use.
type Queue interface {
	// Do returns when the job has its result. The error is the job's own, the context's, or one that is [ErrUnavailable].
	Do(ctx context.Context, job Job) error
	// Width is the number of calls of Do at a time that keep the queue busy.
	Width() int
}

// ErrUnavailable says that a job has not failed, but found nobody to run it.
var ErrUnavailable = errors.New("the workers are unavailable")

// A Job is one call of a [Kind]. A queue either runs it, or encodes it and finishes it with what a [Handler] returned.
type Job interface {
	Run(ctx context.Context) error
	Encode() (Encoded, error)
	Finish(result []byte) error
}

// Encoded is a job as it travels.
type Encoded struct {
	Kind string
	// Data is large, and the same for many jobs; Digest changes with it.
	Data   []byte
	Digest string
	Input  []byte
}

// InProcess runs each job in the goroutine of its caller, and encodes nothing.
type InProcess struct{}

// Do is part of [Queue].
func (InProcess) Do(ctx context.Context, job Job) error {
	return parallel.Guard(func() error { return job.Run(ctx) })
}

// Width is part of [Queue].
func (InProcess) Width() int { return runtime.GOMAXPROCS(0) }

// WithFallback returns a queue that runs in this process, one on each core, the jobs for which q is unavailable. It calls tell
// with the reason for each.
func WithFallback(q Queue, tell func(error)) Queue {
	return fallback{q, tell, semaphore.NewWeighted(int64(InProcess{}.Width()))}
}

type fallback struct {
	Queue
	tell  func(error)
	cores *semaphore.Weighted
}

func (f fallback) Do(ctx context.Context, job Job) error {
	err := f.Queue.Do(ctx, job)
	if !errors.Is(err, ErrUnavailable) {
		return err
	}
	f.tell(err)
	if err := f.cores.Acquire(ctx, 1); err != nil {
		return err
	}
	defer f.cores.Release(1)
	return InProcess{}.Do(ctx, job)
}
