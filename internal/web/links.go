package web

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/web/ui"
	"github.com/nowcasthub/nowcasthub/truth"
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

// dateLink links to this view on another date. The current round needs no parameter, so that its link stays current.
func (v *visit) dateLink(date calendar.Date) string {
	if date == v.Status.Current {
		return v.with("date", "")
	}
	return v.with("date", date.String())
}

// stratumLink links to a page about a stratum. The hub's first needs no parameter.
func (v *visit) stratumLink(path string, stratum truth.Stratum, pairs ...string) string {
	if stratum != v.Hub.Main[0] {
		pairs = append(pairs, "stratum", stratumValue(stratum))
	}
	return v.link(path, pairs...)
}

var unsafeInNames = regexp.MustCompile(`[^A-Za-z0-9._-]+|^\.|\.$`)

// slug makes any text safe as an id or as the name of a file. Where that changes it, a hash keeps it apart from others.
func slug(text string) string {
	const longest = 60
	safe := unsafeInNames.ReplaceAllString(text, "-")
	if safe == text && len(safe) <= longest {
		return text
	}
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%s-%x", strings.Trim(safe[:min(len(safe), longest)], "-"), sum[:3])
}
