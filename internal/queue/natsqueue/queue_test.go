package natsqueue

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/queue"
	"github.com/nowcasthub/nowcasthub/internal/queue/natstest"
)

// A rig has a server, and a kind of job that returns as many bytes of its data as its input says.
type rig struct {
	*testing.T
	server  *natstest.Server
	options Options
	data    *queue.Shared[[]byte]
	log     syncBuffer
}

type syncBuffer struct {
	sync.Mutex
	bytes.Buffer
}

func (b *syncBuffer) Write(p []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.Buffer.Write(p)
}

func (b *syncBuffer) String() string {
	b.Lock()
	defer b.Unlock()
	return b.Buffer.String()
}

func newRig(t *testing.T, size int) *rig {
	t.Helper()
	t.Parallel()
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	r := &rig{T: t, server: natstest.Start(t), data: queue.Share(&data)}
	r.options = Options{URL: r.server.URL(), Build: "v1", tick: 100 * time.Millisecond, Log: slog.New(slog.NewTextHandler(&r.log, nil))}
	t.Cleanup(func() {
		if strings.Contains(r.log.String(), "s3cret") {
			t.Errorf("the log has the password:\n%s", &r.log)
		}
	})
	return r
}

// A hook is called when a job starts.
type hook func(ctx context.Context) error

func prefixKind(before hook) queue.Kind[[]byte, int, []byte] {
	return queue.Kind[[]byte, int, []byte]{Name: "prefix", Run: func(ctx context.Context, data *[]byte, n int) ([]byte, error) {
		if before != nil {
			if err := before(ctx); err != nil {
				return nil, err
			}
		}
		return (*data)[:n], nil
	}}
}

// hang tells that a job has started, and never finishes it.
func hang(started chan<- bool) hook {
	return func(ctx context.Context) error {
		started <- true
		<-ctx.Done()
		return ctx.Err()
	}
}

// worker returns two ways to end it: stop lets it hand its jobs back, and kill does not.
func (r *rig) worker(options Options, before hook) (stop, kill func()) {
	l, err := connect(r.Context(), options)
	if err != nil {
		r.Fatal(err)
	}
	ctx, cancel := context.WithCancel(r.Context())
	var running sync.WaitGroup
	running.Go(func() {
		if err := (&worker{link: l, handlers: []queue.Handler{prefixKind(before).Handler()}}).work(ctx, 1); err != nil {
			r.Error(err)
		}
	})
	stop = func() { cancel(); running.Wait() }
	r.Cleanup(stop)
	return stop, func() { l.conn.Close(); stop() }
}

func (r *rig) client() *Client {
	c, err := Connect(r.Context(), r.options)
	if err != nil {
		r.Fatal(err)
	}
	r.Cleanup(c.Close)
	return c
}

// do runs a job and checks its result.
func (r *rig) do(ctx context.Context, q queue.Queue, n int) error {
	got, err := prefixKind(nil).Do(ctx, q, r.data, n)
	if err == nil && !bytes.Equal(got, (*r.data.Value())[:n]) {
		return fmt.Errorf("job %d has a wrong result", n)
	}
	return err
}

func (r *rig) begin(ctx context.Context, q queue.Queue, jobs int) <-chan error {
	done := make(chan error, 1)
	go func() { done <- parallel.EachOf(ctx, jobs, jobs, func(i int) error { return r.do(ctx, q, i) }) }()
	return done
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatalf("%v\n%s", err, &r.log)
	}
}

func (r *rig) eventually(what string, holds func() bool) {
	r.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("it never happened that %s\n%s", what, &r.log)
		}
	}
}

func (r *rig) queued(c *Client) uint64 {
	stream, err := c.js.Stream(r.Context(), streamName)
	r.must(err)
	return stream.CachedInfo().State.Msgs
}

func TestJobsRunOnceAndLeaveNothingBehind(t *testing.T) {
	r := newRig(t, 1500_000) // more than fits into a message
	r.options.tick = time.Second
	var runs atomic.Int32
	for range 2 {
		r.worker(r.options, func(context.Context) error { runs.Add(1); return nil })
	}
	c, onlooker := r.client(), r.client()
	r.must(<-r.begin(t.Context(), c, 40))
	r.must(r.do(t.Context(), c, 1500_000))
	if runs.Load() != 41 {
		t.Errorf("41 jobs ran %d times", runs.Load())
	}
	c.Close()
	d, err := openDepot(t.Context(), onlooker.js)
	r.must(err)
	if left, err := d.objects.List(t.Context()); !errors.Is(err, jetstream.ErrNoObjectsFound) {
		t.Errorf("%d objects are left: %v", len(left), err)
	}
	r.eventually("the stream is empty", func() bool { return r.queued(onlooker) == 0 })
}

func TestAJobsFailureIsItsOwn(t *testing.T) {
	r := newRig(t, 10)
	r.worker(r.options, nil)
	c := r.client()
	got, want := r.do(t.Context(), c, -1), r.do(t.Context(), queue.InProcess{}, -1) // a panic
	if got == nil || got.Error() != want.Error() {
		t.Errorf("got %v, want %v", got, want)
	}
	r.must(r.do(t.Context(), c, 3))
}

func TestALongJobStaysWithItsWorker(t *testing.T) {
	r := newRig(t, 10)
	var runs atomic.Int32
	for range 2 {
		r.worker(r.options, func(ctx context.Context) error { runs.Add(1); sleep(ctx, 2*leaseTicks*r.options.tick); return nil })
	}
	if r.must(r.do(t.Context(), r.client(), 5)); runs.Load() != 1 {
		t.Errorf("it ran %d times", runs.Load())
	}
}

func TestAnotherWorkerTakesOver(t *testing.T) {
	for _, killed := range []bool{false, true} {
		t.Run(fmt.Sprint("killed=", killed), func(t *testing.T) {
			r, started := newRig(t, 10), make(chan bool, 9)
			if !killed {
				r.options.tick = time.Hour // so that only handing it back can pass
			}
			stop, kill := r.worker(r.options, hang(started))
			done := r.begin(t.Context(), r.client(), 3)
			if <-started; killed {
				kill()
			}
			stop()
			r.worker(r.options, nil)
			r.must(<-done)
		})
	}
}

func TestAJobOutlastsAnyNumberOfCleanStops(t *testing.T) {
	r, started := newRig(t, 10), make(chan bool, 9)
	r.options.tick = time.Hour // so that no lease runs out
	done := r.begin(t.Context(), r.client(), 1)
	for range mostDeliveries {
		stop, _ := r.worker(r.options, hang(started))
		<-started
		stop()
	}
	r.worker(r.options, nil)
	r.must(<-done)
}

func TestJobsOutlastTheServer(t *testing.T) {
	for _, lost := range []bool{false, true} {
		t.Run(fmt.Sprint("storage lost=", lost), func(t *testing.T) {
			r, started, down := newRig(t, 100), make(chan bool, 99), make(chan bool)
			stop, _ := r.worker(r.options, func(context.Context) error { started <- true; <-down; return nil })
			done := r.begin(t.Context(), r.client(), 10)
			<-started
			r.server.Stop()
			if close(down); lost {
				r.server.LoseStorage()
				stop() // the next has not got the data
				r.options.Lasting = true
				r.worker(r.options, nil)
			}
			r.server.Resume()
			r.must(<-done)
		})
	}
}

func TestAJobThatKillsItsWorkersFails(t *testing.T) {
	r, started := newRig(t, 10), make(chan bool, 9)
	done := r.begin(t.Context(), r.client(), 1)
	for range mostDeliveries {
		_, kill := r.worker(r.options, hang(started))
		<-started
		kill()
	}
	r.worker(r.options, nil)
	if err := <-done; err == nil || errors.Is(err, queue.ErrUnavailable) || !strings.Contains(err.Error(), "5 workers in turn") {
		t.Errorf("got %v", err)
	}
}

func TestAWorkerOfAnotherVersionRefuses(t *testing.T) {
	r := newRig(t, 10)
	other := r.options
	other.Build, r.options.Patience = "v2", 2*time.Second
	r.worker(other, func(context.Context) error { t.Error("v2 ran a job of v1"); return nil })
	c := r.client()
	if err := r.do(t.Context(), c, 1); !errors.Is(err, queue.ErrUnavailable) || !strings.Contains(err.Error(), "their version is v2 and this one is v1") {
		t.Errorf("got %v", err)
	}
	if !strings.Contains(r.log.String(), "refusing the jobs of another version") {
		t.Errorf("the worker did not say so:\n%s", &r.log)
	}
	r.worker(r.options, nil)
	r.eventually("the right worker runs a job", func() bool { return r.do(t.Context(), c, 1) == nil })
	r.must(<-r.begin(t.Context(), c, 10))
}

func TestWithoutWorkersAFallbackRunsTheJobs(t *testing.T) {
	r := newRig(t, 10)
	r.options.Patience = 300 * time.Millisecond
	var reason error
	r.must(r.do(t.Context(), queue.WithFallback(r.client(), func(err error) { reason = err }), 4))
	if reason == nil || !strings.HasSuffix(reason.Error(), "nowcasthub worker --nats nats://"+r.server.Address) {
		t.Errorf("the reason is %v", reason)
	}
}

func TestInterruptedJobsLeaveTheQueue(t *testing.T) {
	r := newRig(t, 10)
	c := r.client()
	_, err := openDepot(t.Context(), c.js)
	r.must(err)
	ctx, interrupt := context.WithCancel(t.Context())
	done := r.begin(ctx, c, 5)
	r.eventually("the jobs are queued", func() bool { return r.queued(c) == 5 })
	interrupt()
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	r.eventually("the stream is empty", func() bool { return r.queued(c) == 0 })
}

func TestErrorsOfConnectingShowNoCredentials(t *testing.T) {
	r := newRig(t, 0)
	at := r.server.Address
	check := func(options Options, want string) {
		t.Helper()
		if _, err := Connect(t.Context(), options); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%+v: got %v, want %s", options, err, want)
		}
	}
	check(Options{URL: "nats://hub:s3cret@" + at, Lasting: true}, "nats://"+at+" refuses the credentials")
	check(Options{URL: "s3cret@" + at}, "refuses the credentials")
	check(Options{URL: "nats://hub:s3cret"}, "not the URL")
	check(Options{URL: "https://hub:s3cret@" + at}, "not the URL")
	check(Options{URL: "nats://" + at + "?password=s3cret"}, "not the URL")
	check(Options{URL: ""}, "not the URL")
	check(Options{URL: at, CredsFile: "s3cret"}, "the file of credentials cannot be read")
	check(Options{URL: at, CAFile: "s3cret"}, "the file of CA certificates cannot be read")
	r.server.Stop()
	r.server.DisableJetStream()
	r.server.Resume()
	check(Options{URL: at, User: natstest.User, Password: natstest.Password}, "has no JetStream")
	r.server.Stop()
	check(r.options, "no NATS server answers at nats://"+at)
}

func TestEveryKindOfAccess(t *testing.T) {
	for name, require := range map[string]func(*natstest.Server, *Options){
		"token": func(s *natstest.Server, o *Options) { o.Token = "s3cret"; s.RequireToken(o.Token) },
		"creds": func(s *natstest.Server, o *Options) { o.CredsFile = s.RequireCreds() },
		"TLS": func(s *natstest.Server, o *Options) {
			o.URL, o.CAFile, o.User, o.Password = "tls://"+s.Address, s.RequireTLS(), natstest.User, natstest.Password
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, 10)
			before := r.options
			r.options.URL = r.server.Address
			r.server.Stop()
			require(r.server, &r.options)
			r.server.Resume()
			if _, err := Connect(t.Context(), before); err == nil {
				t.Error("the password alone still serves")
			}
			r.worker(r.options, nil)
			r.must(r.do(t.Context(), r.client(), 5))
		})
	}
}

func TestAServerThatComesBackUnusableIsExplainedOnce(t *testing.T) {
	for reason, change := range map[string]func(*natstest.Server){
		"authorization violation": (*natstest.Server).ChangePassword,
		"certificate":             func(s *natstest.Server) { s.RequireTLS() },
	} {
		t.Run(reason, func(t *testing.T) {
			r := newRig(t, 0)
			r.worker(r.options, nil)
			r.server.Stop()
			change(r.server)
			r.server.Resume()
			r.eventually("the worker has tried several times", func() bool { return r.server.Connections() > 5 })
			if lines := regexp.MustCompile("(?i).*"+reason+".*").FindAllString(r.log.String(), -1); len(lines) != 1 {
				t.Errorf("%d lines give the reason:\n%s", len(lines), &r.log)
			}
		})
	}
}

func TestCredentialsAreMovedOutOfTheURL(t *testing.T) {
	for url, want := range map[string][4]string{
		"a:4222":                               {"nats://a:4222"},
		"tls://u:p%40%2F@a, tls://u:p%40%2F@b": {"tls://a,tls://b", "u", "p@/"},
		"nats://u:100%,/@#@a:1,b:2":            {"nats://a:1,nats://b:2", "u", "100%,/@#"},
		"nats://token@[::1]:1":                 {"nats://[::1]:1", "", "", "token"},
	} {
		if o, err := (Options{URL: url}).resolve(); err != nil || [4]string{o.URL, o.User, o.Password, o.Token} != want {
			t.Errorf("%s: got %+v, %v", url, o, err)
		}
	}
}
