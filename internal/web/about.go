package web

import (
	"bytes"
	"cmp"
	"strconv"
	"time"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"

	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/table"
)

func aboutPage(v *visit) (response, error) {
	translated, errTranslated := v.siteFile(config.AboutFile(config.Language(v.Code)))
	general, errGeneral := v.siteFile(config.AboutFile(""))
	markdown, err := table.Text([]byte(cmp.Or(string(translated), v.translation().AboutText, string(general), v.Hub.Settings.Site.AboutText)))
	if err != nil {
		markdown = v.T("about.unreadable", "reason", err.Error())
	}
	html, err := markdownHTML([]byte(markdown))
	return response{title: v.T("section.about"), summary: v.purpose(), body: aboutView(v, html)}, cmp.Or(errTranslated, errGeneral, err)
}

func (v *visit) purpose() string {
	return v.T(v.ifForecasts("about.lead_forecast", "about.lead"), "quantity", v.quantity())
}

// markdownHTML leaves out raw HTML and links that run scripts. It puts the headings below the page's own, and makes links of
// images, since a page loads nothing from elsewhere.
func markdownHTML(source []byte) (string, error) {
	tables := extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))
	markdown := goldmark.New(goldmark.WithExtensions(tables, extension.Linkify))
	document := markdown.Parser().Parse(text.NewReader(source))
	var headings []*ast.Heading
	var images []*ast.Image
	top := 6
	err := ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if heading, is := node.(*ast.Heading); is && entering {
			headings, top = append(headings, heading), min(top, heading.Level)
		} else if image, is := node.(*ast.Image); is && entering {
			images = append(images, image)
		}
		return ast.WalkContinue, nil
	})
	for _, heading := range headings {
		heading.Level = min(heading.Level-top+2, 6)
	}
	for _, image := range images {
		link := ast.NewLink()
		link.Destination = image.Destination
		for image.HasChildren() {
			link.AppendChild(link, image.FirstChild())
		}
		if !link.HasChildren() {
			link.AppendChild(link, ast.NewString(image.Destination))
		}
		image.Parent().ReplaceChild(image.Parent(), image, link)
	}
	var html bytes.Buffer
	err = cmp.Or(err, markdown.Renderer().Render(&html, source, document))
	return html.String(), err
}

func (v *visit) citation() string {
	site := v.Hub.Settings.Site
	if site.Citation != "" {
		return site.Citation
	}
	year := strconv.Itoa(v.Status.Current.Start(time.UTC).Year())
	key := v.ifForecasts("about.citation_forecast", "about.citation")
	return v.T(key, "hub", v.title(), "year", year, "quantity", v.quantity(), "date", v.Date(v.Status.Current)) + " " + string(site.URL)
}
