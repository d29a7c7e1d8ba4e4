// Package geography reads the shapes of regions, from GeoJSON or from a grid of tiles.
package geography

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
)

// A Point is in a plane whose Y runs downwards.
type Point struct{ X, Y float64 }

// A Shape has closed rings. One within another is a hole.
type Shape [][]Point

// A feature is a shape with everything that its file calls it, by property. Its id is the property "".
type feature struct {
	names map[string]string
	shape Shape
}

// Features are the regions of one file.
type Features []feature

// Shapes returns the shape of each code that some feature has as a name. Where several have it, as with a code 2 beside a
// property "level" of 2, the property that holds most of the codes decides.
func (features Features) Shapes(codes []string) map[string]Shape {
	isCode, byProperty := map[string]bool{}, map[string]map[string]Shape{}
	for _, code := range codes {
		isCode[code] = true
	}
	for _, f := range slices.Backward(features) {
		for property, name := range f.names {
			if !isCode[name] {
				continue
			}
			if byProperty[property] == nil {
				byProperty[property] = map[string]Shape{}
			}
			byProperty[property][name] = f.shape
		}
	}
	shapes := map[string]Shape{}
	for _, property := range slices.SortedFunc(maps.Keys(byProperty), func(a, b string) int {
		return cmp.Or(len(byProperty[a])-len(byProperty[b]), strings.Compare(b, a))
	}) {
		maps.Copy(shapes, byProperty[property]) // the best comes last
	}
	return shapes
}

// Centre returns a place for a label, and the width of the shape there: the middle of the widest stretch within the shape,
// at the height of its largest ring's centroid.
func (s Shape) Centre() (centre Point, width float64) {
	largest := 0.0
	for _, ring := range s {
		var area, x, y float64
		for i, p := range ring {
			q := ring[(i+1)%len(ring)]
			cross := p.X*q.Y - q.X*p.Y
			area, x, y = area+cross, x+(p.X+q.X)*cross, y+(p.Y+q.Y)*cross
		}
		if math.Abs(area) > largest {
			largest, centre = math.Abs(area), Point{x / (3 * area), y / (3 * area)}
		}
	}
	var crossings []float64
	for _, ring := range s {
		for i, p := range ring {
			if q := ring[(i+1)%len(ring)]; (p.Y > centre.Y) != (q.Y > centre.Y) {
				crossings = append(crossings, p.X+(centre.Y-p.Y)/(q.Y-p.Y)*(q.X-p.X))
			}
		}
	}
	slices.Sort(crossings)
	for pair := range slices.Chunk(crossings, 2) {
		if pair[1]-pair[0] > width {
			centre.X, width = (pair[0]+pair[1])/2, pair[1]-pair[0]
		}
	}
	return centre, width
}
