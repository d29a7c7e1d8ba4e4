package natsqueue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/queue"
)

const (
	// mostDeliveries stops a job that kills each worker that takes it.
	mostDeliveries = 5
	// mostLoaded is the number of data that a worker keeps decoded.
	mostLoaded = 4
)

type worker struct {
	*link
	handlers []queue.Handler
	consumer atomic.Pointer[jetstream.Consumer]
	// failing is set while the worker cannot get jobs, so that no client counts on it.
	failing atomic.Bool

	loading sync.Mutex
	loaded  []loaded // the last used is last
}

type loaded struct {
	name string
	run  queue.Loaded
}

// Work runs jobs, some at a time, until the context ends. Then it hands back those that are under way.
func Work(ctx context.Context, options Options, slots int, handlers []queue.Handler) error {
	l, err := connect(ctx, options)
	if err != nil {
		return err
	}
	return (&worker{link: l, handlers: handlers}).work(ctx, slots)
}

func (w *worker) work(ctx context.Context, slots int) error {
	defer w.conn.Close()
	refused := map[string]bool{}
	_, err := w.conn.Subscribe(rollSubject, func(call *nats.Msg) {
		if build := string(call.Data); build != w.Build && !refused[build] {
			refused[build] = true
			w.Log.Warn("refusing the jobs of another version", "theirs", build, "ours", w.Build)
		}
		if !w.failing.Load() {
			_ = call.Respond([]byte(w.Build)) // the client calls again
		}
	})
	if err != nil {
		return w.explain(err)
	}
	w.Log.Info("waiting for jobs", "url", w.URL, "slots", slots, "version", w.Build)
	var running sync.WaitGroup
	for range slots {
		running.Go(func() {
			for ctx.Err() == nil {
				w.takeOne(ctx)
			}
		})
	}
	running.Wait()
	return nil
}

func (w *worker) takeOne(ctx context.Context) {
	jobs, err := try(ctx, w.link, w.fetch)
	if err != nil {
		w.consumer.Store(nil)
		if ctx.Err() == nil && !w.failing.Swap(true) && w.conn.IsConnected() {
			w.Log.Warn("cannot get jobs; trying again", "error", err)
		}
		sleep(ctx, w.tick/2)
		return
	}
	for _, job := range jobs {
		w.handle(ctx, job)
	}
}

// fetch asks for one job only, so that none waits here while another worker is idle.
func (w *worker) fetch(ctx context.Context, d *depot) (jobs []jetstream.Msg, err error) {
	consumer := w.consumer.Load()
	if consumer == nil {
		token := buildToken(w.Build)
		made, err := d.stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
			Durable: "workers-" + token, Description: w.Build, FilterSubject: jobsSubject + token + ".*",
			AckPolicy: jetstream.AckExplicitPolicy, AckWait: leaseTicks * w.tick, MaxAckPending: -1, MaxWaiting: 1 << 16, InactiveThreshold: lifetime,
		})
		if err != nil {
			return nil, err
		}
		consumer = &made
		w.consumer.Store(consumer)
	}
	w.failing.Store(false)
	batch, err := (*consumer).Fetch(1, jetstream.FetchMaxWait(pollTicks*w.tick))
	if err != nil {
		return nil, err
	}
	job, got := <-batch.Messages()
	switch {
	case !got:
		return nil, batch.Error()
	case ctx.Err() != nil:
		return nil, w.handBack(job) // nobody waits for this exchange any more
	}
	return append(jobs, job), nil
}

// handle acknowledges a job only once its result is stored. Whatever is lost on the way, JetStream delivers the job again,
// or the client finds it gone and sends it again.
func (w *worker) handle(ctx context.Context, job jetstream.Msg) {
	alive, finish := context.WithCancel(ctx)
	defer finish()
	go func() {
		for sleep(alive, w.tick) {
			_ = job.InProgress()
		}
	}()
	started, header := time.Now(), job.Headers()
	log := w.Log.With("kind", header.Get(kindHeader), "job", header.Get(jetstream.MsgIDHeader))
	result, err := w.compute(ctx, job)
	switch {
	case ctx.Err() != nil:
		_ = w.handBack(job)
		return
	case errors.Is(err, errNoData):
		log.Info("dropped a job whose data is gone")
		_ = job.Term()
		return
	case err != nil:
		log.Warn("a job failed", "error", err)
		result = append([]byte(err.Error()), failureMark)
	default:
		result = append(result, resultMark)
	}
	_, err = persist(ctx, w.link, plain(func(ctx context.Context, d *depot) error {
		return d.put(ctx, resultName(header.Get(jetstream.MsgIDHeader)), result)
	}))
	if err != nil && ctx.Err() != nil {
		_ = w.handBack(job)
		return
	}
	if err != nil {
		log.Warn("dropped a job whose result cannot be stored", "error", err)
		_ = job.Term()
		return
	}
	_, _ = job.Ack(), w.conn.Publish(header.Get(doneHeader), nil)
	log.Debug("finished a job", "took", time.Since(started).Round(time.Millisecond))
}

// handBack has the client send a job anew, since a redelivery would count towards mostDeliveries.
func (w *worker) handBack(job jetstream.Msg) error {
	return errors.Join(job.Term(), w.conn.Publish(job.Headers().Get(doneHeader), []byte(handedBack)))
}

func (w *worker) compute(ctx context.Context, job jetstream.Msg) (result []byte, err error) {
	if about, err := job.Metadata(); err == nil && about.NumDelivered > mostDeliveries {
		return nil, fmt.Errorf("%d workers in turn stopped while they ran this job; see whether they ran out of memory", mostDeliveries)
	}
	err = parallel.Guard(func() error {
		run, err := w.load(ctx, job.Headers().Get(kindHeader), job.Headers().Get(dataHeader))
		if err != nil {
			return err
		}
		input, err := decompress(job.Data())
		if err == nil {
			result, err = run(ctx, input)
		}
		return err
	})
	return result, err
}

var errNoData = errors.New("the data is gone")

func (w *worker) load(ctx context.Context, kind, name string) (queue.Loaded, error) {
	w.loading.Lock()
	defer w.loading.Unlock()
	if i := slices.IndexFunc(w.loaded, func(l loaded) bool { return l.name == name }); i >= 0 {
		found := w.loaded[i]
		w.loaded = append(slices.Delete(w.loaded, i, i+1), found)
		return found.run, nil
	}
	i := slices.IndexFunc(w.handlers, func(h queue.Handler) bool { return h.Kind == kind })
	if i < 0 {
		return nil, fmt.Errorf("the worker knows no job of the kind %q", kind)
	}
	data, err := persist(ctx, w.link, func(ctx context.Context, d *depot) ([]byte, error) { return d.get(ctx, name) })
	if err != nil || data == nil {
		return nil, errNoData
	}
	run, err := w.handlers[i].Load(data)
	if err == nil {
		w.loaded = append(slices.Delete(w.loaded, 0, max(len(w.loaded)+1-mostLoaded, 0)), loaded{name, run})
	}
	return run, err
}
