package web

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/web/ui"
)

func rootFrom(path string) string {
	return cmp.Or(strings.Repeat("../", max(strings.Count(path, "/")-1, 0)), "./")
}

// link returns the address of a page, such as "/models", in the reader's language. The pairs are names and values of
// parameters; one with an empty value is left out.
func (v *visit) link(path string, pairs ...string) string {
	return v.root + v.address(path, changed(url.Values{"lang": {v.Code}}, pairs))
}

// with returns the address of this view with some parameters changed.
func (v *visit) with(pairs ...string) string {
	path, query := v.request.URL.EscapedPath(), changed(v.query, append([]string{"figure", "", "format", ""}, pairs...))
	if v.export != nil {
		query = v.export.narrow(v.section, query, pairs)
	}
	return v.root + v.address(path, query)
}

func (v *visit) modelLink(id string) string { return v.link("/models/" + url.PathEscape(id)) }

func (v *visit) figureLink(id string, format ui.Format) string {
	return v.with("figure", id, "format", string(format))
}

func changed(query url.Values, pairs []string) url.Values {
	query = maps.Clone(query)
	for pair := range slices.Chunk(pairs, 2) {
		query.Set(pair[0], pair[1])
	}
	maps.DeleteFunc(query, func(_ string, values []string) bool { return len(values) == 0 || values[0] == "" })
	return query
}

// address is relative to the site's root.
func (v *visit) address(path string, query url.Values) string {
	if query.Get("lang") == v.homeLocale().Code {
		query.Del("lang")
	}
	if v.export != nil {
		return v.export.add(path, query)
	}
	return strings.TrimSuffix(path[1:]+"?"+query.Encode(), "?")
}

// absolute returns the whole address of a link of this page. Unless the hub names its own, it is a guess from the request.
func (v *visit) absolute(link string) string {
	if v.export != nil && v.Hub.Settings.Site.URL == "" {
		return link
	}
	home := cmp.Or(string(v.Hub.Settings.Site.URL), "http://"+v.request.Host)
	return strings.TrimSuffix(home, "/") + "/" + strings.TrimPrefix(link, v.root)
}
