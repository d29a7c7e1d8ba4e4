package chart

import (
	"cmp"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// A key says what a colour stands for, in a legend or beside the end of its line.
type key struct {
	label string
	pen   pen
	mark  Mark
	// area is the opacity of a patch that stands for it, or 0 for a line or a dot.
	area float64
	// end is where its line ends.
	end point
}

func (k key) font() font {
	if k.area > 0 && k.mark != Columns {
		return font{colour: k.pen.colour.forText()}
	}
	return font{size: 13, weight: 600, colour: k.pen.colour.forText()}
}

// keysOf names each label once, the topmost series first.
func keysOf(series []Series) (keys []key) {
	add := func(k key) {
		if k.label != "" && !slices.ContainsFunc(keys, func(other key) bool { return other.label == k.label }) {
			keys = append(keys, k)
		}
	}
	for _, s := range series {
		if s.Unlabelled {
			continue
		}
		if k := (key{label: s.Label, pen: s.pen(), mark: s.Mark}); slices.ContainsFunc(s.Y, stats.IsFinite) {
			if s.Mark == Columns {
				k.area = columnOpacity
			}
			add(k)
		}
		for depth, band := range slices.Backward(s.Bands) {
			if !s.Crowded && slices.ContainsFunc(band.High, stats.IsFinite) {
				add(key{label: band.Label, pen: s.pen(), area: 0.2 * float64(depth+1)})
			}
		}
	}
	return keys
}

// legend writes the keys at the cursor, on as many lines as they need.
func (c *canvas) legend(keys []key) {
	if len(keys) == 0 {
		return
	}
	x, f := 0.0, font{colour: Ink}
	for _, k := range keys {
		label := f.shorten(k.label, c.width-22)
		if x > 0 && x+20+f.measure(label) > c.width {
			x, c.cursor = 0, c.cursor+lineHeight+2
		}
		y := c.cursor + lineHeight/2
		switch {
		case k.area > 0:
			c.fill(path{}.rectangle(box{x + 1, y - 5, x + 15, y + 5}), k.pen.colour, k.area)
		case k.mark == Dots:
			c.stroke(path{}.dot(x+10, y), pen{colour: k.pen.colour, width: 7})
		default:
			c.stroke(path{}.segment(x+1, y, x+14, y), k.pen)
		}
		c.text(x+20, y, label, f)
		x += 30 + f.measure(label)
	}
	c.cursor += lineHeight + 8
}

// endLabels writes each key to the right of the plot, as near to the end of its line as the others let it.
func (c *canvas) endLabels(keys []key, plot box) {
	slices.SortStableFunc(keys, func(a, b key) int { return cmp.Compare(a.end.y, b.end.y) })
	var wanted []float64
	for _, k := range keys {
		wanted = append(wanted, k.end.y)
	}
	for i, y := range spread(wanted, plot.top, plot.bottom) {
		k := keys[i]
		leader := path{}.segment(k.end.x+4, k.end.y, plot.right+5, k.end.y).to('L', plot.right+13, y)
		c.stroke(leader, pen{colour: k.pen.colour, opacity: 0.4, dashed: k.end.x < plot.right-8})
		c.text(plot.right+16, y, k.font().shorten(k.label, c.width-plot.right-16), k.font())
	}
}

// labelsInPlace writes each key under the end of its line, unless it would run into one further right.
func (c *canvas) labelsInPlace(keys []key, plot box) {
	var taken []box
	for _, k := range slices.Backward(keys) {
		f := k.font().anchored("middle")
		f.halo, f.size = true, 0
		half := f.measure(k.label) / 2
		x, y := min(max(k.end.x, plot.left+half), c.width-half), min(k.end.y+13, plot.bottom-8)
		c.stroke(path{}.dot(k.end.x, k.end.y), pen{colour: k.pen.colour, width: 6})
		if needs := (box{x - half, y - 7, x + half, y + 7}); !slices.ContainsFunc(taken, needs.overlaps) {
			c.text(x, y, k.label, f)
			taken = append(taken, needs)
		}
	}
}

// spread moves sorted heights a line apart, as little as it can: runs that would overlap are centred on their mean.
func spread(wanted []float64, top, bottom float64) (placed []float64) {
	type run struct{ n, sum float64 }
	start := func(r run) float64 {
		height := (r.n - 1) * lineHeight
		return max(min(r.sum/r.n-height/2, bottom-height), top)
	}
	var runs []run
	for _, y := range wanted {
		r := run{1, y}
		for n := len(runs); n > 0 && start(runs[n-1])+runs[n-1].n*lineHeight > start(r); n-- {
			r, runs = run{r.n + runs[n-1].n, r.sum + runs[n-1].sum}, runs[:n-1]
		}
		runs = append(runs, r)
	}
	for _, r := range runs {
		for i := range int(r.n) {
			placed = append(placed, start(r)+float64(i)*lineHeight)
		}
	}
	return placed
}
