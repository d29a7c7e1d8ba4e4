package natsqueue

import (
	"context"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// A roll knows whether any worker would take a client's jobs. It hands out nothing; it only spares a wait without end.
type roll struct {
	*link
	mutex sync.Mutex
	// seen is when a worker of this build last answered, and refused when one of otherBuild did.
	seen, refused time.Time
	otherBuild    string
	missed        bool
	// attended ends, with the reason, when patience runs out. It is replaced when a worker is back.
	attended context.Context
	desert   context.CancelCauseFunc
}

// callRoll asks for the workers at every tick, until the connection is closed.
func callRoll(l *link) (*roll, error) {
	r := &roll{link: l, seen: time.Now()}
	r.attended, r.desert = context.WithCancelCause(context.Background())
	inbox := l.conn.NewInbox()
	if _, err := l.conn.Subscribe(inbox, r.hear); err != nil {
		return nil, err
	}
	go func() {
		for !l.conn.IsClosed() {
			r.judge()
			_ = l.conn.PublishRequest(rollSubject, inbox, []byte(l.Build)) // a call that is lost goes unanswered
			time.Sleep(l.tick)
		}
	}()
	return r, nil
}

func (r *roll) hear(answer *nats.Msg) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	switch build := string(answer.Data); build {
	case "": // the server's word that nobody listens
	case r.Build:
		if r.missed {
			r.Log.Info("a worker is there")
		}
		if r.seen, r.missed = time.Now(), false; r.attended.Err() != nil {
			r.attended, r.desert = context.WithCancelCause(context.Background())
		}
	default:
		r.refused, r.otherBuild = time.Now(), build
	}
}

func (r *roll) judge() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	silence := time.Since(r.seen)
	if silence > r.Patience {
		r.desert(unavailable("%s", r.absence()))
	} else if silence > pollTicks*r.tick && !r.missed {
		r.Log.Warn("waiting for a worker", "reason", r.absence())
	}
	r.missed = silence > min(r.Patience, pollTicks*r.tick)
}

func (r *roll) absence() string {
	switch {
	case !r.conn.IsConnected():
		return "the NATS server at " + r.URL + " is out of reach"
	case r.refused.After(r.seen):
		return "they refuse the jobs, since their version is " + r.otherBuild + " and this one is " + r.Build + "; install the same on both"
	}
	return "none is connected; start one with: nowcasthub worker --nats " + r.URL
}

// whileAttended returns a context that also ends, with the reason as its cause, once no worker has answered for too long.
func (r *roll) whileAttended(ctx context.Context) (context.Context, context.CancelFunc) {
	r.mutex.Lock()
	attended := r.attended
	r.mutex.Unlock()
	ctx, cancel := context.WithCancelCause(ctx)
	if attended.Err() != nil {
		cancel(context.Cause(attended))
	}
	stop := context.AfterFunc(attended, func() { cancel(context.Cause(attended)) })
	return ctx, func() {
		stop()
		cancel(nil)
	}
}
