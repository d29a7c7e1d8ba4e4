package chart

import (
	"cmp"
	"encoding/xml"
	"math"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

const (
	smallText  = 12
	lineHeight = 16
	// narrow is the width below which charts save room, as on a phone.
	narrow = 440
)

// A canvas is a drawing of a fixed width that grows downwards.
type canvas struct {
	locale *locale.Locale
	width  float64
	cursor float64
	svg    []byte
	zones  []zone

	withLinks, hasLinks bool
}

type box struct{ left, top, right, bottom float64 }

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }

func (b box) rounded() [4]int {
	return [4]int{pixel(b.left), pixel(b.top), pixel(b.right), pixel(b.bottom)}
}

func pixel(at float64) int { return int(math.Round(at)) }

func (c *canvas) write(parts ...string) {
	for _, part := range parts {
		c.svg = append(c.svg, part...)
	}
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder does not fail
	return escaped.String()
}

// appendCoordinate keeps one decimal.
func appendCoordinate(text []byte, value float64) []byte {
	tenths := int64(math.Round(min(max(value, -1e5), 1e5) * 10))
	if tenths < 0 {
		text, tenths = append(text, '-'), -tenths
	}
	if text = strconv.AppendInt(text, tenths/10, 10); tenths%10 != 0 {
		text = append(text, '.', byte('0'+tenths%10))
	}
	return text
}

func coordinate(value float64) string { return string(appendCoordinate(nil, value)) }

// A path is the data of an SVG path.
type path []byte

func (p path) to(command byte, x, y float64) path {
	return appendCoordinate(append(appendCoordinate(append(p, command), x), ' '), y)
}

func (p path) segment(x1, y1, x2, y2 float64) path { return p.to('M', x1, y1).to('L', x2, y2) }

// dot is a stroke of no length, which its round ends make a disc.
func (p path) dot(x, y float64) path { return append(p.to('M', x, y), "h.01"...) }

func (p path) rectangle(b box) path {
	p = appendCoordinate(append(p.to('M', b.left, b.top), 'H'), b.right)
	p = appendCoordinate(append(p, 'V'), b.bottom)
	return append(appendCoordinate(append(p, 'H'), b.left), 'Z')
}

// A pen with no opacity is opaque.
type pen struct {
	colour         Colour
	width, opacity float64
	dashed         bool
}

func opacity(value float64) string {
	if value == 0 || value >= 1 {
		return ""
	}
	return ` opacity="` + strconv.FormatFloat(value, 'f', 2, 64) + `"`
}

func (c *canvas) stroke(p path, with pen) {
	if len(p) == 0 {
		return
	}
	c.write(`<path`, with.colour.attributes(), ` fill="none" stroke="currentColor"`, opacity(with.opacity))
	if with.width > 1 {
		c.write(` stroke-width="`, coordinate(with.width), `" stroke-linecap="round" stroke-linejoin="round"`)
	}
	if with.dashed {
		c.write(` stroke-dasharray="4 4.5"`)
	}
	c.write(` d="`, string(p), `"/>`)
}

func (c *canvas) fill(p path, colour Colour, alpha float64) {
	if len(p) > 0 {
		c.write(`<path`, colour.attributes(), ` fill="currentColor" fill-rule="evenodd"`, opacity(alpha), ` d="`, string(p), `"/>`)
	}
}

// link makes what draw draws a link, unless the address is empty or the drawing stands alone.
func (c *canvas) link(address string, draw func()) {
	if address == "" || !c.withLinks {
		draw()
		return
	}
	c.hasLinks = true
	c.write(`<a href="`, escape(address), `">`)
	draw()
	c.write(`</a>`)
}

// text writes one line whose middle is at the height y.
func (c *canvas) text(x, y float64, text string, f font) {
	if text == "" {
		return
	}
	attributes := ` x="` + coordinate(x) + `" y="` + coordinate(y+0.35*float64(cmp.Or(f.size, smallText))) + `" fill="currentColor"`
	if f.size != 0 {
		attributes += ` font-size="` + strconv.Itoa(f.size) + `"`
	}
	if f.weight != 0 {
		attributes += ` font-weight="` + strconv.Itoa(f.weight) + `"`
	}
	if f.anchor != "" {
		attributes += ` text-anchor="` + f.anchor + `"`
	}
	if f.halo {
		c.write(`<text`, paper.attributes(), attributes, ` stroke="currentColor" stroke-width="3" stroke-linejoin="round" aria-hidden="true">`,
			escape(text), `</text>`)
	}
	c.write(`<text`, f.colour.attributes(), attributes, `>`, escape(text), `</text>`)
}

// paragraph writes text at the cursor, on as many lines as it needs.
func (c *canvas) paragraph(text string, f font) {
	height := 1.35 * float64(cmp.Or(f.size, smallText))
	x := 0.0
	if f.anchor == "middle" {
		x = c.width / 2
	}
	for _, line := range f.wrap(text, c.width) {
		c.text(x, c.cursor+height/2, line, f)
		c.cursor += height
	}
}

func (b box) overlaps(other box) bool {
	return b.left < other.right && other.left < b.right && b.top < other.bottom && other.top < b.bottom
}

type point struct{ x, y float64 }

func (p path) through(points []point) path {
	for i, at := range points {
		p = p.to("ML"[min(i, 1)], at.x, at.y)
	}
	return p
}
