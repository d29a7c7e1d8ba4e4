// Package web serves a hub's website, and exports it as files. Pages are rendered on the server from the last whole cycle,
// need no JavaScript, and keep every choice in the query, so that every view has a link. Links are relative, so the site works
// under any path.
package web

import (
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/web/api"
)

//go:generate go tool templ generate -log-level error

// A handler answers a visit. Its error is a refusal, or else a fault of ours.
type handler func(*visit) (response, error)

// A section is an entry of the navigation, with its pages. Its name is also its path, and the key of its label.
type section struct {
	name  string
	index handler
	// item, if set, serves /name/{id}.
	item handler
	// listed, if set, says whether the hub has anything to show there.
	listed func(*visit) bool
}

const frontSection = "nowcast"

func (s section) path() string { return "/" + strings.TrimPrefix(s.name, frontSection) }

func sections() []section {
	analysed := func(name string, page handler) section {
		return section{name: name, index: page, listed: func(v *visit) bool {
			_, has := v.Document(name)
			return has
		}}
	}
	return []section{
		{name: frontSection, index: frontPage},
		{name: "overview", index: overviewPage},
		{name: "data", index: dataPage},
		{name: "models", index: modelsPage, item: modelPage},
		{name: "scores", index: scoresPage},
		{name: "reports", index: reportsPage, item: reportPage, listed: (*visit).hasReports},
		{name: "submissions", index: submissionsPage},
		{name: analysis.SeasonalityName, index: seasonalityPage, listed: (*visit).hasSeasonality},
		analysed(analysis.MortalityName, mortalityPage),
		analysed(analysis.PandemicName, pandemicPage),
		{name: "about", index: aboutPage},
	}
}

type server struct {
	daemon *hub.Daemon
	log    *slog.Logger
	shelf  *shelf
	export *exporter
}

// New returns the website of a daemon.
func New(daemon *hub.Daemon, log *slog.Logger) http.Handler {
	s := server{daemon: daemon, log: log, shelf: &shelf{}}
	mux := http.NewServeMux()
	cached := http.NewServeMux()
	cached.Handle("/", s.pages())
	cached.Handle("/api/v1/", api.New(daemon, log))
	mux.Handle("/", newCache(s.edition, cached))
	mux.Handle("POST /submissions/check", s.page("submissions", newChecker().page))
	mux.Handle("/api/v1/status", api.New(daemon, log)) // it tells the daemon's health, which changes between cycles
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "ok\n") })
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, _ *http.Request) {
		if daemon.Snapshot() == nil {
			http.Error(w, "no cycle has been published yet", http.StatusServiceUnavailable)
			return
		}
		_, _ = io.WriteString(w, "ready\n")
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", pagePolicy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "no-referrer")
		s.belowPrefix(mux, w, r)
	})
}

// belowPrefix serves the site both at the root, for a proxy that takes off the path of the hub's address, and below that path,
// for one that does not.
func (s server) belowPrefix(site http.Handler, w http.ResponseWriter, r *http.Request) {
	prefix := ""
	if snapshot := s.daemon.Snapshot(); snapshot != nil {
		prefix = snapshot.Hub.Settings.Site.URL.Prefix()
	}
	switch {
	case prefix != "" && strings.HasPrefix(r.URL.Path, prefix+"/"):
		http.StripPrefix(prefix, site).ServeHTTP(w, r)
	case prefix != "" && r.URL.Path == prefix && !slices.ContainsFunc(sections(), func(s section) bool { return s.path() == prefix }):
		http.Redirect(w, r, (&url.URL{Path: prefix + "/", RawQuery: r.URL.RawQuery}).String(), http.StatusMovedPermanently)
	default:
		site.ServeHTTP(w, r)
	}
}

// Only an embeddable view may be framed, and only a self-contained document has its style in line.
const (
	embedPolicy    = "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'"
	pagePolicy     = embedPolicy + "; frame-ancestors 'none'"
	documentPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; frame-ancestors 'none'; sandbox"
)

func (s server) pages() *http.ServeMux {
	mux := http.NewServeMux()
	for _, section := range sections() {
		if section.name == frontSection {
			mux.Handle("GET /{$}", s.page(section.name, section.index))
			continue
		}
		mux.Handle("GET "+section.path(), s.page(section.name, section.index))
		if section.item != nil {
			mux.Handle("GET "+section.path()+"/{id}", s.page(section.name, section.item))
		}
	}
	mux.Handle("GET /submissions/check", s.page("submissions", checkFormPage))
	mux.HandleFunc("GET /static/{file}", s.asset)
	mux.Handle("GET "+feedPath, s.page("", feedPage))
	mux.Handle("GET /", s.page("", func(v *visit) (response, error) { return response{}, v.notFound("refusal.page") }))
	return mux
}
