// Package natstest runs a real NATS server inside a test, on loopback. Only tests import it, which keeps the server out of the product.
package natstest

import (
	"net"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// The only user. The password has characters that mean something in a URL.
const (
	User     = "hub"
	Password = "s3cret/p@ss,#word"
)

// A Server has JetStream, and keeps its port and its storage when it is restarted.
type Server struct {
	t       testing.TB
	options server.Options
	running *server.Server
	// Address is HOST:PORT.
	Address string
}

// Start returns a server that stops with the test.
func Start(t testing.TB) *Server {
	t.Helper()
	s := &Server{t: t, options: server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), NoSigs: true, NoLog: true,
		Username: User, Password: Password,
	}}
	s.Resume()
	t.Cleanup(s.Stop)
	return s
}

// URL has the credentials.
func (s *Server) URL() string { return "nats://" + User + ":" + Password + "@" + s.Address }

// Stop waits until the server is down.
func (s *Server) Stop() {
	s.running.Shutdown()
	s.running.WaitForShutdown()
}

// LoseStorage makes a stopped server resume with none of its streams.
func (s *Server) LoseStorage() { s.options.StoreDir = s.t.TempDir() }

// DisableJetStream makes a stopped server resume as a plain one.
func (s *Server) DisableJetStream() { s.options.JetStream = false }

// Connections counts those since the server last started, refused ones too.
func (s *Server) Connections() uint64 {
	counts, err := s.running.Varz(nil)
	s.must(err)
	return counts.TotalConnections
}

// Resume starts a stopped server.
func (s *Server) Resume() {
	var err error
	s.running, err = server.NewServer(s.options.Clone())
	s.must(err)
	if s.running.Start(); !s.running.ReadyForConnections(time.Minute) {
		s.t.Fatal("the NATS server did not start")
	}
	address, _ := s.running.Addr().(*net.TCPAddr)
	s.Address, s.options.Port = address.String(), address.Port
}

func (s *Server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}
