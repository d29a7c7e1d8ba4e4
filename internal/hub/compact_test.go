package hub

import (
	"reflect"
	"testing"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestACompactRoundIsEqualAndSharesWhatItRepeats(t *testing.T) {
	build := func(member string) store.Round {
		r := store.Round{Verdicts: []round.Verdict{{Model: "a"}}}
		for _, wis := range []float64{1, 2, 1} {
			r.Tallies = append(r.Tallies, round.Tally{Model: "a", Horizons: []round.HorizonTally{{N: 1, WIS: wis}}})
		}
		r.Outputs = []round.Output{{Model: "own"}, {Model: "ensemble", Ensemble: &round.EnsembleBuild{Rosters: []ensemble.Roster{
			{Stratum: truth.NewStratum("north"), Members: []string{"a", "b"}},
			{Stratum: truth.NewStratum("south"), Members: []string{"a", member}},
		}}}}
		return r
	}
	roster := func(r store.Round) *ensemble.Roster { return &r.Outputs[1].Ensemble.Rosters[0] }
	before := build("b")
	for _, member := range []string{"b", "c"} {
		given := build(member)
		r := compact(given, before)
		if !reflect.DeepEqual(r, build(member)) || roster(given) == roster(before) {
			t.Errorf("with %s, the round has changed: %+v", member, r)
		}
		if shared := roster(r) == roster(before); shared != (member == "b") || &r.Tallies[0].Horizons[0] != &r.Tallies[2].Horizons[0] {
			t.Errorf("with %s, equal parts and no others should be shared", member)
		}
	}
}
