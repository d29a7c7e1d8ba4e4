package ui

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/web/chart"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// A Format is a form of a figure besides that in its page.
type Format string

// The formats.
const (
	CSV   Format = "csv"
	SVG   Format = "svg"
	Embed Format = "embed"
)

// A Figure is a chart with all that belongs to it, or a table that can be downloaded. It is a templ component.
type Figure struct {
	// ID is unique in its page, and made of small letters, digits and hyphens. It names the downloads too.
	ID string
	// Title says what is shown, and Subtitle of what and when.
	Title, Subtitle string
	// Description says what the chart shows to those who cannot see it. Without one, they hear the title.
	Description string
	// Note stands under the chart, with a link to each of Links. Source replaces the host's.
	Note   string
	Links  []string
	Source string

	Chart chart.Chart
	// Table replaces the chart's own table in the page and in the CSV file. Without a chart, it is the figure.
	Table *chart.Table
	// Half is for a figure in a column of <div class="columns">.
	Half bool
}

// Render implements templ.Component.
func (f Figure) Render(ctx context.Context, w io.Writer) error {
	host := hostOf(ctx)
	if host.Show != nil && !host.Show(f) {
		return nil
	}
	view := figureView{Figure: f, host: host}
	if f.Chart != nil {
		view.drawn = f.Chart.Table(host.Locale)
	}
	if view.shown = view.drawn; f.Table != nil {
		view.shown = *f.Table
	}
	return figure(view).Render(ctx, w)
}

// Formats returns those in which the figure can be had.
func (f Figure) Formats() []Format {
	if f.Chart == nil {
		return []Format{CSV, Embed}
	}
	return []Format{CSV, SVG, Embed}
}

// CSV returns the figure's values as a file.
func (f Figure) CSV(host Host) []byte {
	note := ""
	if host.Simulated {
		note = "simulated"
	}
	if f.Table != nil {
		return f.Table.CSV(note)
	}
	return f.Chart.Table(host.Locale).CSV(note)
}

// SVG returns the chart as a file, with its title, note and source.
func (f Figure) SVG(host Host) []byte {
	return chart.Standalone(f.Chart, host.Locale, chart.Caption{
		Title: f.Title, Subtitle: f.Subtitle, Description: f.description(), Footer: []string{Plain(f.Note), f.source(host)},
	})
}

// Credited names a hub, and whom its data are from if it says so.
func Credited(l *locale.Locale, hub, credit string) string {
	if credit == "" {
		return hub
	}
	return l.T("figure.source_credit", "hub", hub, "credit", credit)
}

func (f Figure) description() string {
	return cmp.Or(f.Description, strings.TrimSuffix(f.Title+". "+f.Subtitle, ". "))
}

func (f Figure) source(host Host) string {
	if host.Simulated {
		return cmp.Or(f.Source, host.Source) + " " + host.Locale.T("figure.simulated")
	}
	return cmp.Or(f.Source, host.Source)
}

type figureView struct {
	Figure
	host Host
	// drawn is the chart's own table, and shown the one that readers get.
	drawn, shown chart.Table
}

// drawings are at the widths that css/figure.css chooses between.
func (f figureView) drawings() string {
	widths := []int{340, 660, 1020}
	if f.Half {
		widths = []int{340, 480}
	}
	var svg strings.Builder
	for _, width := range widths {
		svg.WriteString(chart.Inline(f.Chart, f.host.Locale, width, f.description()))
	}
	return svg.String()
}

// readouts are the texts of the chart's table, the titles first, for the script. It reads them from the page's table if
// that is the same.
func (f figureView) readouts() string {
	if f.Table == nil {
		return ""
	}
	rows := make([][]string, 1+len(f.drawn.Rows))
	for _, column := range f.drawn.Columns {
		rows[0] = append(rows[0], column.Title)
	}
	for i, row := range f.drawn.Rows {
		for _, cell := range row {
			rows[1+i] = append(rows[1+i], cell.Text)
		}
	}
	text, _ := json.Marshal(rows) // strings always can be
	return string(text)
}
