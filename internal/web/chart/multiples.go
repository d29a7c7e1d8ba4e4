package chart

import (
	"cmp"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// Multiples are small charts of one kind, in a grid with one legend.
type Multiples struct {
	// Heading says what the panels are of, and Key is its column in the CSV file.
	Heading, Key string
	Panels       []Panel
	// SharedY gives all panels the same vertical axis.
	SharedY bool
	// Columns is the most panels side by side; 0 is 4.
	Columns int
}

// A Panel is one of [Multiples]. The titles of the first one's axes stand for all.
type Panel struct {
	// Note stands under the title, and Link makes the title a link.
	Title, Note, Link string
	XY
}

func (m Multiples) draw(c *canvas) {
	if len(m.Panels) == 0 {
		return
	}
	var series []Series
	var shared extent
	for _, p := range m.Panels {
		series = append(series, p.Series...)
		if _, values := p.extents(); values.isSet {
			shared.add(p.Y, values.low, values.high)
		}
	}
	first := m.Panels[0]
	keys, named := keysOf(series), []Rule{}
	// One rule can be told by its dashes; several need their labels in place.
	if len(first.Rules) == 1 && first.Rules[0].Label != "" {
		keys, named = append(keys, key{label: first.Rules[0].Label, pen: rulePen}), first.Rules
	}
	c.legend(keys)
	c.paragraph(first.Y.Title, axisFont)
	columns := min(cmp.Or(m.Columns, 4), len(m.Panels), max(int(c.width/200), 2))
	if c.width < narrow && len(m.Panels) <= 3 {
		columns = 1
	}
	gap := min(0.035*c.width, 28)
	width := (c.width - gap*float64(columns-1)) / float64(columns)
	height, row := cmp.Or(first.Height, 1)*min(30+0.38*width, 220), 0
	for panels := range slices.Chunk(m.Panels, columns) {
		top, heading := c.cursor+10, 0.0
		for i, p := range panels {
			heading = max(heading, p.head(c, float64(i)*(width+gap), top, width))
		}
		for i, p := range panels {
			left := float64(i) * (width + gap)
			_, values := p.extents()
			if m.SharedY {
				values = shared
			}
			p.Rules = unlabelled(p.Rules, named)
			p.plot(c, box{left, top + heading + 4, left + width - 4, top + heading + 4 + height}, values, row)
			row += len(c.zones[len(c.zones)-1].X)
		}
		c.cursor = top + heading + height + 32
	}
	first.titleX(c)
}

// head writes the title and the note, and returns their height.
func (p Panel) head(c *canvas, left, top, width float64) float64 {
	y, f := top+7, font{size: 13, weight: 600, colour: Ink}
	if p.Link != "" && c.withLinks {
		f.colour = Accent
	}
	write := func(text string, f font) {
		for _, line := range f.twoLines(text, width) {
			c.text(left, y, line, f)
			y += lineHeight
		}
	}
	if c.link(p.Link, func() { write(p.Title, f) }); p.Note != "" {
		write(p.Note, axisFont)
	}
	return y - top - lineHeight + 15
}

// unlabelled takes the labels off the rules that the legend names.
func unlabelled(rules, named []Rule) []Rule {
	rules = slices.Clone(rules)
	for i := range rules {
		if slices.ContainsFunc(named, func(r Rule) bool { return r.Label == rules[i].Label }) {
			rules[i].Label = ""
		}
	}
	return rules
}

// Table has the rows of all panels, one after another.
func (m Multiples) Table(l *locale.Locale) Table {
	heading := cmp.Or(m.Heading, l.T("chart.series"))
	t := Table{Columns: []Column{TextColumn(heading, cmp.Or(m.Key, heading))}}
	for _, p := range m.Panels {
		own := p.Table(l)
		var positions []int
		for _, column := range own.Columns {
			i := slices.IndexFunc(t.Columns, func(c Column) bool { return slices.Equal(c.Keys, column.Keys) })
			if i < 1 || slices.Contains(positions, i) {
				i, t.Columns = len(t.Columns), append(t.Columns, column)
			}
			positions = append(positions, i)
		}
		for _, cells := range own.Rows {
			row := make([]Cell, len(t.Columns))
			row[0] = Text(p.Title)
			for i, cell := range cells {
				row[positions[i]] = cell
			}
			t.Rows = append(t.Rows, row)
		}
	}
	for i, row := range t.Rows {
		t.Rows[i] = append(row, make([]Cell, len(t.Columns)-len(row))...)
	}
	return t
}
