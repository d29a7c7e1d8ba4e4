package natsqueue

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/nowcasthub/nowcasthub/internal/queue"
)

// A link is a connection that outlasts restarts of the server, even those that lose its storage.
type link struct {
	Options
	conn *nats.Conn
	js   jetstream.JetStream
	// depot is nil after an error, so that it is looked for again.
	depot atomic.Pointer[depot]

	mutex sync.Mutex
	// told has when each trouble was logged, since a refusal comes again at every try.
	told map[string]time.Time
	// unbroken ends when the connection breaks, so that nothing waits for an answer that will never come.
	unbroken context.Context
	broke    context.CancelFunc
}

func connect(ctx context.Context, options Options) (*link, error) {
	options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	l := &link{Options: options, told: map[string]time.Time{}}
	l.unbroken, l.broke = context.WithCancel(context.Background())
	connected := func(*nats.Conn) { l.Log.Info("connected to the NATS server", "url", l.URL) }
	settings := append(l.access(), nats.Name("nowcasthub "+l.Build), nats.Timeout(10*time.Second), nats.PingInterval(10*time.Second),
		nats.MaxReconnects(-1), nats.ReconnectWait(l.tick/2), nats.ReconnectBufSize(-1), nats.IgnoreAuthErrorAbort(),
		nats.NoCallbacksAfterClientClose(), nats.DisconnectErrHandler(l.disconnected), nats.ReconnectHandler(connected),
		nats.ReconnectErrHandler(l.troubled),
		nats.ErrorHandler(func(conn *nats.Conn, _ *nats.Subscription, err error) { l.troubled(conn, err) }))
	l.conn, err = nats.Connect(l.URL, settings...)
	if _, isNetwork := errors.AsType[*net.OpError](err); l.Lasting && (isNetwork || errors.Is(err, nats.ErrNoServers)) {
		l.Log.Warn("waiting for the NATS server", "url", l.URL, "error", err)
		l.conn, err = nats.Connect(l.URL, append(settings, nats.RetryOnFailedConnect(true), nats.ConnectHandler(connected))...)
	}
	if err != nil {
		return nil, l.explain(err)
	}
	if l.js, err = jetstream.New(l.conn); err == nil && l.conn.IsConnected() {
		_, err = l.js.AccountInfo(ctx)
	}
	// Any other error may pass, and is left to the retries.
	if errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		l.conn.Close()
		return nil, fmt.Errorf("the NATS server at %s has no JetStream for this user; start it with --jetstream", l.URL)
	}
	return l, nil
}

// ErrCredentials is wrapped by the error of a server that does not let the user in.
var ErrCredentials = errors.New("refuses the credentials")

func (l *link) explain(err error) error {
	switch {
	case errors.Is(err, nats.ErrAuthorization):
		return fmt.Errorf("the NATS server at %s %w", l.URL, ErrCredentials)
	case errors.Is(err, nats.ErrNoServers):
		return fmt.Errorf("no NATS server answers at %s; start one, or correct the URL", l.URL)
	}
	return fmt.Errorf("the NATS server at %s cannot be used: %w", l.URL, err)
}

func (l *link) disconnected(*nats.Conn, error) {
	l.Log.Warn("lost the NATS server; trying to reconnect", "url", l.URL)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.broke()
	l.unbroken, l.broke = context.WithCancel(context.Background())
}

// troubled tells why a server that is there cannot be used, such as an expired certificate or a changed password.
func (l *link) troubled(_ *nats.Conn, err error) {
	if network, is := errors.AsType[*net.OpError](err); is && slices.Contains([]string{"dial", "read", "write"}, network.Op) || errors.Is(err, nats.ErrNoServers) {
		return // its absence has been logged
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	maps.DeleteFunc(l.told, func(_ string, at time.Time) bool { return time.Since(at) > time.Minute })
	if trouble := strings.ToLower(err.Error()); l.told[trouble].IsZero() { // the server and the library differ in case
		l.told[trouble] = time.Now()
		l.Log.Warn("trouble with the NATS server", "url", l.URL, "error", err)
	}
}

// try makes one exchange with the server. It returns as soon as the context ends or the connection breaks, which a read from the
// object store does not.
func try[T any](ctx context.Context, l *link, exchange func(context.Context, *depot) (T, error)) (none T, err error) {
	l.mutex.Lock()
	unbroken := l.unbroken
	l.mutex.Unlock()
	if !l.conn.IsConnected() {
		return none, errors.New("there is no connection")
	}
	ctx, cancel := context.WithTimeout(ctx, tryTicks*l.tick)
	defer cancel()
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		d := l.depot.Load()
		if d == nil {
			d, err = openDepot(ctx, l.js)
		}
		if err == nil {
			l.depot.Store(d)
			value, err = exchange(ctx, d)
		}
		done <- err
	}()
	select {
	case err = <-done:
	case <-unbroken.Done():
		err = errors.New("the connection broke")
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		l.depot.Store(nil)
		return none, err
	}
	return value, nil
}

// persist tries an exchange until it succeeds, the context ends, or patience runs out.
func persist[T any](ctx context.Context, l *link, exchange func(context.Context, *depot) (T, error)) (T, error) {
	for started := time.Now(); ; {
		value, err := try(ctx, l, exchange)
		switch {
		case err == nil:
			return value, nil
		case !sleep(ctx, l.tick/2):
			return value, context.Cause(ctx)
		case time.Since(started) > l.Patience:
			return value, unavailable("the NATS server at %s has failed for %s: %v", l.URL, l.Patience, err)
		}
	}
}

// plain adapts an exchange that has no value.
func plain(exchange func(context.Context, *depot) error) func(context.Context, *depot) (struct{}, error) {
	return func(ctx context.Context, d *depot) (struct{}, error) { return struct{}{}, exchange(ctx, d) }
}

func unavailable(format string, args ...any) error {
	return fmt.Errorf("%w: %s", queue.ErrUnavailable, fmt.Sprintf(format, args...))
}

// sleep reports whether the context is still alive.
func sleep(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(duration):
	}
	return ctx.Err() == nil
}
