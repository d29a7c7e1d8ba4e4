package web

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

// An exporter turns the links of pages into the names of files, and so learns which views there are.
type exporter struct {
	// views has the address of each file, and waiting the files that have yet to be made.
	views   map[string]string
	waiting []string
	current string
	// combined has, by section, the views with several choices.
	combined map[string]map[string]bool
}

// Export renders the website as files with relative links, and passes each to write. No cycle may run meanwhile.
func Export(ctx context.Context, daemon *hub.Daemon, log *slog.Logger, write func(name string, content []byte) error) error {
	if daemon.Snapshot() == nil {
		return errors.New("the hub has published nothing to export")
	}
	e := &exporter{views: map[string]string{}, combined: map[string]map[string]bool{}}
	pages := server{daemon: daemon, log: log, shelf: &shelf{}, export: e}.pages()
	for _, section := range sections() {
		e.add(section.path(), nil)
	}
	for name := range assets(daemon.Snapshot()) {
		e.queue("static/"+name, "/static/"+name)
	}
	for ; len(e.waiting) > 0 && ctx.Err() == nil; e.waiting = e.waiting[1:] {
		e.current = e.waiting[0]
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, e.views[e.current], nil)
		if err != nil {
			return err
		}
		// A refusal is written too: it explains more than a link that leads nowhere.
		answer := record(pages, request)
		if answer.status >= http.StatusInternalServerError {
			return errors.Join(fmt.Errorf("%s could not be made", request.URL), ctx.Err())
		}
		if err := write(e.current, answer.body.Bytes()); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (e *exporter) queue(name, address string) string {
	if _, known := e.views[name]; !known {
		e.views[name], e.waiting = address, append(e.waiting, name)
	}
	return name
}

// add returns the file of a view, such as de/models/pooled/stratum-coast.nowcast.svg.
func (e *exporter) add(page string, query url.Values) string {
	if query.Get("page") == "1" {
		query.Del("page")
	}
	if page == feedPath {
		return e.queue(path.Join(query.Get("lang"), feedPath[1:]), page+"?"+query.Encode())
	}
	folders, extension := []string{query.Get("lang")}, ".html"
	for segment := range strings.SplitSeq(page[1:], "/") {
		unescaped, _ := url.PathUnescape(segment) // it was escaped here
		folders = append(folders, slug(unescaped))
	}
	var choices []string
	for _, name := range slices.Sorted(maps.Keys(query)) {
		if name != "lang" && name != "figure" && name != "format" {
			choices = append(choices, name+"-"+slug(strings.Join(query[name], ",")))
		}
	}
	name := strings.Join(choices, "_")
	if name == "" {
		name = "index"
	}
	if figure := query.Get("figure"); figure != "" {
		name += "." + slug(figure)
	}
	for _, text := range append([]string{page, "." + query.Get("format")}, choices...) {
		if kind := path.Ext(text); kind != "" && contentTypes[kind] != "" {
			extension = kind
		}
	}
	if query.Get("format") == string(ui.Embed) {
		extension = ".embed.html"
	}
	return e.queue(path.Join(append(folders, strings.TrimSuffix(name, extension)+extension)...), page+"?"+query.Encode())
}

// mostCombined views of a section have several choices at once. The sections with a choice of date or stratum have none:
// their combinations run into millions.
const mostCombined = 96

// narrow returns the query of a view that is exported: the one that was asked for, or else one with only the newest choice.
func (e *exporter) narrow(section string, query url.Values, pairs []string) url.Values {
	choices, newest := maps.Clone(query), url.Values{}
	maps.DeleteFunc(choices, func(name string, _ []string) bool {
		return slices.Contains([]string{"lang", "figure", "format", "page"}, name)
	})
	for pair := range slices.Chunk(pairs, 2) {
		if choices.Has(pair[0]) {
			newest[pair[0]] = choices[pair[0]]
		}
	}
	if len(choices) <= 1 || len(newest) == 0 {
		return query
	}
	if e.combined[section] == nil {
		e.combined[section] = map[string]bool{}
	}
	combined := e.combined[section]
	if section != frontSection && section != "submissions" && len(combined) < mostCombined {
		combined[choices.Encode()] = true
	}
	if combined[choices.Encode()] {
		return query
	}
	return changed(newest, []string{"lang", query.Get("lang")})
}
