package web

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"mime"
	"net/http"
	"path"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/parallel"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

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
	code := func(l *locale.Locale) string { return l.Code }
	if _, err := v.choose("lang", "", optionsOf(locale.All(), code, code)...); err != nil {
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
