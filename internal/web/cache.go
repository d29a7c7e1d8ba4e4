package web

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/sync/singleflight"

	"github.com/nowcasthub/nowcasthub/internal/hub"
)

// An edition is all that an answer depends on besides its address. Pages tell the time only to the minute.
type edition struct {
	snapshot      *hub.Snapshot
	stale, failed bool
	minute        int64
}

func (s server) edition() edition {
	return edition{s.daemon.Snapshot(), s.daemon.Health().Stale, s.daemon.Failure() != nil, s.daemon.Now().Unix() / 60}
}

// A recording is a whole answer.
type recording struct {
	status int
	header http.Header
	body   bytes.Buffer
	// packed is the body under gzip, or nil where that would not pay.
	packed []byte
	tag    string
}

func (r *recording) Header() http.Header         { return r.header }
func (r *recording) WriteHeader(status int)      { r.status = status }
func (r *recording) Write(p []byte) (int, error) { return r.body.Write(p) }

func record(handler http.Handler, r *http.Request) *recording {
	answer := &recording{status: http.StatusOK, header: http.Header{}}
	handler.ServeHTTP(answer, r)
	return answer
}

var packers = sync.Pool{New: func() any { return gzip.NewWriter(nil) }}

func (r *recording) seal() {
	sum := sha256.Sum256(r.body.Bytes())
	r.tag = `W/"` + hex.EncodeToString(sum[:12]) + `"` // weak, since it stands for both encodings
	if r.body.Len() < 512 {
		return
	}
	var packed bytes.Buffer
	packer := packers.Get().(*gzip.Writer)
	defer packers.Put(packer)
	packer.Reset(&packed)
	_, _ = packer.Write(r.body.Bytes()) // a Buffer does not fail
	_ = packer.Close()
	r.packed = packed.Bytes()
}

func (r *recording) send(w http.ResponseWriter, request *http.Request) {
	header, body := w.Header(), r.body.Bytes()
	maps.Copy(header, r.header)
	header.Set("Vary", "Accept-Encoding")
	if r.status == http.StatusOK {
		header.Set("Etag", r.tag)
		if known := request.Header.Get("If-None-Match"); known == "*" || strings.Contains(known, r.tag[2:]) {
			w.WriteHeader(http.StatusNotModified)
			return
		}
	}
	if r.packed != nil && acceptsGzip(request.Header.Get("Accept-Encoding")) {
		header.Set("Content-Encoding", "gzip")
		body = r.packed
	}
	header.Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(r.status)
	_, _ = w.Write(body) // the reader has left
}

func acceptsGzip(accepted string) bool {
	for coding := range strings.SplitSeq(accepted, ",") {
		if name, weight, _ := strings.Cut(coding, ";"); strings.EqualFold(strings.TrimSpace(name), "gzip") {
			quality, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(weight), "q="), 64)
			return err != nil || quality > 0
		}
	}
	return false
}

// A cache gives answers their ETags and compression, and keeps those of the current edition. Readers who ask for the same
// at once share one rendering.
type cache struct {
	edition func() edition
	handler http.Handler
	flights singleflight.Group

	mutex   sync.RWMutex
	current edition
	number  int
	answers map[string]*recording
	size    int
}

const mostCachedBytes = 64 << 20

func newCache(edition func() edition, handler http.Handler) *cache {
	return &cache{edition: edition, handler: handler, answers: map[string]*recording{}}
}

func (c *cache) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		c.handler.ServeHTTP(w, r)
		return
	}
	key := r.Host + " " + r.RequestURI
	if r.RequestURI == "" {
		key += r.URL.RequestURI()
	}
	answer, number := c.find(key)
	if answer == nil {
		shared, _, _ := c.flights.Do(strconv.Itoa(number)+" "+key, func() (any, error) {
			// Others may be waiting for it, so it goes on if its first reader leaves.
			whole := r.WithContext(context.WithoutCancel(r.Context()))
			whole.Method = http.MethodGet
			answer := record(c.handler, whole)
			answer.seal()
			c.keep(number, key, answer)
			return answer, nil
		})
		answer = shared.(*recording)
	}
	answer.send(w, r)
}

// find also returns the number of the edition, and begins a new one if the hub has moved on.
func (c *cache) find(key string) (*recording, int) {
	c.mutex.RLock()
	answer, number, isCurrent := c.answers[key], c.number, c.current == c.edition()
	c.mutex.RUnlock()
	if isCurrent {
		return answer, number
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if now := c.edition(); c.current != now {
		c.current, c.number, c.answers, c.size = now, c.number+1, map[string]*recording{}, 0
	}
	return c.answers[key], c.number
}

// keep makes room by dropping answers at random, which is the order of a map.
func (c *cache) keep(number int, key string, answer *recording) {
	size := func(key string, r *recording) int { return len(key) + r.body.Cap() + cap(r.packed) + 1024 }
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if number != c.number || answer.status != http.StatusOK || size(key, answer) > mostCachedBytes/8 || c.answers[key] != nil {
		return
	}
	c.size += size(key, answer)
	for other, kept := range c.answers {
		if c.size <= mostCachedBytes {
			break
		}
		c.size -= size(other, kept)
		delete(c.answers, other)
	}
	c.answers[key] = answer
}
