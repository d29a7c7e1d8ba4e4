package hub

import (
	"context"
	"math"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/truth"
)

// ScoredGroups are the groups that have forecasts, or else the first.
func (s *Snapshot) ScoredGroups() []string {
	used := map[string]bool{}
	for _, r := range s.Rounds {
		for _, group := range r.groups {
			used[group] = true
		}
	}
	if len(used) == 0 {
		return s.Hub.Groups()[:1]
	}
	return slices.DeleteFunc(s.Hub.Groups(), func(group string) bool { return !used[group] })
}

// A BoardQuery chooses a leaderboard. Dates that are 0, and Strata, Horizon and Models that are nil, select everything.
type BoardQuery struct {
	Group    string
	Strata   []truth.Stratum
	From, To calendar.Date
	Horizon  *int
	// Models get the baseline added.
	Models []string

	Rule   truth.Rule
	Scale  scoring.Scale
	Metric evaluation.Measure
	Gaps   evaluation.Gaps
}

// Leaderboard scores the packed forecasts of the rounds. Callers must not change the board.
func (s *Snapshot) Leaderboard(ctx context.Context, query BoardQuery) (evaluation.Board, error) {
	if query.Gaps == evaluation.SharedOnly && query.Models == nil {
		// A model with hardly any forecasts would leave nothing to share.
		all := query
		all.Gaps = evaluation.LeaveGaps
		board, err := s.Leaderboard(ctx, all)
		if err != nil {
			return board, err
		}
		for _, standing := range board.Ranked() {
			query.Models = append(query.Models, standing.Model)
		}
	}
	return s.boards.get(newKey().add(query).String(), func() (evaluation.Board, error) { return s.score(ctx, query) })
}

func (s *Snapshot) score(ctx context.Context, query BoardQuery) (evaluation.Board, error) {
	rounds := slices.DeleteFunc(slices.Clone(s.Rounds), func(r Outline) bool {
		return !slices.Contains(r.groups, query.Group) || r.Date < query.From || query.To != 0 && r.Date > query.To
	})
	boards, err := evaluation.Answer(ctx, s.Hub, []evaluation.Question{s.question(query)}, len(rounds), func(i int) (evaluation.Round, error) {
		result, err := s.store.Result(rounds[i].blob)
		if err != nil {
			return evaluation.Round{}, err
		}
		content, err := s.store.Get(result.Packs[slices.Index(rounds[i].groups, query.Group)].Blob)
		if err != nil {
			return evaluation.Round{}, err
		}
		return evaluation.Unpack(content)
	}, progress.Display{})
	if err != nil {
		return evaluation.Board{}, err
	}
	return boards[0], nil
}

func (s *Snapshot) question(query BoardQuery) evaluation.Question {
	var ids []string
	for _, model := range s.Models {
		ids = append(ids, model.ID)
	}
	q := evaluation.Question{
		Rule: query.Rule, Scale: query.Scale, Metric: query.Metric, Gaps: query.Gaps, FirstHorizon: math.MinInt, LastHorizon: math.MaxInt,
		Strata: evaluation.StrataOf(s.Hub, query.Group, s.Hub.Spec.Strata), Models: ids, Baseline: evaluation.DefaultBaseline(s.Hub),
		Ensembles: evaluation.Ensembles(s.Hub, ids), LeastCompleteness: evaluation.DefaultCompleteness,
		Bootstrap: scoring.Bootstrap{Seed: s.Hub.Settings.Seed}, Depth: evaluation.Breakdowns,
	}
	if query.Strata != nil {
		q.Strata = evaluation.StrataOf(s.Hub, query.Group, query.Strata)
	}
	if query.Horizon != nil {
		q.FirstHorizon, q.LastHorizon = *query.Horizon, *query.Horizon
	}
	if query.Models != nil {
		q.Models = slices.DeleteFunc(ids, func(id string) bool { return id != q.Baseline && !slices.Contains(query.Models, id) })
	}
	return q
}
