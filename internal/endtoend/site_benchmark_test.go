package endtoend

import (
	"context"
	"flag"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/web"
)

var loadFor = flag.Duration("load-for", 30*time.Second, "how long BenchmarkTheRealSite loads each of its two servers")

func BenchmarkTheRealSite(b *testing.B) {
	b.Cleanup(sharedtest.CleanUp)
	options := hub.Options{Config: config.Default(), Publish: true}
	_, options.Config.Source = sharedtest.GermanHub(b)
	options.Config.State = b.TempDir()
	daemon, err := hub.Open(b.Context(), options)
	if err != nil {
		b.Fatal(err)
	}
	defer daemon.Close()
	if _, err := daemon.Cycle(b.Context(), 0); err != nil {
		b.Fatal(err)
	}
	b.Run("front page uncached", func(b *testing.B) { benchmarkFrontPage(b, daemon) })
	b.Run("64 clients", func(b *testing.B) { benchmarkCrowd(b, daemon) })
}

func fetchPacked(b *testing.B, site http.Handler, address string) []byte {
	b.Helper()
	request, response := httptest.NewRequestWithContext(b.Context(), http.MethodGet, address, nil), httptest.NewRecorder()
	request.Header.Set("Accept-Encoding", "gzip")
	if site.ServeHTTP(response, request); response.Code != http.StatusOK {
		b.Fatalf("%s: status %d", address, response.Code)
	}
	return response.Body.Bytes()
}

// Each turn has a new site, which has kept neither a page nor a nowcast.
func benchmarkFrontPage(b *testing.B, daemon *hub.Daemon) {
	b.Helper()
	site, page := web.New(daemon, quietLog), httptest.NewRecorder()
	site.ServeHTTP(page, httptest.NewRequestWithContext(b.Context(), http.MethodGet, "/", nil))
	size := len(fetchPacked(b, site, "/"))
	for _, asset := range regexp.MustCompile(`/static/[^"]*`).FindAllString(page.Body.String(), -1) {
		size += len(fetchPacked(b, site, asset))
	}
	seconds := sharedtest.CPUSeconds(func() {
		for b.Loop() {
			fetchPacked(b, web.New(daemon, quietLog), "/")
		}
	})
	b.ReportMetric(1000*seconds/float64(b.N), "cpu-ms/op")
	b.ReportMetric(float64(size)/1000, "kB-with-assets")
}

// The site and a handler that only writes the same bytes take turns, so that both meet the same cycles. Each cycle runs the
// built-in models for another round.
func benchmarkCrowd(b *testing.B, daemon *hub.Daemon) {
	b.Helper()
	site := web.New(daemon, quietLog)
	page := fetchPacked(b, site, "/")
	servers := []*httptest.Server{httptest.NewServer(site), httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.Header().Set("Content-Encoding", "gzip")
		w.Header().Set("Content-Length", strconv.Itoa(len(page)))
		_, _ = w.Write(page)
	}))}
	ctx, stop := context.WithCancel(b.Context())
	var cycling sync.WaitGroup
	var cycles int
	cycling.Go(func() {
		for last := daemon.Snapshot().Status.Current; ctx.Err() == nil; cycles++ {
			if _, err := daemon.Cycle(ctx, last-1-calendar.Date(cycles%100)); err != nil && ctx.Err() == nil {
				b.Error(err)
			}
		}
	})
	const turns = 15
	var answered [2]int64
	for b.Loop() {
		for turn := range 2 * turns {
			answered[turn%2] += crowd(b, servers[turn%2].URL, *loadFor/turns)
		}
	}
	stop()
	cycling.Wait()
	servers[0].Close()
	servers[1].Close()
	b.ReportMetric(float64(answered[0])/loadFor.Seconds()/float64(b.N), "site-req/s")
	b.ReportMetric(float64(answered[1])/loadFor.Seconds()/float64(b.N), "memory-req/s")
	b.ReportMetric(float64(answered[0])/float64(answered[1]), "ratio")
	b.ReportMetric(float64(cycles), "cycles")
}

// crowd returns how many requests 64 clients have had answered in some time.
func crowd(b *testing.B, address string, duration time.Duration) int64 {
	b.Helper()
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}
	defer client.CloseIdleConnections()
	var answered atomic.Int64
	var clients sync.WaitGroup
	end := time.Now().Add(duration)
	for range 64 {
		clients.Go(func() {
			request, _ := http.NewRequestWithContext(b.Context(), http.MethodGet, address, nil)
			request.Header.Set("Accept-Encoding", "gzip")
			for time.Now().Before(end) {
				response, err := client.Do(request)
				if err == nil {
					_, err = io.Copy(io.Discard, response.Body)
					_ = response.Body.Close()
				}
				if err != nil || response.StatusCode != http.StatusOK {
					b.Errorf("%v, %v", response, err)
					return
				}
				answered.Add(1)
			}
		})
	}
	clients.Wait()
	return answered.Load()
}
