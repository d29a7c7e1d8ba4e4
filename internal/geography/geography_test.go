package geography

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestALabelAvoidsAHoleAndLongitudesShrinkTowardsThePole(t *testing.T) {
	features, err := Read("map", []byte("\ufeff"+`{"features": [{"properties": {"code": "06", "n": 7}, "geometry": {"type": "Polygon",
		"coordinates": [[[0, 55], [20, 55], [20, 65], [0, 65], [0, 55]], [[4, 58], [12, 58], [12, 62], [4, 62], [4, 58]]]}}, {"geometry": null}]}`))
	shape, found := features.Shapes([]string{"06"})["06"]
	if err != nil || !found {
		t.Fatal(features, err)
	}
	// At 60° a degree of longitude is half one of latitude.
	if centre, width := shape.Centre(); math.Abs(centre.X-8)+math.Abs(centre.Y+60)+math.Abs(width-4) > 1e-9 {
		t.Errorf("got %v and %v", centre, width)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"location;row;column\r\na;1;1\r\nb;1;1\r\n": `map:3: "b" has the tile of "a"`,
		"location,row,column\na,top,1\n":            "map:2: ",
		`{"features": []}`:                          "it has no polygon",
		`{"features": [{"geometry": {"type": "Polygon", "coordinates": [[[1], [2], [3]]]}}]}`: "feature 1: a ring needs",
	} {
		if _, err := Read("map", []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestACodeIsLookedUpInThePropertyThatNamesMostPlaces(t *testing.T) {
	var list []string
	for i := range 3 {
		// As in files from mapping agencies, a level and a row number stand beside the code.
		list = append(list, fmt.Sprintf(`{"id": %d, "properties": {"level": 2, "code": %d}, "geometry": {"type": "Polygon",
			"coordinates": [[[%[2]d, 500], [9, 500], [9, 509]]]}}`, i, i+1))
	}
	features, err := Read("map", []byte(`{"features": [`+strings.Join(list, ",")+`]}`))
	if err != nil {
		t.Fatal(err)
	}
	shapes := features.Shapes([]string{"1", "2", "3", "nowhere"})
	if len(shapes) != 3 {
		t.Errorf("got %v", shapes)
	}
	for code, shape := range shapes {
		if got := fmt.Sprint(shape[0][0].X); got != code {
			t.Errorf("%s has the shape of %s", code, got)
		}
	}
}
