package chart

import (
	"cmp"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/geography"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// A Map colours regions by their values.
type Map struct {
	// Heading says what the regions are, and Key is its column in the CSV file.
	Heading, Key string
	Regions      []Region
	Scale        Scale
}

// A Region is labelled with its name and value where they fit, or else with Short, such as its code.
type Region struct {
	Label, Short string
	Shape        geography.Shape
	Value        float64
}

// Table has a row for each region.
func (m Map) Table(l *locale.Locale) Table {
	heading, value := cmp.Or(m.Heading, l.T("chart.series")), m.Scale.axis().column(l.T("chart.value"))
	value.Numeric = true
	t := Table{Columns: []Column{TextColumn(heading, cmp.Or(m.Key, heading)), value}}
	for _, region := range m.Regions {
		t.Rows = append(t.Rows, []Cell{Text(region.Label), m.Scale.cell(l, region.Value)})
	}
	return t
}

func (m Map) draw(c *canvas) {
	var values []float64
	var across, down extent
	for _, region := range m.Regions {
		values = append(values, region.Value)
		for _, p := range slices.Concat(region.Shape...) {
			across.add(Axis{}, p.X)
			down.add(Axis{}, p.Y)
		}
	}
	scale := m.Scale.fitted(values)
	if scale.legend(c); across.high <= across.low || down.high <= down.low {
		return
	}
	zoom := min((c.width-2)/(across.high-across.low), min(1.2*c.width, 440)/(down.high-down.low))
	left, top := (c.width-zoom*(across.high-across.low))/2, c.cursor
	place := func(p geography.Point) point { return point{left + zoom*(p.X-across.low), top + zoom*(p.Y-down.low)} }
	c.cursor += zoom*(down.high-down.low) + 4

	colours := func(r Region) (fill, text Colour) {
		if !stats.IsFinite(r.Value) {
			return grid, Muted
		}
		return scale.colours(scale.class(r.Value))
	}
	for _, region := range m.Regions {
		fill, _ := colours(region)
		c.write(`<g class="region" stroke="#fff" stroke-width="1.5" stroke-linejoin="round">`)
		c.fill(outline(region.Shape, place), fill, 1)
		c.write(`</g>`)
	}
	z := zone{Box: box{left, top, c.width - left, c.cursor}.rounded(), Kind: "points"}
	var taken []box
	for _, region := range m.Regions {
		centre, room := region.Shape.Centre()
		at := place(centre)
		z.X, z.Y = append(z.X, pixel(at.x)), append(z.Y, pixel(at.y))
		_, colour := colours(region)
		name, value := font{weight: 600, colour: colour, anchor: "middle"}, scale.cell(c.locale, region.Value).Text
		for _, label := range []string{region.Label, region.Short} {
			half := name.widest([]string{label, value}) / 2
			needs := box{at.x - half, at.y - 14, at.x + half, at.y + 14}
			if label != "" && 2*half <= room*zoom-2 && !slices.ContainsFunc(taken, needs.overlaps) {
				c.text(at.x, at.y-7, label, name)
				c.text(at.x, at.y+7, value, font{colour: colour, anchor: "middle"})
				taken = append(taken, needs)
				break
			}
		}
	}
	c.zones = append(c.zones, z)
}

// outline leaves out points within a pixel of the last, so that a detailed file does not make a heavy page.
func outline(shape geography.Shape, place func(geography.Point) point) (p path) {
	for _, ring := range shape {
		var points []point
		for _, corner := range ring {
			at, n := place(corner), len(points)-1
			if n < 0 || max(at.x-points[n].x, points[n].x-at.x, at.y-points[n].y, points[n].y-at.y) >= 1 {
				points = append(points, at)
			}
		}
		if len(points) >= 3 {
			p = append(p.through(points), 'Z')
		}
	}
	return p
}
