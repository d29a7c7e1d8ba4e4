package chart

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// A Heat is a grid of coloured cells.
type Heat struct {
	// Rows and Columns have Names. Ticks, at positions from 0, replace the names on the drawing. Where these do not all fit,
	// some are left out; those of the columns of a Matrix are turned upright instead.
	Rows, Columns Axis
	// Values are by row and then by column.
	Values [][]float64
	Scale  Scale
	// Text, if set, is written in the cells, where it fits.
	Text   [][]string
	Matrix bool
	// Square keeps cells from growing wider than they are tall.
	Square bool
}

// Table has the grid as it is drawn.
func (h Heat) Table(l *locale.Locale) Table {
	t := Table{Columns: []Column{h.Rows.column(l.T("chart.series"))}}
	for _, name := range h.Columns.Names {
		t.Columns = append(t.Columns, NumberColumn(name))
	}
	for r, name := range h.Rows.Names {
		row := []Cell{Text(name)}
		for column := range h.Columns.Names {
			row = append(row, h.Scale.cell(l, h.value(r, column)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (h Heat) value(row, column int) float64 {
	if row >= len(h.Values) {
		return math.NaN()
	}
	return valueAt(h.Values[row], column)
}

// labelled returns the axis with only one of its names and its ticks.
func labelled(a Axis) ruler {
	r := a.span(extent{})
	if a.Ticks != nil {
		r.Names = nil
	}
	return r
}

func (h Heat) draw(c *canvas) {
	rows, columns := len(h.Rows.Names), len(h.Columns.Names)
	if rows == 0 || columns == 0 {
		return
	}
	scale := h.Scale.fitted(slices.Concat(h.Values...))
	scale.legend(c)
	if !h.Matrix {
		c.paragraph(h.Rows.Title, axisFont)
	}
	x, y, left := labelled(h.Columns), labelled(h.Rows), 0.0
	for _, tick := range y.ticks(c.locale, rows) {
		left = min(max(left, axisFont.measure(tick.Label)+8), 0.4*c.width)
	}
	width := min((c.width-left)/float64(columns), 88)
	height := min(max(width, 7), 30, max(400/float64(rows), 4))
	if h.Matrix || h.Text != nil || rows <= 16 {
		height = max(height, 20)
	}
	if h.Square {
		width = min(width, height+4)
	}
	x.from, x.to = left, left+width*float64(columns)
	if h.Matrix {
		h.columnHeads(c, x, width)
	}
	y.from, y.to = c.cursor+4, c.cursor+4+height*float64(rows)
	for _, tick := range y.ticks(c.locale, max(int((y.to-y.from)/15), 1)) {
		c.text(left-8, y.at(tick.At), axisFont.shortenAmong(tick.Label, h.Rows.Names, left-8), axisFont.anchored("end"))
	}
	h.cells(c, scale, x, y, width, height)
	if c.cursor = y.to + 4; !h.Matrix {
		c.tickLabels(x, x.fittingTicks(c.locale), y.to+12, 0, c.width)
		c.cursor += 20
		c.paragraph(h.Columns.Title, axisFont.anchored("middle"))
	}
}

func (h Heat) columnHeads(c *canvas, x ruler, width float64) {
	longest := axisFont.widest(h.Columns.Names)
	if longest <= width-4 {
		c.tickLabels(x, x.ticks(c.locale, len(h.Columns.Names)), c.cursor+8, 0, c.width)
		c.cursor += lineHeight
		return
	}
	longest = min(longest, 0.4*c.width, 200)
	c.cursor += longest
	for i, name := range h.Columns.Names {
		c.write(`<g transform="translate(`, coordinate(x.at(float64(i))), " ", coordinate(c.cursor), `) rotate(-90)">`)
		c.text(0, 0, axisFont.shortenAmong(name, h.Columns.Names, longest), axisFont)
		c.write(`</g>`)
	}
	c.cursor += 2
}

// cells draws one path for each class, which is far shorter than an element for each cell.
func (h Heat) cells(c *canvas, scale Scale, x, y ruler, width, height float64) {
	inner := func(size float64) string {
		if size >= 6 {
			size--
		}
		return coordinate(size)
	}
	size := "h" + inner(width) + "v" + inner(height) + "h-" + inner(width) + "z"
	paths, z := map[int]path{}, zone{Box: box{x.from, y.from, x.to, y.to}.rounded(), Kind: "cells"}
	for column := range h.Columns.Names {
		z.X = append(z.X, pixel(x.at(float64(column))))
	}
	for row := range h.Rows.Names {
		z.Y = append(z.Y, pixel(y.at(float64(row))))
		for column := range h.Columns.Names {
			if value := h.value(row, column); stats.IsFinite(value) {
				class := scale.class(value)
				paths[class] = append(paths[class].to('M', x.at(float64(column)-0.5), y.at(float64(row)-0.5)), size...)
			}
		}
	}
	for _, class := range slices.Sorted(maps.Keys(paths)) {
		colour, _ := scale.colours(class)
		c.fill(paths[class], colour, 1)
	}
	c.zones = append(c.zones, z)
	f := font{anchor: "middle", size: 11}
	if f.widest(slices.Concat(h.Text...)) > width-4 {
		return
	}
	for row, texts := range h.Text {
		for column, text := range texts {
			if f.colour = Muted; stats.IsFinite(h.value(row, column)) {
				_, f.colour = scale.colours(scale.class(h.value(row, column)))
			}
			c.text(x.at(float64(column)), y.at(float64(row)), text, f)
		}
	}
}

// Counting returns an axis with the names 0 to n-1, and a tick at every step-th.
func Counting(title string, n, step int) Axis {
	a := Axis{Title: title}
	for i := range n {
		if a.Names = append(a.Names, strconv.Itoa(i)); i%step == 0 {
			a.Ticks = append(a.Ticks, Tick{float64(i), a.Names[i]})
		}
	}
	return a
}
