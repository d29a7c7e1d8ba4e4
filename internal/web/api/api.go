// Package api serves a hub's data as JSON and CSV under /api/v1/. Each endpoint is declared once, and both its handler and
// its OpenAPI description follow from that.
package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

const (
	root        = "/api/v1/"
	statusName  = "status"
	openAPIName = "openapi.json"
)

// An endpoint is a table that can be filtered.
type endpoint struct {
	name, summary string
	parameters    []parameter
	columns       []column
	// parts returns the selected rows in pieces, so that a page need not read those before it.
	parts func(*query) ([]part, error)
}

// A part has a key that is unique and stays the same from cycle to cycle. Its rows have a cell for each column; "" is no value.
type part struct {
	key  string
	rows func(ctx context.Context, yield func(cells []string) bool) error
}

// A kind is the JSON type, or format, of a parameter or column.
type kind string

const (
	text    kind = "string"
	day     kind = "date"
	moment  kind = "date-time"
	integer kind = "integer"
	number  kind = "number"
	boolean kind = "boolean"
)

type column struct {
	name    string
	kind    kind
	meaning string
}

func endpoints(s *hub.Snapshot) []endpoint {
	return []endpoint{nowcastsEndpoint(s), truthEndpoint(s), scoresEndpoint(s), modelsEndpoint(s), submissionsEndpoint(s)}
}

type server struct {
	daemon *hub.Daemon
	log    *slog.Logger
}

// New returns the handler of /api/v1/. Any site's scripts may read it.
func New(daemon *hub.Daemon, log *slog.Logger) http.Handler { return server{daemon, log} }

// A refusal is a request that has no answer.
type refusal struct {
	status  int
	Message string `json:"error"`
}

func (r refusal) Error() string { return r.Message }

func badRequest(format string, args ...any) error {
	return refusal{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

func (s server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Access-Control-Allow-Origin", "*")
	header.Set("Access-Control-Expose-Headers", "ETag, Link")
	header.Set("Cache-Control", "no-cache")
	if r.Method == http.MethodOptions {
		header.Set("Access-Control-Allow-Methods", "GET, HEAD")
		header.Set("Access-Control-Allow-Headers", "*")
		header.Set("Access-Control-Max-Age", "86400")
		w.WriteHeader(http.StatusNoContent)
		return
	}
	err := parallel.Guard(func() error { return s.answer(w, r) })
	if err == nil {
		return
	}
	refused, isRefusal := errors.AsType[refusal](err)
	if !isRefusal {
		refused = refusal{http.StatusInternalServerError, "this answer could not be made; the hub's log has the reason"}
		if r.Context().Err() == nil {
			s.log.Error("an answer of the API failed", "path", r.URL.Path, "error", err)
		}
	}
	_ = sendJSON(w, refused.status, refused) // a refusal always has an encoding
}

func (s server) answer(w http.ResponseWriter, r *http.Request) error {
	name, snapshot := strings.TrimPrefix(r.URL.Path, root), s.daemon.Snapshot()
	switch {
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		w.Header().Set("Allow", "GET, HEAD, OPTIONS")
		return refusal{http.StatusMethodNotAllowed, "the API can only be read; use GET"}
	case name == statusName:
		return s.status(w, r)
	case snapshot == nil:
		w.Header().Set("Retry-After", "2")
		return refusal{http.StatusServiceUnavailable, "no cycle has been published yet; try again shortly"}
	case name == "" || name == openAPIName:
		return sendJSON(w, http.StatusOK, describe(snapshot))
	}
	var paths []string
	for _, e := range endpoints(snapshot) {
		if e.name == name {
			return e.serve(w, r, snapshot)
		}
		paths = append(paths, root+e.name)
	}
	remedy := words.Choose(root+name, append(paths, root+statusName, root+openAPIName))
	return refusal{http.StatusNotFound, fmt.Sprintf("there is no endpoint %s; %s", words.Quote(root+name), remedy)}
}

func sendJSON[T any](w http.ResponseWriter, status int, value T) error {
	body, err := json.Marshal(value)
	if err == nil {
		send(w, status, jsonType, append(body, '\n'))
	}
	return err
}

const (
	jsonType = "application/json"
	csvType  = "text/csv"
)

func send(w http.ResponseWriter, status int, contentType string, body []byte) {
	w.Header().Set("Content-Type", contentType+"; charset=utf-8")
	w.WriteHeader(status)
	_, _ = w.Write(body) // the reader has left
}
