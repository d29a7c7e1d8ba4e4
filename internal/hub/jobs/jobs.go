// Package jobs cuts the work of the built-in models into the independent jobs of a queue, and joins their results.
// External models have no kind of job, so a worker never runs a command.
package jobs

import (
	"sync"

	"github.com/nowcasthub/nowcasthub/internal/queue"
	"github.com/nowcasthub/nowcasthub/truth"
)

// A Runner hands out jobs. The zero value runs them in this process.
type Runner struct {
	remote queue.Queue
	truth  *lastTruth
}

// On returns a runner that puts its jobs on a queue.
func On(q queue.Queue) Runner { return Runner{q, &lastTruth{}} }

// Handlers returns every kind of job, for a worker.
func Handlers() []queue.Handler { return []queue.Handler{fitKind.Handler(), pandemicKind.Handler()} }

// Width is the number of calls at a time that keep the runner busy.
func (r Runner) Width() int { return r.queue().Width() }

func (r Runner) queue() queue.Queue {
	if r.remote == nil {
		return queue.InProcess{}
	}
	return r.remote
}

// lastTruth lets all models and dates share one encoding of the counts.
type lastTruth struct {
	mutex  sync.Mutex
	shared *queue.Shared[truth.Counts]
}

func (l *lastTruth) share(counts *truth.Counts) *queue.Shared[truth.Counts] {
	if l == nil {
		return queue.Share(counts)
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.shared == nil || l.shared.Value() != counts {
		l.shared = queue.Share(counts)
	}
	return l.shared
}
