// Package parallel runs independent jobs on all cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls job for 0 to n-1 and waits. After a failure it starts no further job, and returns the error of the
// lowest index, so that the error does not depend on the number of cores. A panic becomes an error.
func Each(ctx context.Context, n int, job func(i int) error) error {
	return EachOf(ctx, runtime.GOMAXPROCS(0), n, job)
}

// EachOf is [Each] with width jobs at a time, for jobs that wait on other machines.
func EachOf(ctx context.Context, width, n int, job func(i int) error) error {
	var (
		next    atomic.Int64
		failed  atomic.Bool
		workers sync.WaitGroup
	)
	errs := make([]error, n)
	for range min(n, width) {
		workers.Go(func() {
			for !failed.Load() && ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				if errs[i] = Guard(func() error { return job(i) }); errs[i] != nil {
					failed.Store(true)
				}
			}
		})
	}
	workers.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Guard calls job and turns a panic into an error.
func Guard(job func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return job()
}
