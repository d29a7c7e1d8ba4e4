package web

import (
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/web/locale"
	"github.com/nowcasthub/nowcasthub/scoring"
)

// A standing is a model's mean scores on a board, from the sums that the cycle keeps. Ranks take the whole leaderboard.
type standing struct {
	round.Tally
	mean scoring.Score
	// relative is its WIS over frozen's on the same forecasts.
	relative float64
}

func (v *visit) scoredGroups() []string { return v.ScoredGroups() }

func (s standing) rankLabel() string { return locale.NoValue }

func (v *visit) standings(board round.Board) (standings []standing, unscored []string) {
	sums := map[string]*round.Tally{}
	for _, r := range v.Rounds {
		for _, tally := range r.Tallies {
			if tally.Board != board {
				continue
			}
			if sums[tally.Model] == nil {
				sums[tally.Model] = &round.Tally{Board: board, Model: tally.Model}
			}
			sums[tally.Model].Merge(tally)
		}
	}
	for _, model := range slices.Sorted(maps.Keys(sums)) {
		if sum := sums[model]; sum.N == 0 {
			unscored = append(unscored, model)
		} else {
			standings = append(standings, standing{Tally: *sum, mean: sum.Mean(), relative: sum.Sum.WIS / sum.BaselineWIS})
		}
	}
	return standings, unscored
}
