package server

import (
	"math"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
)

const (
	defaultRate = 200
	// A client may send this many seconds' worth of requests at once.
	burstSeconds = 5
	mostClients  = 50_000
)

// clients has a bucket of requests for each address.
type clients struct {
	perSecond float64
	// publicOnly spares loopback and private addresses, each of which may be a proxy for all readers.
	publicOnly bool
	proxies    []config.Network

	mutex sync.Mutex
	// When recent is full it takes the place of older, so memory is bounded and an active client is never forgotten.
	recent, older map[netip.Addr]*rate.Limiter
}

func newClients(limits config.Limits) *clients {
	c := &clients{perSecond: defaultRate, publicOnly: true, proxies: limits.TrustedProxies, recent: map[netip.Addr]*rate.Limiter{}}
	if limits.RequestsPerSecond != nil {
		c.perSecond, c.publicOnly = *limits.RequestsPerSecond, false
	}
	return c
}

func (c *clients) allow(r *http.Request, now time.Time) bool {
	addr := c.identify(r)
	if c.perSecond == 0 || c.publicOnly && (!addr.IsGlobalUnicast() || addr.IsPrivate()) {
		return true
	}
	if addr.Is6() { // a household has a whole /64
		addr = netip.PrefixFrom(addr, 64).Masked().Addr()
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	bucket := c.recent[addr]
	if bucket == nil {
		if bucket = c.older[addr]; bucket == nil {
			bucket = rate.NewLimiter(rate.Limit(c.perSecond), int(math.Ceil(min(c.perSecond*burstSeconds, 1e9))))
		}
		if len(c.recent) >= mostClients {
			c.older, c.recent = c.recent, map[netip.Addr]*rate.Limiter{}
		}
		c.recent[addr] = bucket
	}
	return bucket.AllowN(now, 1)
}

// identify reads X-Forwarded-For from its end, and only as far as trusted proxies wrote it. The rest is the client's own word.
func (c *clients) identify(r *http.Request) netip.Addr {
	addr := parseAddr(r.RemoteAddr)
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
		named := parseAddr(strings.TrimSpace(hop))
		if !named.IsValid() || !slices.ContainsFunc(c.proxies, func(n config.Network) bool { return n.Contains(addr) }) {
			break
		}
		addr = named
	}
	return addr
}

func parseAddr(text string) netip.Addr {
	addr, err := netip.ParseAddr(text)
	if err != nil {
		withPort, _ := netip.ParseAddrPort(text)
		addr = withPort.Addr()
	}
	return addr.Unmap().WithZone("")
}
