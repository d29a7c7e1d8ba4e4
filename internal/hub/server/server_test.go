package server

import (
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

// newServer has a clock that stands still, so no bucket refills. Its requests go to the handler, and over no network.
func newServer(t *testing.T, change func(*config.Config)) *Server {
	t.Helper()
	now := time.Now()
	options := hub.Options{Config: config.Default(), Now: func() time.Time { return now }}
	options.Config.State = t.TempDir()
	change(&options.Config)
	daemon, err := hub.Open(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = daemon.Close() })
	return New(daemon, http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}), slog.New(slog.DiscardHandler))
}

func status(s *Server, r *http.Request) int {
	response := httptest.NewRecorder()
	s.ServeHTTP(response, r)
	return response.Code
}

func TestTheRateIsLimitedForEachReader(t *testing.T) {
	const tries, burst = 1200, defaultRate * burstSeconds
	for _, c := range []struct {
		name, path, peer, forwarded string // # is the request's number
		perSecond                   *float64
		want                        int
	}{
		{"one public address", "/", "192.0.2.1:1", "", nil, burst},
		{"which names others", "/", "192.0.2.1:1", "2001:db8:#::1", nil, burst},
		{"one household", "/", "[2001:db8::#]:1", "", nil, burst},
		{"probes", "/healthz", "192.0.2.1:1", "", nil, tries},
		{"loopback", "/", "127.0.0.1:1", "", nil, tries},
		{"a private proxy that names nobody", "/", "10.0.0.1:1", "", nil, tries},
		{"many readers behind a proxy", "/", "[::1]:1", "2001:db8:#::1", nil, tries},
		{"one reader behind a proxy, who names others", "/", "127.0.0.1:1", "2001:db8:#::1, 192.0.2.1", nil, burst},
		{"a rate that is set", "/", "127.0.0.1:1", "", new(2.0), 2 * burstSeconds},
		{"no limit", "/", "192.0.2.1:1", "", new(0.0), tries},
	} {
		s, served := newServer(t, func(settings *config.Config) { settings.Limits.RequestsPerSecond = c.perSecond }), 0
		for i := range tries {
			r := httptest.NewRequestWithContext(t.Context(), http.MethodGet, c.path, nil)
			r.RemoteAddr = strings.ReplaceAll(c.peer, "#", fmt.Sprint(i))
			r.Header.Set("X-Forwarded-For", strings.ReplaceAll(c.forwarded, "#", fmt.Sprint(i)))
			if status(s, r) != http.StatusTooManyRequests {
				served++
			}
		}
		if served != c.want {
			t.Errorf("%s: %d served, want %d", c.name, served, c.want)
		}
	}
}

// endless counts what is read of a body that has no end.
type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	e.read += len(p)
	return len(p), nil
}

func TestTheWebhookNeedsItsSignatureAndALimitedBody(t *testing.T) {
	// Test case 2 of RFC 4231.
	const body, signature = "what do ya want for nothing?", "sha256=5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"
	t.Setenv("TEST_SECRET", "Jefe")
	post := func(body io.Reader, signature string) *http.Request {
		r := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/webhook", body)
		r.Header.Set("X-Hub-Signature-256", signature)
		return r
	}
	if got := status(newServer(t, func(*config.Config) {}), post(strings.NewReader(body), signature)); got != http.StatusNotFound {
		t.Errorf("by default: status %d", got)
	}
	s := newServer(t, func(c *config.Config) { c.Webhook.SecretEnv, c.Limits.RequestMiB = "TEST_SECRET", 1 })
	var unannounced, announced endless
	large := post(&announced, signature)
	large.ContentLength = 2 << 20
	for r, want := range map[*http.Request]int{
		post(strings.NewReader(body), signature):      http.StatusAccepted,
		post(strings.NewReader(body+" "), signature):  http.StatusUnauthorized,
		post(strings.NewReader(body), signature[:21]): http.StatusUnauthorized,
		post(strings.NewReader(body), ""):             http.StatusUnauthorized,
		post(&unannounced, signature):                 http.StatusRequestEntityTooLarge,
		large:                                         http.StatusRequestEntityTooLarge,
	} {
		if got := status(s, r); got != want {
			t.Errorf("%v: status %d, want %d", r.Header, got, want)
		}
	}
	if unannounced.read > 1<<20+1 || announced.read > 0 {
		t.Errorf("it read %d and %d bytes", unannounced.read, announced.read)
	}
}
