package demo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

type corner struct{ x, y float64 }

// outlines are the regions of the invented country, in kilometres. Neighbours share their corners.
var outlines = map[string][][]corner{
	"coast":     {{{130, 330}, {200, 385}, {300, 370}, {375, 395}, {400, 315}, {300, 280}, {215, 275}}},
	"lakes":     {{{130, 330}, {215, 275}, {205, 185}, {150, 140}, {75, 175}, {85, 265}}},
	"capital":   {{{215, 275}, {300, 280}, {310, 190}, {260, 160}, {205, 185}}},
	"plains":    {{{300, 280}, {400, 315}, {450, 235}, {420, 135}, {345, 105}, {310, 190}}},
	"highlands": {{{205, 185}, {260, 160}, {310, 190}, {345, 105}, {295, 35}, {205, 20}, {140, 65}, {150, 140}}},
	"islands":   {{{5, 385}, {40, 425}, {105, 420}, {110, 375}, {55, 345}}, {{10, 315}, {35, 325}, {45, 300}, {20, 288}}},
}

// winding returns a border without its last corner. It depends only on its two ends, so neighbours fit together.
func winding(from, to corner, depth int) []corner {
	if depth == 0 {
		return []corner{from}
	}
	middle := corner{(from.x + to.x) / 2, (from.y + to.y) / 2}
	random, reach := rand.New(rand.NewPCG(uint64(16*middle.x), uint64(16*middle.y))), 0.26*math.Hypot(to.x-from.x, to.y-from.y)
	middle = corner{middle.x + reach*(random.Float64()-0.5), middle.y + reach*(random.Float64()-0.5)}
	return slices.Concat(winding(from, middle, depth-1), winding(middle, to, depth-1))
}

// mapFile writes GeoJSON, which puts the country into the open sea at the equator.
func mapFile() []byte {
	const kilometresPerDegree = 111
	var features []string
	for _, region := range regions {
		var polygons []string
		for _, outline := range outlines[region.code] {
			var positions []string
			for i, from := range outline {
				for _, c := range winding(from, outline[(i+1)%len(outline)], 3) {
					positions = append(positions, fmt.Sprintf("[%.3f,%.3f]", c.x/kilometresPerDegree-25, c.y/kilometresPerDegree))
				}
			}
			positions = append(positions, positions[0])
			slices.Reverse(positions) // GeoJSON's outer rings run anticlockwise
			polygons = append(polygons, "[["+strings.Join(positions, ",")+"]]")
		}
		features = append(features, fmt.Sprintf(`{"type":"Feature","id":%q,"properties":{},"geometry":{"type":"MultiPolygon","coordinates":[%s]}}`,
			region.code, strings.Join(polygons, ",")))
	}
	return []byte(`{"type":"FeatureCollection","features":[` + "\n" + strings.Join(features, ",\n") + "\n]}\n")
}
