package ui

import (
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/nowcasthub/nowcasthub/internal/web/chart"
)

// longestUnbroken keeps a date or a short name on one line. A longer text may break, so that a phone shows numbers beside it.
const longestUnbroken = 16

// rows is written by hand, since a page can have thousands of cells.
func rows(t chart.Table) templ.Component {
	var html strings.Builder
	for _, row := range t.Rows {
		html.WriteString("<tr>")
		for i, cell := range row {
			start, end := "<td", "</td>"
			if i == 0 {
				start, end = `<th scope="row"`, "</th>"
			}
			if html.WriteString(start); i < len(t.Columns) && t.Columns[i].Numeric {
				html.WriteString(` class="number"`)
			} else if utf8.RuneCountInString(cell.Text) > longestUnbroken {
				html.WriteString(` class="long"`)
			} else if i > 0 {
				html.WriteString(` class="short"`)
			}
			text := templ.EscapeString(cell.Text)
			if cell.Link != "" {
				text = `<a href="` + templ.EscapeString(string(templ.URL(cell.Link))) + `">` + text + `</a>`
			}
			if cell.Class != "" {
				text = `<span class="` + templ.EscapeString(cell.Class) + `">` + text + `</span>`
			}
			html.WriteByte('>')
			html.WriteString(text)
			html.WriteString(end)
		}
		html.WriteString("</tr>")
	}
	return templ.Raw(html.String())
}
