// Package chart draws lines and bands as SVG. Colours and fonts come from CSS classes, so charts follow the page's theme
// and need no inline style.
package chart

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Chart has a vertical axis from zero.
type Chart struct {
	// Description is read out in place of the picture.
	Description string
	Unit        string
	// Ticks returns at most n ticks of the horizontal axis between two values.
	Ticks  func(from, to float64, n int) []Tick
	Series []Series
	// Compact is one small drawing without labels, for a panel that its heading explains.
	Compact bool
}

// A Tick is a labelled place on an axis.
type Tick struct {
	At    float64
	Label string
}

// A Series is a line, or a band if Low is set. Later series are drawn over earlier ones.
type Series struct {
	Label, Class string
	X, Y, Low    []float64
	// Dots shows separate points, or separate intervals if Low is set.
	Dots bool
}

// A frame is the size of one rendering. Text does not scale with the picture, so a phone gets a drawing of its own, with a
// legend in place of labels on the lines.
type frame struct {
	class         string
	width, height float64
	labelled      bool
	ticks         int
}

var frames = []frame{{"wide", 960, 400, true, 9}, {"narrow", 360, 280, false, 5}}

var compactFrame = frame{"small", 400, 240, false, 5}

// A drawing is a chart in the coordinates of a frame.
type drawing struct {
	frame
	left, right, top, bottom float64
	xTicks, yTicks           []Tick
	shapes                   []shape
}

type shape struct {
	Series
	path       string
	endX, endY float64
	labelY     float64
	isBand     bool
}

const (
	characterWidth = 7.8
	lineHeight     = 16
	longestLabel   = 30
)

func (c Chart) draw(f frame) drawing {
	fromX, toX, highest := c.extent()
	d := drawing{frame: f, top: 30, bottom: f.height - 28, right: f.width - 16, yTicks: numberTicks(highest)}
	d.left = 12 + characterWidth*float64(len(d.yTicks[len(d.yTicks)-1].Label))
	for _, s := range c.Series {
		if f.labelled {
			d.right = min(d.right, f.width-22-characterWidth*float64(len([]rune(shorten(s.Label)))))
		}
	}
	top := d.yTicks[len(d.yTicks)-1].At
	x := func(value float64) float64 { return d.left + (value-fromX)/(toX-fromX)*(d.right-d.left) }
	y := func(value float64) float64 { return d.bottom - max(value, 0)/top*(d.bottom-d.top) }
	for i, tick := range d.yTicks {
		d.yTicks[i].At = y(tick.At)
	}
	for _, tick := range c.Ticks(fromX, toX, f.ticks) {
		d.xTicks = append(d.xTicks, Tick{x(tick.At), tick.Label})
	}
	for _, s := range c.Series {
		if len(s.X) > 0 {
			d.shapes = append(d.shapes, trace(s, x, y))
		}
	}
	d.spreadLabels()
	return d
}

func (c Chart) extent() (fromX, toX, highest float64) {
	fromX, toX = math.Inf(1), math.Inf(-1)
	for _, s := range c.Series {
		if len(s.X) > 0 {
			fromX, toX, highest = min(fromX, slices.Min(s.X)), max(toX, slices.Max(s.X)), max(highest, slices.Max(s.Y))
		}
	}
	if fromX > toX {
		return 0, 1, highest
	}
	if c.Series[0].Dots {
		return fromX - 0.5, toX + 0.5, highest
	}
	return min(fromX, toX-1), toX, highest
}

func trace(s Series, x, y func(float64) float64) shape {
	var path strings.Builder
	point := func(px, py float64) {
		command := "L"
		if path.Len() == 0 {
			command = "M"
		}
		path.WriteString(command + coordinate(x(px)) + " " + coordinate(y(py)))
	}
	if s.Dots {
		return traceDots(s, x, y)
	}
	for i := range s.X {
		point(s.X[i], s.Y[i])
	}
	for i, low := range slices.Backward(s.Low) {
		point(s.X[i], low)
	}
	last := len(s.X) - 1
	drawn := shape{Series: s, path: path.String(), endX: x(s.X[last]), endY: y(s.Y[last]), isBand: s.Low != nil}
	if drawn.isBand {
		drawn.path += "Z"
		drawn.endY = min(drawn.endY+3, y(s.Low[last]))
	}
	drawn.labelY = drawn.endY
	return drawn
}

// traceDots draws a stroke for each point. Its round ends make one of no length a dot.
func traceDots(s Series, x, y func(float64) float64) shape {
	var path strings.Builder
	for i, at := range s.X {
		low := s.Y[i]
		if s.Low != nil {
			low = s.Low[i]
		}
		path.WriteString("M" + coordinate(x(at)) + " " + coordinate(y(low)) + "V" + coordinate(y(s.Y[i])))
	}
	return shape{Series: s, path: path.String(), isBand: s.Low != nil}
}

// spreadLabels moves labels apart as little as it can: runs that would overlap are centred on their mean place.
func (d *drawing) spreadLabels() {
	var labels []*shape
	for i := range d.shapes {
		if d.shapes[i].Label != "" {
			labels = append(labels, &d.shapes[i])
		}
	}
	slices.SortStableFunc(labels, func(a, b *shape) int { return cmp.Compare(a.endY, b.endY) })
	type run struct{ n, sum float64 }
	start := func(r run) float64 {
		height := (r.n - 1) * lineHeight
		return max(min(r.sum/r.n-height/2, d.bottom-height), d.top-lineHeight)
	}
	var runs []run
	for _, label := range labels {
		r := run{1, label.endY}
		for n := len(runs); n > 0 && start(runs[n-1])+runs[n-1].n*lineHeight > start(r); n-- {
			r, runs = run{r.n + runs[n-1].n, r.sum + runs[n-1].sum}, runs[:n-1]
		}
		runs = append(runs, r)
	}
	for _, r := range runs {
		for i := range int(r.n) {
			labels[0].labelY, labels = start(r)+float64(i)*lineHeight, labels[1:]
		}
	}
}

// leader is the line from the end of a series to its label.
func (d *drawing) leader(s shape) string {
	return "M" + coordinate(d.right+3) + " " + coordinate(s.endY) + "L" + coordinate(d.right+13) + " " + coordinate(s.labelY)
}

func shorten(label string) string {
	if runes := []rune(label); len(runes) > longestLabel {
		return string(runes[:longestLabel-1]) + "…"
	}
	return label
}

func coordinate(value float64) string {
	return strconv.FormatFloat(math.Round(value*10)/10, 'f', -1, 64)
}
