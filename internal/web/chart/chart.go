// Package chart draws every chart of the website as SVG, and gives each one's values as a table.
//
// A drawing carries its colours as attributes, so that it stands alone in any program, and as classes, by which a page's
// style sheet gives it a dark theme. Text does not scale with the picture, so a page holds a drawing for each range of widths.
// Throughout, NaN is a value that is missing.
package chart

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// A Chart is an [XY], [Multiples], [Bars], [Intervals], [Heat] or [Map].
type Chart interface {
	// Table returns all that the chart shows.
	Table(l *locale.Locale) Table
	// draw draws from the canvas's cursor down, and moves the cursor below what it drew.
	draw(c *canvas)
}

// A zone tells the page's script which of the chart's table belongs to a place in the drawing.
type zone struct {
	// Box is left, top, right and bottom.
	Box [4]int `json:"box"`
	// Kind is "x" or "y" where the i-th place on that axis shows row First+i, "points" where the i-th pair of places does, and
	// "cells" where the j-th y and the i-th x show that row's cell i+1.
	Kind  string `json:"kind"`
	X     []int  `json:"x,omitempty"`
	Y     []int  `json:"y,omitempty"`
	First int    `json:"first"`
}

// Inline draws a chart for a page, at a width in pixels. The description is read out in place of the picture.
func Inline(chart Chart, l *locale.Locale, width int, description string) string {
	c := &canvas{locale: l, width: float64(width), withLinks: true}
	chart.draw(c)
	role := "img"
	if c.hasLinks {
		role = "group"
	}
	zones, _ := json.Marshal(c.zones) // numbers and fixed words, none with an apostrophe
	return fmt.Sprintf(`<svg class="w%d" viewBox="0 0 %[1]d %.0f" role="%s" aria-label="%s" font-size="%d" data-zones='%s'>%s</svg>`,
		width, c.cursor, role, escape(description), smallText, zones, c.svg)
}

// A Caption is the text around a chart that stands alone.
type Caption struct {
	Title, Subtitle, Description string
	// Footer has paragraphs, such as the source and the date.
	Footer []string
}

// Standalone draws a chart as an SVG file that needs no style sheet.
func Standalone(chart Chart, l *locale.Locale, caption Caption) []byte {
	const width, margin = 840, 28
	c := &canvas{locale: l, width: width}
	c.paragraph(caption.Title, font{size: 21, weight: 700, colour: Ink})
	c.cursor += 2
	c.paragraph(caption.Subtitle, font{size: 14, colour: Muted})
	c.cursor += 14
	chart.draw(c)
	c.cursor += 12
	for _, text := range caption.Footer {
		c.paragraph(text, font{colour: Muted})
	}
	var file strings.Builder
	fmt.Fprintf(&file, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%.0f" viewBox="0 0 %[1]d %.0[2]f" xml:lang="%s" role="img" `+
		`font-family="Inter, 'Helvetica Neue', Arial, sans-serif" font-size="%d">`, width+2*margin, c.cursor+2*margin, l.Code, smallText)
	fmt.Fprintf(&file, `<title>%s</title><desc>%s</desc>`, escape(caption.Title), escape(caption.Description))
	fmt.Fprintf(&file, `<rect width="100%%" height="100%%" fill="#fff"/><g transform="translate(%d %[1]d)">%s</g></svg>`+"\n", margin, c.svg)
	return []byte(file.String())
}
