package chart

import (
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
)

// A Scale gives values their colours, in classes. It runs from faint to strong, unless it diverges or has Classes.
type Scale struct {
	// Title names the quantity, and Key is its column in the CSV file.
	Title, Key string
	Unit       Unit
	Format     func(float64) string
	// Breaks are the ascending bounds between classes. Without any, they are round numbers that cover the values.
	Breaks []float64
	// Diverging scales are blue below the Centre and orange above it; Reversed swaps the two.
	Diverging, Reversed bool
	Centre              float64
	// Classes make the values 0, 1, 2, … stand for categories.
	Classes []Class
}

// A Class is a category of a [Scale].
type Class struct {
	Label  string
	Colour Colour
}

func (s Scale) axis() Axis {
	a := Axis{Title: s.Title, Key: s.Key, Unit: s.Unit, Format: s.Format, Fit: true}
	for _, class := range s.Classes {
		a.Names = append(a.Names, class.Label)
	}
	return a
}

func (s Scale) cell(l *locale.Locale, value float64) Cell {
	if !stats.IsFinite(value) {
		return Cell{Text: locale.NoValue}
	}
	return s.axis().cell(l, value)
}

// fitted returns the scale with its breaks.
func (s Scale) fitted(values []float64) Scale {
	var e extent
	if e.add(s.axis(), values...); s.Breaks != nil || s.Classes != nil || !e.isSet {
		return s
	}
	if !s.Diverging {
		s.Breaks = slices.DeleteFunc(s.axis().span(e).roundValues(7), func(b float64) bool { return b <= e.low || b > e.high })
		return s
	}
	step := roundStep(max(e.high-s.Centre, s.Centre-e.low, 1e-9), 4)
	for i := -3.0; i <= 3; i++ {
		s.Breaks = append(s.Breaks, s.Centre+i*step)
	}
	return s
}

// class returns the position of a value's class. A value on a break belongs to the class above.
func (s Scale) class(value float64) int {
	if s.Classes != nil {
		return min(max(int(value), 0), len(s.Classes)-1)
	}
	i, onBreak := slices.BinarySearch(s.Breaks, value)
	if onBreak {
		return i + 1
	}
	return i
}

// colours returns the colour of a class, and that of text on it.
func (s Scale) colours(class int) (fill, text Colour) {
	if s.Classes != nil {
		if fill = s.Classes[class].Colour; slices.Contains([]Colour{Grey, Pale, Amber, Blank}, fill) {
			return fill, Ink
		}
		return fill, paper
	}
	name, rank, of := "cool", class, len(s.Breaks)+1
	if s.Diverging {
		// The classes from 0 to below-1 lie below the centre, and those from firstAbove above it. One between them is neutral.
		below, isBreak := slices.BinarySearch(s.Breaks, s.Centre)
		firstAbove := below + 1
		if isBreak {
			below++
		} else if class == below {
			return panel, Ink
		}
		isAbove := class >= firstAbove
		if rank, of = below-1-class, max(below, of-firstAbove); isAbove {
			rank = class - firstAbove
		}
		if !isBreak {
			rank, of = rank+1, of+1
		}
		if isAbove != s.Reversed {
			name = "warm"
		}
		// The only class on its side must stand out.
		if isAbove && firstAbove == len(s.Breaks) || !isAbove && below == 1 {
			of = 1
		}
	}
	strength := 3
	if of > 1 {
		strength = int(math.Round(float64(rank) / float64(of-1) * float64(min(len(cool)-1, of+2))))
	}
	if strength >= 5 {
		return ramp(name, strength), paper
	}
	return ramp(name, strength), Ink
}

// legend draws the classes at the cursor, side by side, with the breaks between them.
func (s Scale) legend(c *canvas) {
	if s.Classes != nil {
		var keys []key
		for _, class := range s.Classes {
			keys = append(keys, key{label: class.Label, pen: pen{colour: class.Colour}, area: 1})
		}
		c.legend(keys)
		return
	}
	c.paragraph(s.Title, axisFont)
	if len(s.Breaks) == 0 {
		c.cursor += 8
		return
	}
	width, free := min(c.width, 400)/float64(len(s.Breaks)+1), 0.0
	for class := range len(s.Breaks) + 1 {
		colour, _ := s.colours(class)
		left := float64(class) * width
		c.fill(path{}.rectangle(box{left, c.cursor + 4, left + width - 1, c.cursor + 14}), colour, 1)
		if class == 0 {
			continue
		}
		if label := s.Unit.compact(c.locale, s.Breaks[class-1]); left-axisFont.measure(label)/2 >= free {
			c.text(left, c.cursor+24, label, axisFont.anchored("middle"))
			free = left + axisFont.measure(label)/2 + 3
		}
	}
	c.cursor += 42
}
