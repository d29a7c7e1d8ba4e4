package chart

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// An XY is a chart of lines, bands, dots or columns. Where there is room, lines are labelled at their ends.
type XY struct {
	// The title of Y stands above the axis. That of X stands below, unless it has dates, years or names.
	X, Y   Axis
	Series []Series
	Rules  []Rule
	Shades []Shade
	// Legend asks for a legend even where there is room for labels on the lines.
	Legend bool
	// LabelsInPlace is for lines that end at different places: each is labelled just there.
	LabelsInPlace bool
	// Height is a factor on the usual height; 0 is 1.
	Height float64
}

func (xy XY) extents() (x, y extent) {
	for _, s := range xy.Series {
		x.add(xy.X, s.X...)
		s.addTo(&y, xy.Y)
	}
	for _, rule := range xy.Rules {
		if !rule.Diagonal {
			y.add(xy.Y, rule.At)
		}
	}
	return x, y
}

// places returns every X, sorted, and the least distance between two.
func (xy XY) places() (places []float64, gap float64) {
	for _, s := range xy.Series {
		places = append(places, s.X...)
	}
	places = slices.DeleteFunc(places, func(x float64) bool { return !stats.IsFinite(x) })
	slices.Sort(places)
	places, gap = slices.Compact(places), 1
	for i := 1; i < len(places); i++ {
		if i == 1 || places[i]-places[i-1] < gap {
			gap = places[i] - places[i-1]
		}
	}
	return places, gap
}

func (xy XY) has(mark Mark) bool {
	return slices.ContainsFunc(xy.Series, func(s Series) bool { return s.Mark == mark })
}

func (xy XY) draw(c *canvas) {
	height := min(cmp.Or(xy.Height, 1)*min(150+0.2*c.width, 340), 0.9*c.width)
	keys, room := keysOf(xy.Series), 0.0
	for _, k := range keys {
		room = max(room, k.font().measure(k.label)+16)
	}
	linesOnly := !slices.ContainsFunc(xy.Series, func(s Series) bool { return !s.Unlabelled && (s.Mark == Dots || s.Mark == Columns) })
	if xy.LabelsInPlace {
		room = 6
	} else if xy.Legend || !linesOnly || c.width < narrow || room > 0.3*c.width || float64(len(keys))*lineHeight > height {
		c.legend(keys)
		keys, room = nil, 6
	}
	c.paragraph(xy.Y.Title, axisFont)
	_, values := xy.extents()
	frame := box{0, c.cursor + 12, c.width - max(room, 6), c.cursor + 12 + height}
	x, y := xy.plot(c, frame, values, 0)
	if area := (box{x.from, frame.top, x.to, frame.bottom}); xy.LabelsInPlace {
		c.labelsInPlace(xy.ends(keys, x, y), area)
	} else {
		c.endLabels(xy.ends(keys, x, y), area)
	}
	c.cursor = frame.bottom + 26
	xy.titleX(c)
}

// ends finds where the line or band of each key ends.
func (xy XY) ends(keys []key, x, y ruler) (found []key) {
	for _, k := range keys {
		has := false
		for _, s := range xy.Series {
			if s.Label == k.label && !has {
				k.end, has = s.last(x, y, s.Y)
			}
			for _, band := range s.Bands {
				if band.Label == k.label && !has {
					k.end, has = s.last(x, y, band.High)
				}
			}
		}
		if has {
			found = append(found, k)
		}
	}
	return found
}

// plot draws the axes and the data. The labels of Y are within the frame, and those of X below it. Its values start at
// the row firstRow of the chart's table.
func (xy XY) plot(c *canvas, frame box, values extent, firstRow int) (x, y ruler) {
	n := min(max(int(frame.height()/42), 4), 8)
	y = xy.Y.rounded(values, n)
	y.from, y.to = frame.bottom, frame.top
	ticks, labelWidth := y.ticks(c.locale, max(n, len(y.Names), len(y.Ticks))), 0.0
	for _, tick := range ticks {
		labelWidth = min(max(labelWidth, axisFont.measure(tick.Label)), frame.width()/3)
	}
	places, gap := xy.places()
	along, _ := xy.extents()
	if xy.has(Columns) {
		along.add(xy.X, along.low-gap/2, along.high+gap/2)
	} else if margin := 0.015 * (along.high - along.low); xy.has(Dots) && !xy.X.Log {
		along.add(xy.X, along.low-margin, along.high+margin)
	}
	x = xy.X.span(along)
	x.from, x.to = frame.left+labelWidth+8, frame.right
	area := box{x.from, frame.top, x.to, frame.bottom}

	for _, shade := range xy.Shades {
		c.fill(path{}.rectangle(box{x.within(shade.From), area.top, x.within(shade.To), area.bottom}), Grey, 0.16)
	}
	var lines, marks path
	for _, tick := range ticks {
		lines = lines.segment(area.left, y.at(tick.At), area.right, y.at(tick.At))
		c.text(area.left-8, y.at(tick.At), axisFont.shorten(tick.Label, labelWidth), axisFont.anchored("end"))
	}
	c.stroke(lines, pen{colour: grid})
	xTicks := x.fittingTicks(c.locale)
	for _, tick := range xTicks {
		marks = marks.segment(x.at(tick.At), area.bottom, x.at(tick.At), area.bottom+4)
	}
	if marks = marks.segment(area.left, area.bottom, area.right, area.bottom); y.low < 0 && y.high > 0 && y.Names == nil {
		marks = marks.segment(area.left, y.at(0), area.right, y.at(0))
	}
	c.stroke(marks, pen{colour: Grey})
	c.tickLabels(x, xTicks, area.bottom+15, frame.left+labelWidth/2, min(frame.right+4, c.width))

	xy.drawSeries(c, area, x, y, gap)
	xy.drawRules(c, area, x, y)
	z := zone{Box: area.rounded(), Kind: "x", First: firstRow}
	for _, place := range places {
		z.X = append(z.X, pixel(x.within(place)))
	}
	c.zones = append(c.zones, z)
	return x, y
}

func (xy XY) drawSeries(c *canvas, area box, x, y ruler, gap float64) {
	if xy.X.Range != [2]float64{} || xy.Y.Range != [2]float64{} {
		// An inner svg cuts off what lies outside it, and unlike a clip path needs no id.
		left, top, width, height := pixel(area.left-4), pixel(area.top-4), pixel(area.width()+8), pixel(area.height()+8)
		c.write(fmt.Sprintf(`<svg x="%d" y="%d" width="%d" height="%d" viewBox="%[1]d %[2]d %[3]d %[4]d">`, left, top, width, height))
		defer c.write(`</svg>`)
	}
	slots := 0
	for _, s := range xy.Series {
		if s.drawBands(c, x, y); s.Mark == Columns {
			slots++
		}
	}
	slot := 0
	for _, s := range xy.Series {
		if s.drawValues(c, x, y, gap, slot, slots); s.Mark == Columns {
			slot++
		}
	}
}

func (xy XY) drawRules(c *canvas, area box, x, y ruler) {
	f := font{colour: Muted, halo: true}
	for _, shade := range xy.Shades {
		label := f.shorten(shade.Label, area.width())
		c.text(min(x.within(shade.From)+5, c.width-f.measure(label)), area.top+10, label, f)
	}
	for _, rule := range xy.Rules {
		if low, high := max(x.low, y.low), min(x.high, y.high); rule.Diagonal && low < high {
			c.stroke(path{}.segment(x.at(low), y.at(low), x.at(high), y.at(high)), rulePen)
		} else if !rule.Diagonal && y.shows(rule.At) && y.holds(rule.At) {
			c.stroke(path{}.segment(area.left, y.at(rule.At), area.right, y.at(rule.At)), rulePen)
			c.text(area.left+4, y.at(rule.At)-9, f.shorten(rule.Label, area.width()-8), f)
		}
	}
}

// titleX writes the title of the horizontal axis, unless its labels speak for themselves.
func (xy XY) titleX(c *canvas) {
	if xy.X.Unit != Dates && xy.X.Unit != Years && xy.X.Names == nil {
		c.paragraph(xy.X.Title, axisFont.anchored("middle"))
	}
}
