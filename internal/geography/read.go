package geography

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Read reads a GeoJSON FeatureCollection, or a table with the columns location, row and column. The name is for messages.
func Read(name string, content []byte) (Features, error) {
	text, err := table.Text(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return readTiles(name, content)
	}
	features, err := readGeoJSON(text)
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		return nil, fmt.Errorf("%s:%d: this is not JSON: %w", name, 1+strings.Count(text[:syntax.Offset], "\n"), err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w; a map is a GeoJSON FeatureCollection of polygons", name, err)
	}
	return features, nil
}

func readTiles(name string, content []byte) (features Features, err error) {
	reader, err := table.Open(name, content, "location", "row", "column")
	if err != nil {
		return nil, err
	}
	columns, err := reader.Require("location", "row", "column")
	if err != nil {
		return nil, err
	}
	taken := map[Point]string{}
	for reader.Next() {
		code := strings.Clone(reader.Field(columns[0]))
		y, errY := reader.Finite(columns[1])
		x, errX := reader.Finite(columns[2])
		if err := errors.Join(errY, errX); err != nil {
			return nil, err
		}
		if other, is := taken[Point{x, y}]; is {
			return nil, reader.Errorf("%s has the tile of %s; give each location its own row and column", words.Quote(code), words.Quote(other))
		}
		taken[Point{x, y}] = code
		features = append(features, feature{map[string]string{"": code}, Shape{{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}}})
	}
	return features, reader.Err()
}

type geoJSON struct {
	Features []struct {
		ID         json.RawMessage
		Properties map[string]json.RawMessage
		Geometry   struct {
			Type        string
			Coordinates json.RawMessage
		}
	}
}

func readGeoJSON(text string) (features Features, err error) {
	var file geoJSON
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		return nil, err
	}
	for i, f := range file.Features {
		polygons := make([][][][]float64, 1)
		switch f.Geometry.Type {
		case "Polygon":
			err = json.Unmarshal(f.Geometry.Coordinates, &polygons[0])
		case "MultiPolygon":
			err = json.Unmarshal(f.Geometry.Coordinates, &polygons)
		default:
			continue
		}
		region := feature{names: map[string]string{"": nameOf(f.ID)}}
		for property, value := range f.Properties {
			region.names[property] = nameOf(value)
		}
		for _, ring := range slices.Concat(polygons...) {
			if len(ring) < 3 || slices.ContainsFunc(ring, func(position []float64) bool { return len(position) < 2 }) {
				err = errors.New("a ring needs three positions of two numbers each")
				break
			}
			points := make([]Point, len(ring))
			for j, position := range ring {
				points[j] = Point{position[0], -position[1]}
			}
			region.shape = append(region.shape, points)
		}
		if err != nil {
			return nil, fmt.Errorf("feature %d: %w", i+1, err)
		}
		features = append(features, region)
	}
	if len(features) == 0 {
		return nil, errors.New("it has no polygon")
	}
	features.project()
	return features, nil
}

func nameOf(value json.RawMessage) (name string) {
	if json.Unmarshal(value, &name) != nil {
		return string(value)
	}
	return name
}

// project shrinks longitudes by the cosine of the middle latitude. Coordinates that are no degrees are projected already.
func (features Features) project() {
	north, south := math.Inf(1), math.Inf(-1)
	for _, f := range features {
		for _, p := range slices.Concat(f.shape...) {
			north, south = min(north, p.Y), max(south, p.Y)
		}
	}
	if north < -90 || south > 90 {
		return
	}
	factor := math.Cos((north + south) / 2 * math.Pi / 180)
	for _, f := range features {
		for _, ring := range f.shape {
			for i := range ring {
				ring[i].X *= factor
			}
		}
	}
}
