package hub

import (
	"reflect"
	"slices"

	"github.com/nowcasthub/nowcasthub/ensemble"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// compact returns an equal round that is cheaper to keep for years: it has no spare capacity, and shares what it repeats,
// within itself and of the round before it. Neither argument is changed.
func compact(r, before store.Round) store.Round {
	names := texts{}
	var rosters pool[[]ensemble.Roster]
	var members pool[[]string]
	var horizons pool[[]round.HorizonTally]
	for _, tally := range before.Tallies {
		names.share(&tally.Model)
		names.share(&tally.Group)
	}
	for _, output := range before.Outputs {
		if names.share(&output.Version); output.Ensemble != nil {
			rosters = append(rosters, output.Ensemble.Rosters)
		}
	}
	r.Verdicts, r.Outputs, r.Tallies, r.Packs = slices.Clone(r.Verdicts), slices.Clone(r.Outputs), slices.Clone(r.Tallies), slices.Clone(r.Packs)
	for i := range r.Tallies {
		tally := &r.Tallies[i]
		if i > 0 && tally.Model != r.Tallies[i-1].Model {
			horizons = nil
		}
		names.share(&tally.Model)
		names.share(&tally.Group)
		horizons.share(&tally.Horizons) // the truth rules mostly agree in the end
	}
	for i := range r.Outputs {
		output := &r.Outputs[i]
		for _, name := range []*string{&output.Model, &output.Version, &output.SourceCommit, &output.TruthSHA256} {
			names.share(name)
		}
		if output.Ensemble == nil {
			continue
		}
		build := *output.Ensemble
		output.Ensemble, build.Rosters, build.Candidates = &build, slices.Clone(build.Rosters), slices.Clone(build.Candidates)
		for k := range build.Rosters {
			members.share(&build.Rosters[k].Members)
		}
		rosters.share(&build.Rosters)
		for k := range build.Candidates {
			names.share(&build.Candidates[k].Model)
			names.share(&build.Candidates[k].Blob)
		}
	}
	return r
}

// texts have each string once.
type texts map[string]string

func (t texts) share(text *string) {
	if known, has := t[*text]; has {
		*text = known
	}
	t[*text] = *text
}

// A pool has distinct values. It stops growing at a size at which searching it is still cheap.
type pool[T any] []T

const largestPool = 16

// share replaces a value with an equal one that the pool has, or else adds it.
func (p *pool[T]) share(value *T) {
	for i := range *p {
		if reflect.DeepEqual(&(*p)[i], value) {
			*value = (*p)[i]
			return
		}
	}
	if len(*p) < largestPool {
		*p = append(*p, *value)
	}
}
