package web

import (
	"net/http"
	"net/url"
	"time"

	"github.com/a-h/templ"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// A visit is one request, with the snapshot that answers all of it, and the language to answer in.
type visit struct {
	*hub.Snapshot
	*locale.Locale
	request *http.Request
	query   url.Values
	section string
	// root is the way from this page to the site's root, such as "../".
	root string

	shelf *shelf
	// trendWeeks saves a page of many strata from working out the same for each.
	trendWeeks map[trendStart]int
	// export is nil unless the page is written as a file.
	export *exporter

	now           time.Time
	stale, failed bool
}

// A response is a page, or else a file.
type response struct {
	// summary describes the page to search engines and in previews of links.
	title, summary string
	body           templ.Component

	// A file is a download, unless its name ends in .html, .svg or .atom.
	fileName string
	file     []byte
}

// A refusal is a request that has no answer, with a message for the reader.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string { return r.message }

// badRequest and notFound take the key of a message and its values.
func (v *visit) badRequest(key string, pairs ...string) error {
	return refusal{http.StatusBadRequest, v.T(key, pairs...)}
}

func (v *visit) notFound(key string, pairs ...string) error {
	return refusal{http.StatusNotFound, v.T(key, pairs...)}
}

func (s server) newVisit(r *http.Request, section string) *visit {
	v := &visit{
		Snapshot: s.daemon.Snapshot(), request: r, query: r.URL.Query(), section: section, root: rootFrom(r.URL.EscapedPath()),
		shelf: s.shelf, trendWeeks: map[trendStart]int{}, now: s.daemon.Now(), stale: s.daemon.Health().Stale, failed: s.daemon.Failure() != nil,
	}
	var known bool
	if v.Locale, known = locale.Find(v.param("lang")); !known {
		v.Locale = v.homeLocale()
	}
	if v.export = s.export; v.export != nil {
		v.root = rootFrom("/" + v.export.current)
	}
	return v
}

// homeLocale is the language of an address that names none.
func (v *visit) homeLocale() *locale.Locale {
	if v.Snapshot == nil {
		return locale.English
	}
	home, _ := locale.Find(string(v.Hub.Settings.Site.Language))
	return home
}
