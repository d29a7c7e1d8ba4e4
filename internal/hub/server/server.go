// Package server is the HTTP server around a hub's website: timeouts, limits on requests, the metrics and the webhook.
package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"sync/atomic"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

// A Server serves a website for a daemon. Its methods are safe for concurrent use.
type Server struct {
	daemon  *hub.Daemon
	site    http.Handler
	log     *slog.Logger
	metrics *metrics
	rules   atomic.Pointer[rules]
}

// rules are what a config says about requests.
type rules struct {
	mostBytes int64
	clients   *clients
	secret    []byte // of the webhook; nil if that is off
}

// CheckConfig refuses a webhook that anyone could call.
func CheckConfig(c config.Config) error {
	if name := string(c.Webhook.SecretEnv); name != "" && os.Getenv(name) == "" {
		return fmt.Errorf("webhook.secret_env names %s, which is not set; put the webhook's secret in it", name)
	}
	return nil
}

// New returns a server with the daemon's config.
func New(daemon *hub.Daemon, site http.Handler, log *slog.Logger) *Server {
	s := &Server{daemon: daemon, site: site, log: log, metrics: newMetrics(daemon)}
	s.Configure(daemon.Config())
	return s
}

// Configure applies a config to the requests that come from now on.
func (s *Server) Configure(c config.Config) {
	next := &rules{mostBytes: int64(c.Limits.RequestMiB) << 20, clients: newClients(c.Limits)}
	if secret := os.Getenv(string(c.Webhook.SecretEnv)); secret != "" {
		next.secret = []byte(secret)
	}
	s.rules.Store(next)
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	rules := s.rules.Load()
	// A supervisor that is refused would restart a hub that is well.
	if isProbe := r.URL.Path == "/healthz" || r.URL.Path == "/readyz"; !isProbe && !rules.clients.allow(r, s.daemon.Now()) {
		w.Header().Set("Retry-After", "1")
		s.refuse(w, "rate", http.StatusTooManyRequests, "Too many requests from this address. Wait a moment, and send fewer.")
		return
	}
	if r.ContentLength > rules.mostBytes {
		s.refuseSize(w, rules)
		return
	}
	r.Body = http.MaxBytesReader(w, r.Body, rules.mostBytes)
	switch {
	case r.URL.Path == "/metrics" && (r.Method == http.MethodGet || r.Method == http.MethodHead):
		s.metrics.handler.ServeHTTP(w, r)
	case r.URL.Path == "/webhook":
		s.webhook(w, r, rules)
	default:
		s.site.ServeHTTP(w, r)
	}
}

func (s *Server) refuse(w http.ResponseWriter, reason string, status int, message string) {
	s.metrics.refused.WithLabelValues(reason).Inc()
	http.Error(w, message, status)
}

func (s *Server) refuseSize(w http.ResponseWriter, rules *rules) {
	w.Header().Set("Connection", "close")
	s.refuse(w, "size", http.StatusRequestEntityTooLarge, fmt.Sprintf("A request may have %d MiB at most (limits.request_mib).", rules.mostBytes>>20))
}

// Serve serves until the context ends, and then gives the requests under way a few seconds.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler: s, ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn), MaxHeaderBytes: 64 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: 5 * time.Minute, IdleTimeout: 2 * time.Minute,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
