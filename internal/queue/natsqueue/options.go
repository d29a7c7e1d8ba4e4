// Package natsqueue is a [queue.Queue] on NATS JetStream, and the worker at its other end.
//
// A job is a message in a work-queue stream; its data and its result are in an object store. JetStream hands each message to one
// worker, hands it to another if that one falls silent, and drops a message that is sent twice. Each build has its own subject and
// consumer, so that a job is only ever computed by the code that asked for it.
package natsqueue

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

// Options configure either end.
type Options struct {
	// URL names a server, or several with commas between. Credentials in it override those below.
	URL                   string
	User, Password, Token string
	// CredsFile has a user's JWT and seed, and CAFile the certificates that the server's must be signed by.
	CredsFile, CAFile string
	// Build is the same at both ends, or the worker refuses.
	Build string
	// Patience is how long to go on without the server, or without a worker. Zero means [DefaultPatience].
	Patience time.Duration
	// Lasting lets a process start before the server is up.
	Lasting bool
	Log     *slog.Logger

	// tick is the time between signs of life, and the unit of the other intervals. Tests shorten it.
	tick time.Duration
}

// DefaultPatience outlasts a restart of the server or of the workers.
const DefaultPatience = time.Minute

// ErrURL does not quote the URL, which may hold a password.
var ErrURL = errors.New("this is not the URL of a NATS server; write nats://HOST:PORT or tls://HOST:PORT, or several with commas between")

var nextURL = regexp.MustCompile(`,\s*(nats|tls|wss?)://`)

// resolve fills in the defaults, and moves the credentials out of the URL, which is then safe to show.
func (o Options) resolve() (Options, error) {
	o.Patience, o.tick = cmp.Or(o.Patience, DefaultPatience), cmp.Or(o.tick, time.Second)
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	var servers []string
	for server := range strings.SplitSeq(nextURL.ReplaceAllString(strings.TrimSpace(o.URL), "\n$1://"), "\n") {
		scheme, hosts, hasScheme := strings.Cut(server, "://")
		if !hasScheme {
			scheme, hosts = "nats", server
		}
		// A password may have any character, so it is cut off before anything parses it.
		if at := strings.LastIndexByte(hosts, '@'); at >= 0 {
			o.takeCredentials(hosts[:at])
			hosts = hosts[at+1:]
		}
		for host := range strings.SplitSeq(hosts, ",") {
			u, err := url.Parse(scheme + "://" + strings.TrimSpace(host))
			if err != nil || u.Hostname() == "" || u.RawQuery+u.Fragment != "" || !slices.Contains([]string{"nats", "tls", "ws", "wss"}, u.Scheme) {
				return o, ErrURL
			}
			servers = append(servers, u.String())
		}
	}
	o.URL = strings.Join(servers, ",")
	return o, nil
}

func (o *Options) takeCredentials(text string) {
	unescape := func(text string) string {
		if plain, err := url.PathUnescape(text); err == nil {
			return plain
		}
		return text
	}
	if user, password, both := strings.Cut(text, ":"); both {
		o.User, o.Password, o.Token = unescape(user), unescape(password), ""
	} else {
		o.User, o.Password, o.Token = "", "", unescape(text)
	}
}

func (o Options) access() []nats.Option {
	access := []nats.Option{nats.UserInfo(o.User, o.Password), nats.Token(o.Token)}
	if o.CredsFile != "" {
		access = append(access, withoutPath("credentials", nats.UserCredentials(o.CredsFile)))
	}
	if o.CAFile != "" {
		access = append(access, withoutPath("CA certificates", nats.RootCAs(o.CAFile)))
	}
	return access
}

// withoutPath drops the library's error, which quotes the path: that may be the file's content, given by mistake.
func withoutPath(what string, option nats.Option) nats.Option {
	return func(o *nats.Options) error {
		if option(o) != nil {
			return fmt.Errorf("the file of %s cannot be read; check its path, its permissions and its format", what)
		}
		return nil
	}
}
