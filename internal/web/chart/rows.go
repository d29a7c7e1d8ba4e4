package chart

import (
	"cmp"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// Intervals has a labelled row for each category, with a dot and its bands for each series.
type Intervals struct {
	// Heading says what the rows are of, and Key is its column in the CSV file.
	Heading, Key string
	Labels       []string
	Axis         Axis
	// Series have a Y for each label, and no X.
	Series []Series
	Rules  []Rule
	// Height, in pixels, spreads few rows out, to fill the room beside another chart.
	Height float64
}

// Bars has a labelled row for each category, with its series stacked in one bar, and their sum at its end.
type Bars Intervals

// Table has a row for each label.
func (in Intervals) Table(l *locale.Locale) Table {
	heading := cmp.Or(in.Heading, l.T("chart.series"))
	t := Table{Columns: append([]Column{TextColumn(heading, cmp.Or(in.Key, heading))}, columnsOf(l, in.Series, in.Axis)...)}
	for i, label := range in.Labels {
		row := []Cell{Text(label)}
		for _, s := range in.Series {
			row = s.appendCells(row, l, in.Axis, i)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Table has a row for each label.
func (b Bars) Table(l *locale.Locale) Table { return Intervals(b).Table(l) }

// rows draws the labels and the axis, and calls each with the middle of every row. Labels that would take too much of the
// width stand above their rows. The notes stand at the right edge.
func (in Intervals) rows(c *canvas, values extent, height float64, notes []string, each func(i int, x ruler, y float64)) {
	f := font{size: 13, colour: Ink}
	left, above := f.widest(in.Labels)+12, 0.0
	if left > 0.38*c.width {
		left, above = 4, lineHeight
	}
	if c.width >= narrow {
		height = max(height, min(in.Height/float64(max(len(in.Labels), 1))-above, 64))
	}
	for _, rule := range in.Rules {
		if values.add(in.Axis, rule.At); rule.Label != "" {
			c.cursor += lineHeight / float64(len(in.Rules))
		}
	}
	area := box{left, c.cursor + 4, c.width - f.widest(notes) - 12, c.cursor + 4 + float64(len(in.Labels))*(height+above)}
	x := in.Axis.rounded(values, max(int(area.width()/70), 3))
	x.from, x.to = area.left, area.right
	ticks := x.fittingTicks(c.locale)
	var lines path
	for _, tick := range ticks {
		lines = lines.segment(x.at(tick.At), area.top, x.at(tick.At), area.bottom)
	}
	c.stroke(lines, pen{colour: grid})
	c.tickLabels(x, ticks, area.bottom+12, 0, c.width)
	for _, rule := range in.Rules {
		if x.shows(rule.At) && x.holds(rule.At) {
			c.stroke(path{}.segment(x.at(rule.At), area.top, x.at(rule.At), area.bottom), rulePen)
			c.tickLabels(x, []Tick{{rule.At, rule.Label}}, area.top-9, 0, c.width)
		}
	}
	z := zone{Box: box{0, area.top, c.width, area.bottom}.rounded(), Kind: "y"}
	for i, label := range in.Labels {
		y := area.top + float64(i)*(height+above) + above + height/2
		c.stroke(path{}.segment(area.left, y, area.right, y), pen{colour: grid})
		if above > 0 {
			c.text(0, y-height/2-5, f.shorten(label, c.width), font{size: f.size, colour: Ink, halo: true})
		} else {
			c.text(left-12, y, label, f.anchored("end"))
		}
		if each(i, x, y); i < len(notes) {
			c.text(c.width, y, notes[i], f.anchored("end"))
		}
		z.Y = append(z.Y, pixel(y))
	}
	c.zones, c.cursor = append(c.zones, z), area.bottom+24
	c.paragraph(in.Axis.Title, axisFont.anchored("middle"))
}

func (in Intervals) draw(c *canvas) {
	var values extent
	var dotted []Series
	for _, s := range in.Series {
		s.addTo(&values, in.Axis)
		s.Mark = Dots
		dotted = append(dotted, s)
	}
	var notes []string
	if len(in.Series) == 1 {
		for _, value := range in.Series[0].Y {
			notes = append(notes, in.Axis.format(c.locale, value))
		}
	}
	const pitch = 11
	c.legend(keysOf(dotted))
	in.rows(c, values, 15+pitch*float64(len(in.Series)), notes, func(i int, x ruler, middle float64) {
		for n, s := range in.Series {
			y := middle + pitch*(float64(n)-float64(len(in.Series)-1)/2)
			for _, band := range s.Bands {
				if low, high := valueAt(band.Low, i), valueAt(band.High, i); stats.IsFinite(low + high) {
					c.stroke(path{}.segment(x.within(low), y, x.within(high), y), pen{colour: s.Colour, width: 6, opacity: 0.32})
				}
			}
			if value := valueAt(s.Y, i); x.shows(value) {
				c.stroke(path{}.dot(x.within(value), y), pen{colour: s.Colour, width: 9})
			}
		}
	})
}

func (b Bars) draw(c *canvas) {
	var values extent
	var notes []string
	for i := range b.Labels {
		var below, above float64
		note := locale.NoValue
		for _, s := range b.Series {
			if value := valueAt(s.Y, i); stats.IsFinite(value) {
				below, above = below+min(value, 0), above+max(value, 0)
				note = b.Axis.format(c.locale, below+above)
			}
		}
		values.add(b.Axis, below, above)
		notes = append(notes, note)
	}
	var keys []key
	for _, s := range b.Series {
		if s.Label != "" && !s.Unlabelled {
			keys = append(keys, key{label: s.Label, pen: s.pen(), area: 1})
		}
	}
	c.legend(keys)
	Intervals(b).rows(c, values, 26, notes, func(i int, x ruler, y float64) {
		var below, above float64
		for _, s := range b.Series {
			value, end := valueAt(s.Y, i), &above
			if value < 0 {
				end = &below
			}
			if stats.IsFinite(value) {
				c.fill(path{}.rectangle(box{x.within(*end), y - 8, x.within(*end + value), y + 8}), s.Colour, 1)
				*end += value
			}
		}
	})
}
