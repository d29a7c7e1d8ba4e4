package analyses

import (
	"slices"
	"testing"

	"github.com/nowcasthub/nowcasthub/models/pandemic"
)

func TestPandemicScenariosAreComparedWithTheirCounterparts(t *testing.T) {
	var all []pandemic.Summary
	for _, profile := range pandemic.Profiles() {
		for _, vaccination := range pandemic.Vaccinations() {
			s, err := pandemic.Preset{Profile: profile, Vaccination: vaccination}.Scenario()
			if err != nil {
				t.Fatal(err)
			}
			all = append(all, pandemic.Summary{Scenario: s})
		}
	}
	for _, c := range []struct {
		scenarios, shown int
		want             []int
	}{{8, 0, []int{3, 4}}, {8, 2, []int{0, 6}}, {8, 4, []int{7, 0}}, {5, 4, []int{0, 1}}, {3, 1, []int{0, 2}}, {2, 0, []int{1}}, {1, 0, nil}} {
		if got := Contrasts(all[:c.scenarios], c.shown); !slices.Equal(got, c.want) {
			t.Errorf("scenario %d of %d is compared with %v, want %v", c.shown, c.scenarios, got, c.want)
		}
	}
}
