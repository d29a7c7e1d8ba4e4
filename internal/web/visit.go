package web

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"mime"
	"net/http"
	"net/url"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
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

func (s server) page(section string, handle handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		v := s.newVisit(r, section)
		if v.Snapshot == nil {
			s.starting(w, v)
			return
		}
		// Everything is rendered into a buffer first, so that a reader never gets half a page.
		var answer response
		err := parallel.Guard(func() (err error) {
			answer, err = v.answer(handle)
			return err
		})
		status := http.StatusOK
		if err != nil {
			refused, isRefusal := errors.AsType[refusal](err)
			if !isRefusal {
				refused = refusal{http.StatusInternalServerError, v.T("refusal.failure")}
			}
			if !isRefusal && r.Context().Err() == nil {
				s.log.Error("a page failed", "path", r.URL.Path, "error", err)
			}
			title := v.T("refusal.status." + strconv.Itoa(refused.status))
			status, answer = refused.status, response{}
			answer.file, _ = v.render(layout(v, response{title: title, body: refusalView(v, title, refused)}), v.host()) // fails only if the reader has left
		} else if v.param("format") == string(ui.Embed) {
			w.Header().Set("Content-Security-Policy", embedPolicy)
		}
		send(w, status, answer)
	})
}

func (s server) starting(w http.ResponseWriter, v *visit) {
	title, text, failure := v.T("starting.title"), v.T("starting.text"), s.daemon.Failure()
	switch {
	case failure != nil && errors.Is(failure.Err, definition.ErrEmpty):
		title, text = v.T("starting.empty_title"), v.T("starting.empty_text")
	case failure != nil:
		title, text = v.T("starting.failed_title"), v.T("starting.failed_text")
	default:
		w.Header().Set("Refresh", "2")
	}
	w.Header().Set("Retry-After", "2")
	page, _ := v.render(startingView(v, title, text), ui.Host{Locale: v.Locale}) // fails only if the reader has left
	send(w, http.StatusServiceUnavailable, response{file: page})
}

// answer returns a response that has its file. A page's has no name.
func (v *visit) answer(handle handler) (response, error) {
	if _, err := v.choose("lang", "", option{value: locale.English.Code}, option{value: locale.German.Code}); err != nil {
		return response{}, err
	}
	answer, err := handle(v)
	switch {
	case err != nil || answer.body == nil:
		return answer, err
	case v.param("figure") != "" || v.param("format") != "" && v.param("format") != "html":
		return v.answerFigure(answer)
	}
	answer.file, err = v.render(layout(v, answer), v.host())
	return answer, err
}

func (v *visit) render(component templ.Component, host ui.Host) ([]byte, error) {
	var buffer bytes.Buffer
	err := component.Render(ui.With(v.request.Context(), host), &buffer)
	return buffer.Bytes(), err
}

func (v *visit) host() ui.Host {
	return ui.Host{Locale: v.Locale, Source: v.source(v.Hub.Truth.Date()), Simulated: v.Hub.Settings.Simulated, Link: v.figureLink}
}

// answerFigure gives one figure of a page in another format. Without an id, that is the page's first.
func (v *visit) answerFigure(page response) (response, error) {
	var figures []ui.Figure
	var ids, formats []option
	finder := v.host()
	finder.Show = func(f ui.Figure) bool {
		figures, ids = append(figures, f), append(ids, option{value: f.ID})
		return false
	}
	if err := page.body.Render(ui.With(v.request.Context(), finder), io.Discard); err != nil {
		return response{}, err
	}
	id, err := v.choose("figure", "", ids...)
	if err != nil || len(figures) == 0 {
		return response{}, refusal{http.StatusNotFound, v.unknown("figure", v.param("figure"), id.values())}
	}
	figure := figures[id.chosen]
	for _, format := range figure.Formats() {
		formats = append(formats, option{value: string(format)})
	}
	format, err := v.choose("format", "", formats...)
	if err != nil {
		return response{}, err
	}
	return v.figureIn(figure, ui.Format(format.value()))
}

func (v *visit) figureIn(figure ui.Figure, format ui.Format) (answer response, err error) {
	switch name := figure.ID + "." + string(format); format {
	case ui.CSV:
		return response{fileName: name, file: figure.CSV(v.host())}, nil
	case ui.SVG:
		return response{fileName: name, file: figure.SVG(v.host())}, nil
	}
	host := v.host()
	host.Link = func(id string, other ui.Format) string {
		if other == ui.Embed {
			return ""
		}
		return v.figureLink(id, other)
	}
	figure.Links = nil
	answer.file, err = v.render(embedView(v, figure), host)
	return answer, err
}

var contentTypes = map[string]string{
	"": "text/html", ".html": "text/html", ".csv": "text/csv", ".svg": "image/svg+xml", ".json": "application/json",
	".css": "text/css", ".js": "text/javascript", ".atom": "application/atom+xml", ".zip": "application/zip", ".yaml": "text/plain", ".md": "text/plain",
}

func contentType(name string) string {
	kind := cmp.Or(contentTypes[strings.ToLower(path.Ext(name))], "text/plain")
	if strings.HasPrefix(kind, "application/") {
		return kind
	}
	return kind + "; charset=utf-8"
}

func send(w http.ResponseWriter, status int, answer response) {
	header := w.Header()
	header.Set("Content-Type", contentType(answer.fileName))
	header.Set("Cache-Control", "no-cache")
	if answer.fileName != "" {
		disposition := "attachment"
		if kind := path.Ext(answer.fileName); kind == ".html" || kind == ".svg" || kind == ".atom" {
			disposition = "inline"
		}
		header.Set("Content-Security-Policy", documentPolicy)
		header.Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": answer.fileName}))
	}
	w.WriteHeader(status)
	_, _ = w.Write(answer.file) // the reader has left
}
