// Package web serves a hub's website. Pages are rendered on the server from the last whole cycle, need no JavaScript,
// and keep every choice in the query, so that every view has a link.
package web

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"time"

	"github.com/a-h/templ"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

//go:generate go tool templ generate -log-level error

//go:embed static
var static embed.FS

type server struct {
	daemon *hub.Daemon
	log    *slog.Logger
}

// New returns the website of a daemon.
func New(daemon *hub.Daemon, log *slog.Logger) http.Handler {
	s := server{daemon, log}
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", s.page(nowcastPage))
	mux.Handle("GET /submissions", s.page(submissionsPage))
	mux.Handle("GET /scores", s.page(scoresPage))
	mux.Handle("GET /models", s.page(modelsPage))
	mux.Handle("GET /models/{id}", s.page(modelPage))
	mux.Handle("GET /", s.page(func(*visit) (response, error) { return response{}, notFound("There is no page at this address.") }))
	mux.Handle("GET /static/{file}", http.FileServerFS(static))
	mux.HandleFunc("GET /api/v1/status", s.status)
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "ok\n") })
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, _ *http.Request) {
		if daemon.Snapshot() == nil {
			http.Error(w, "no cycle has been published yet", http.StatusServiceUnavailable)
			return
		}
		_, _ = io.WriteString(w, "ready\n")
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "no-referrer")
		mux.ServeHTTP(w, r)
	})
}

// A visit is one request, with the snapshot that answers all of it.
type visit struct {
	*hub.Snapshot
	request *http.Request
	now     time.Time
	failure *hub.Failure
}

// A response is a page, or else a CSV file to download.
type response struct {
	title, section string
	body           templ.Component

	fileName string
	file     []byte
}

// A refusal is a request that has no answer, with a message for the reader.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string { return r.message }

func badRequest(format string, args ...any) error {
	return refusal{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

func notFound(format string, args ...any) error {
	return refusal{http.StatusNotFound, fmt.Sprintf(format, args...)}
}

func (s server) page(handle func(*visit) (response, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		v := &visit{Snapshot: s.daemon.Snapshot(), request: r, now: s.daemon.Now(), failure: s.daemon.Failure()}
		if v.Snapshot == nil {
			w.Header().Set("Retry-After", "2")
			s.send(w, r, http.StatusServiceUnavailable, startingView(v.failure != nil, v.failure != nil && errors.Is(v.failure.Err, definition.ErrEmpty)))
			return
		}
		var answer response
		err := parallel.Guard(func() (err error) {
			answer, err = handle(v)
			return err
		})
		status := http.StatusOK
		if err != nil {
			refused, isRefusal := errors.AsType[refusal](err)
			if !isRefusal {
				s.logFailure(r, err)
				refused = refusal{http.StatusInternalServerError, "This page could not be made. The hub's log has the reason."}
			}
			status, answer = refused.status, response{title: http.StatusText(refused.status), body: refusalView(refused)}
		}
		if answer.file != nil {
			sendFile(w, answer)
			return
		}
		s.send(w, r, status, layout(v, answer))
	})
}

// send renders into a buffer first, so that a reader never gets half a page.
func (s server) send(w http.ResponseWriter, r *http.Request, status int, page templ.Component) {
	var buffer bytes.Buffer
	if err := page.Render(r.Context(), &buffer); err != nil {
		s.logFailure(r, err)
		http.Error(w, "This page could not be made.", http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-cache")
	w.WriteHeader(status)
	_, _ = buffer.WriteTo(w) // the reader has left
}

func (s server) logFailure(r *http.Request, err error) {
	if r.Context().Err() == nil {
		s.log.Error("a page failed", "path", r.URL.Path, "error", err)
	}
}
