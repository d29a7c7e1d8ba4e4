// Package ui has the parts that the website's pages and the self-contained reports share: figures, tables, key figures,
// notices and the style sheet. They need no request and no hub, only a context from [With].
package ui

import (
	"context"
	"embed"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"sync"

	"github.com/a-h/templ"

	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

//go:embed css/*.css
var styles embed.FS

var cssFiller = regexp.MustCompile(`(?s)/\*.*?\*/\n?|(?m)^ +`)

// Stylesheet returns the files of css/ in the order of their names, but base.css first.
var Stylesheet = sync.OnceValue(func() string {
	names, _ := fs.Glob(styles, "css/*.css") // the pattern is valid
	var base, others []byte
	for _, name := range names {
		content, _ := styles.ReadFile(name) // it has just been listed
		if name == "css/base.css" {
			base = content
		} else {
			others = append(others, content...)
		}
	}
	return cssFiller.ReplaceAllString(string(base)+string(others), "")
})

// A Host is the page or document that parts are rendered into.
type Host struct {
	Locale *locale.Locale
	// Source is the line under every figure that has none of its own: whose data it shows, and of when.
	Source string
	// Simulated is said in every figure and in every row of its CSV file.
	Simulated bool
	// Link returns the address of a figure in another format. Without it, figures have no downloads and no values on hover.
	Link func(id string, format Format) string
	// Show, if set, is told of each figure, and says whether to render it.
	Show func(Figure) bool
}

type hostKey struct{}

// With returns the context in which to render parts.
func With(ctx context.Context, host Host) context.Context {
	return context.WithValue(ctx, hostKey{}, host)
}

func hostOf(ctx context.Context) Host {
	if host, has := ctx.Value(hostKey{}).(Host); has {
		return host
	}
	return Host{Locale: locale.English}
}

// WriteDocument writes one HTML file that needs no other.
func WriteDocument(ctx context.Context, w io.Writer, host Host, title string, body templ.Component) error {
	return document(host.Locale, title, body).Render(With(ctx, host), w)
}

// A Stat is one key figure. Its Note may have links.
type Stat struct {
	Label, Value, Note string
	Links              []string
	// Tone is "", "good", "warn" or "bad".
	Tone string
}

// Linked renders a translated text, in which each [[…]] of the message becomes a link to the next address.
func Linked(text string, addresses ...string) templ.Component {
	var html strings.Builder
	for _, address := range addresses {
		before, rest, found := strings.Cut(text, locale.LinkStart)
		if !found {
			break
		}
		label, after, _ := strings.Cut(rest, locale.LinkEnd)
		html.WriteString(templ.EscapeString(before) + `<a href="` + templ.EscapeString(string(templ.URL(address))) + `">` + templ.EscapeString(label) + `</a>`)
		text = after
	}
	return templ.Raw(html.String() + templ.EscapeString(Plain(text)))
}

var linkMarks = strings.NewReplacer(locale.LinkStart, "", locale.LinkEnd, "")

// Plain returns a translated text without its links.
func Plain(text string) string { return linkMarks.Replace(text) }
