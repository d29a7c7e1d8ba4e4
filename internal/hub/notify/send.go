// Package notify tells a hub's operator of trouble, by posting JSON to a URL.
package notify

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"os"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

// CheckConfig checks the URL, and does not quote it.
func CheckConfig(c config.Config) error {
	name := string(c.Notify.URLEnv)
	if to, err := url.Parse(os.Getenv(name)); name != "" && (err != nil || to.Host == "" || to.Scheme != "http" && to.Scheme != "https") {
		return fmt.Errorf("notify.url_env names %s, which holds no URL; set it to one that starts with https://", name)
	}
	return nil
}

// A redirect is not followed: the message goes where the operator said, or nowhere.
var client = http.Client{
	Timeout:       10 * time.Second,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// Send posts a message if it has events and the config has a URL. After a failure it waits 1, 2, 4, … seconds and tries again.
func Send(ctx context.Context, to config.Notify, message Message, tries int) error {
	if to.URLEnv == "" || len(message.Events) == 0 {
		return nil
	}
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	for try := 1; ; try++ {
		final, err := post(ctx, os.Getenv(string(to.URLEnv)), body)
		if err == nil {
			return nil
		}
		if final || try >= tries {
			return fmt.Errorf("the URL in %s: %w", to.URLEnv, err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(time.Second << (try - 1)):
		}
	}
}

func post(ctx context.Context, to string, body []byte) (final bool, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, to, bytes.NewReader(body))
	if err != nil {
		return true, errors.New("it is not a URL")
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := client.Do(request)
	if err != nil {
		return false, errors.Unwrap(err) // without the URL, which is a secret
	}
	defer response.Body.Close()
	if status := response.StatusCode; status >= http.StatusMultipleChoices {
		return status < http.StatusInternalServerError && status != http.StatusTooManyRequests, fmt.Errorf("it answers with status %d", status)
	}
	return true, nil
}

// A Queue sends messages in their order, so that a slow receiver holds up no cycle.
type Queue struct {
	letters chan letter
	log     *slog.Logger
}

type letter struct {
	to      config.Notify
	message Message
}

// NewQueue returns a queue that logs what it cannot deliver.
func NewQueue(log *slog.Logger) Queue { return Queue{make(chan letter, 100), log} }

// Add never waits.
func (q Queue) Add(to config.Notify, message Message) {
	if to.URLEnv == "" || len(message.Events) == 0 {
		return
	}
	select {
	case q.letters <- letter{to, message}:
	default:
		q.log.Error("a notification is dropped, since too many are waiting")
	}
}

// Run delivers until the context ends.
func (q Queue) Run(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case l := <-q.letters:
			if err := Send(ctx, l.to, l.message, 10); err != nil && ctx.Err() == nil {
				q.log.Error("a notification cannot be sent", "error", err)
			}
		}
	}
}
