package natsqueue

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/semaphore"

	"github.com/nowcasthub/nowcasthub/internal/queue"
)

const (
	// width is the number of jobs that a client has on the queue at a time, and so the most cores that it can keep busy.
	width = 256
	// mostSubmissions is how often a job is sent if the server keeps losing it.
	mostSubmissions = 3
)

// A Client is a [queue.Queue] whose jobs are run by [Work].
type Client struct {
	*link
	roll   *roll
	id     string // keeps its data apart from other clients'
	places *semaphore.Weighted

	uploading sync.Mutex
	uploaded  map[string]time.Time // by the name of the data
}

// Connect returns a client, which must be closed.
func Connect(ctx context.Context, options Options) (*Client, error) {
	l, err := connect(ctx, options)
	if err != nil {
		return nil, err
	}
	roll, err := callRoll(l)
	if err != nil {
		l.conn.Close()
		return nil, l.explain(err)
	}
	return &Client{link: l, roll: roll, id: rand.Text(), places: semaphore.NewWeighted(width), uploaded: map[string]time.Time{}}, nil
}

// Close takes the client's data off the server. No job may be under way.
func (c *Client) Close() {
	c.uploading.Lock()
	defer c.uploading.Unlock()
	for name := range c.uploaded {
		c.tidy(func(ctx context.Context, d *depot) error { return d.objects.Delete(ctx, name) })
	}
	c.conn.Close()
}

// tidy makes one short try; what it fails to remove expires.
func (c *Client) tidy(remove func(context.Context, *depot) error) {
	ctx, cancel := context.WithTimeout(context.Background(), pollTicks*c.tick)
	defer cancel()
	_, _ = try(ctx, c.link, plain(remove))
}

// Width is part of [queue.Queue].
func (c *Client) Width() int { return width }

// Do is part of [queue.Queue].
func (c *Client) Do(ctx context.Context, job queue.Job) error {
	encoded, err := job.Encode()
	if err != nil {
		return fmt.Errorf("the job cannot be sent to a worker: %w", err)
	}
	ctx, stop := c.roll.whileAttended(ctx)
	defer stop()
	if c.places.Acquire(ctx, 1) != nil {
		return context.Cause(ctx)
	}
	defer c.places.Release(1)
	// If a job is lost, so may be the data that was uploaded before it.
	trustedSince := time.Now().Add(-lifetime / 2)
	for range mostSubmissions {
		if _, err := persist(ctx, c.link, plain(func(ctx context.Context, d *depot) error { return c.upload(ctx, d, encoded, trustedSince) })); err != nil {
			return err
		}
		trustedSince = time.Now()
		result, err := c.submit(ctx, encoded)
		for errors.Is(err, errHandedBack) {
			result, err = c.submit(ctx, encoded)
		}
		if err != nil {
			return err
		}
		if last := len(result) - 1; last >= 0 && result[last] == resultMark {
			return job.Finish(result[:last])
		} else if last >= 0 {
			return errors.New(string(result[:last]))
		}
	}
	return unavailable("the NATS server at %s lost a job %d times; see its log and those of the workers", c.URL, mostSubmissions)
}

func (c *Client) dataName(job queue.Encoded) string {
	return "data/" + c.id + "/" + job.Kind + "/" + job.Digest
}

func (c *Client) upload(ctx context.Context, d *depot, job queue.Encoded, trustedSince time.Time) error {
	c.uploading.Lock()
	defer c.uploading.Unlock()
	name := c.dataName(job)
	if c.uploaded[name].After(trustedSince) || ctx.Err() != nil {
		return ctx.Err()
	}
	maps.DeleteFunc(c.uploaded, func(_ string, at time.Time) bool { return time.Since(at) > lifetime })
	if err := d.put(ctx, name, job.Data); err != nil {
		return err
	}
	c.uploaded[name] = time.Now()
	return nil
}

// submit puts a job on the queue and waits for its result. It returns none if the job is gone without one.
func (c *Client) submit(ctx context.Context, job queue.Encoded) ([]byte, error) {
	id, done := rand.Text(), make(chan *nats.Msg, 1)
	listening, err := c.conn.Subscribe(c.conn.NewInbox(), func(word *nats.Msg) {
		select {
		case done <- word:
		default:
		}
	})
	if err != nil {
		return nil, unavailable("%v", err)
	}
	defer func() { _ = listening.Unsubscribe() }() // it fails only on a closed connection
	subject, input := jobsSubject+buildToken(c.Build)+"."+id, compress(job.Input)
	_, err = persist(ctx, c.link, func(ctx context.Context, _ *depot) (*jetstream.PubAck, error) {
		header := nats.Header{kindHeader: {job.Kind}, dataHeader: {c.dataName(job)}, doneHeader: {listening.Subject}}
		// With its id, a job that is sent again because the answer was lost is stored once.
		return c.js.PublishMsg(ctx, &nats.Msg{Subject: subject, Header: header, Data: input}, jetstream.WithMsgID(id))
	})
	if err == nil {
		err = c.await(ctx, subject, done)
	}
	if err != nil {
		c.tidy(func(ctx context.Context, d *depot) error {
			return d.stream.Purge(ctx, jetstream.WithPurgeSubject(subject))
		})
		return nil, err
	}
	defer c.tidy(func(ctx context.Context, d *depot) error { return d.objects.Delete(ctx, resultName(id)) })
	return persist(ctx, c.link, func(ctx context.Context, d *depot) ([]byte, error) { return d.get(ctx, resultName(id)) })
}

var errHandedBack = errors.New(handedBack)

// await returns when a worker says that a job is done, or else when the job has left the stream.
func (c *Client) await(ctx context.Context, subject string, done <-chan *nats.Msg) error {
	for {
		select {
		case word := <-done:
			if string(word.Data) == handedBack {
				return errHandedBack
			}
			return nil
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(pollTicks * c.tick):
		}
		queued, err := persist(ctx, c.link, func(ctx context.Context, d *depot) (bool, error) {
			_, err := d.stream.GetLastMsgForSubject(ctx, subject)
			if errors.Is(err, jetstream.ErrMsgNotFound) {
				return false, nil
			}
			return true, err
		})
		if err != nil || !queued {
			return err
		}
	}
}
