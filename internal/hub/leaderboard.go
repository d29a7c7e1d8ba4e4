package hub

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/scoring"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

// pack keeps the round's forecasts for the leaderboard: those of the tables that count, and the retrospective ones.
func (j *roundJob) pack(ctx context.Context, counted map[string]*submissions.Table) error {
	tables := map[string][]*submissions.Table{}
	for _, entry := range j.entries {
		tables[entry.Model] = []*submissions.Table{entry.OnTime, entry.Late, entry.Retrospective}
	}
	for model, table := range counted {
		if tables[model] == nil {
			tables[model] = []*submissions.Table{table}
		}
	}
	all := evaluation.Round{Date: j.result.Date}
	for _, model := range slices.Sorted(maps.Keys(tables)) {
		cases, err := round.Answers(j.def, []definition.Exclusions{j.def.Exclusions}, tables[model]...)
		if err != nil {
			return err
		}
		all.Entries = append(all.Entries, evaluation.NewEntry(j.def, model, cases))
	}
	parts := all.Split(j.def.Group)
	for _, group := range slices.Sorted(maps.Keys(parts)) {
		content, err := parts[group].Pack()
		if err != nil {
			return err
		}
		blob, err := j.store.Put(ctx, content)
		if err != nil {
			return err
		}
		j.result.Packs = append(j.result.Packs, store.Pack{Group: group, Blob: blob})
	}
	return nil
}

// ScoredGroups are the groups that have forecasts, or else the first.
func (s *Snapshot) ScoredGroups() []string {
	used := map[string]bool{}
	for _, r := range s.Rounds {
		for _, pack := range r.Packs {
			used[pack.Group] = true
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

// A boardCache has a snapshot's recent boards. Each takes all cores for up to a second, so they are made one at a time.
type boardCache struct {
	making sync.Mutex
	boards sync.Map
	count  int
}

const cachedBoards = 64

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
	key, cache := newKey().add(query).String(), &s.boards
	if board, has := cache.boards.Load(key); has {
		return board.(evaluation.Board), nil
	}
	cache.making.Lock()
	defer cache.making.Unlock()
	if board, has := cache.boards.Load(key); has {
		return board.(evaluation.Board), nil
	}
	var blobs []string
	for _, r := range s.Rounds {
		for _, pack := range r.Packs {
			if pack.Group == query.Group && query.From <= r.Date && (query.To == 0 || r.Date <= query.To) {
				blobs = append(blobs, pack.Blob)
			}
		}
	}
	boards, err := evaluation.Answer(ctx, s.Hub, []evaluation.Question{s.question(query)}, len(blobs), func(i int) (evaluation.Round, error) {
		content, err := s.Blob(ctx, blobs[i])
		if err != nil {
			return evaluation.Round{}, err
		}
		return evaluation.Unpack(content)
	}, progress.Display{})
	if err != nil {
		return evaluation.Board{}, err
	}
	if cache.count++; cache.count%cachedBoards == 0 {
		cache.boards.Clear()
	}
	cache.boards.Store(key, boards[0])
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
