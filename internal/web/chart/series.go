package chart

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
)

// A Mark is how a series is drawn.
type Mark int

// The marks.
const (
	Line     Mark = iota
	LineDots      // a line with a dot at each value
	Dots          // its bands are whiskers
	Columns
)

// A Series has a value for each X, or only bands. No X comes twice. NaN leaves a gap. Later series are drawn over earlier ones.
type Series struct {
	// Label stands at the end of the line or in the legend, and heads the table's column. Key is its column in the CSV file.
	Label, Key string
	Colour     Colour
	Mark       Mark
	X, Y       []float64
	// Bands run from the widest to the narrowest.
	Bands []Band
	// Dashed and Bold tell series apart by more than colour. An Unlabelled series has its label only in the table.
	Dashed, Bold, Unlabelled bool
	// Crowded is for one of several series with bands: these are fainter, and named only in the table.
	Crowded bool
}

// A Band is an interval at each X of its series. In the CSV file, its columns are Key_lower and Key_upper.
type Band struct {
	Label, Key string
	Low, High  []float64
}

func valueAt(values []float64, i int) float64 {
	if i < 0 || i >= len(values) {
		return math.NaN()
	}
	return values[i]
}

func (s Series) addTo(e *extent, axis Axis) {
	e.add(axis, s.Y...)
	for _, band := range s.Bands {
		e.add(axis, band.Low...)
		e.add(axis, band.High...)
	}
}

func (s Series) pen() pen {
	p := pen{colour: s.Colour, width: 2, dashed: s.Dashed}
	if s.Bold {
		p.width = 2.8
	}
	return p
}

const bandOpacity, columnOpacity = 0.17, 0.85

// runs returns the stretches of positions, from and to exclusive, at which there is something to draw.
func (s Series) runs(x ruler, has func(i int) bool) (runs [][2]int) {
	for i := range s.X {
		if !x.shows(s.X[i]) || !has(i) {
			continue
		}
		if n := len(runs) - 1; n >= 0 && runs[n][1] == i {
			runs[n][1]++
		} else {
			runs = append(runs, [2]int{i, i + 1})
		}
	}
	return runs
}

func (s Series) points(x, y ruler, values []float64, run [2]int) (points []point) {
	for i := run[0]; i < run[1]; i++ {
		points = append(points, point{x.at(s.X[i]), y.at(values[i])})
	}
	return points
}

func (s Series) drawBands(c *canvas, x, y ruler) {
	for depth, band := range s.Bands {
		var area, whiskers path
		low := slices.Clone(band.Low)
		for i := range low {
			if y.Log && low[i] <= 0 {
				low[i] = y.low
			}
		}
		for _, run := range s.runs(x, func(i int) bool { return stats.IsFinite(valueAt(low, i)) && y.shows(valueAt(band.High, i)) }) {
			if s.Mark == Dots || s.Mark == Columns || run[1]-run[0] == 1 {
				for i := run[0]; i < run[1]; i++ {
					whiskers = whiskers.segment(x.at(s.X[i]), y.at(low[i]), x.at(s.X[i]), y.at(band.High[i]))
				}
				continue
			}
			back := s.points(x, y, low, run)
			slices.Reverse(back)
			area = append(area.through(append(s.points(x, y, band.High, run), back...)), 'Z')
		}
		alpha := bandOpacity + 0.06*float64(depth)
		if s.Crowded {
			alpha *= 0.6
		}
		c.fill(area, s.Colour, alpha)
		c.stroke(whiskers, pen{colour: s.Colour, width: min(s.dotSize(x), 6), opacity: 0.3})
	}
}

func (s Series) dotSize(x ruler) float64 {
	return min(max(1.1*(x.to-x.from)/float64(len(s.X)), 3), 7)
}

// drawValues puts columns in the slot-th of some slots, side by side.
func (s Series) drawValues(c *canvas, x, y ruler, gap float64, slot, slots int) {
	var line, dots, columns path
	for _, run := range s.runs(x, func(i int) bool { return y.shows(valueAt(s.Y, i)) }) {
		points := s.points(x, y, s.Y, run)
		if s.Mark != Dots && s.Mark != Columns && len(points) > 1 {
			line = line.through(points)
		}
		for _, at := range points {
			if s.Mark == Columns {
				width := 0.8 * (x.at(x.low+gap) - x.from) / float64(slots)
				left := at.x + (float64(slot)-float64(slots)/2)*width
				columns = columns.rectangle(box{left, at.y, left + width, y.within(0)})
			} else if s.Mark == Dots || s.Mark == LineDots || len(points) == 1 {
				dots = dots.dot(at.x, at.y)
			}
		}
	}
	c.fill(columns, s.Colour, columnOpacity)
	c.stroke(line, s.pen())
	c.stroke(dots, pen{colour: s.Colour, width: s.dotSize(x)})
}

// last returns the rightmost point that is drawn.
func (s Series) last(x, y ruler, values []float64) (at point, has bool) {
	for i, value := range s.X {
		if x.shows(value) && x.holds(value) && y.shows(valueAt(values, i)) && (!has || x.at(value) >= at.x) {
			at, has = point{x.at(value), y.within(values[i])}, true
		}
	}
	return at, has
}

// A Rule is a line of reference, such as a threshold. The axis of values takes it in.
type Rule struct {
	Label string
	At    float64
	// Diagonal makes it y = x in an [XY], without a label.
	Diagonal bool
}

var rulePen = pen{colour: Muted, width: 1.1, dashed: true}

// A Shade marks a stretch of the horizontal axis, such as the years that are forecast.
type Shade struct {
	Label    string
	From, To float64
}
