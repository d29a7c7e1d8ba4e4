package hub

import (
	"context"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/models/frozen"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// pack keeps the round's forecasts for the leaderboard: those of the tables that count, and the retrospective ones.
func (j *roundJob) pack(ctx context.Context) error {
	counted, err := j.countedTables(ctx)
	if err != nil {
		return err
	}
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
		blob, err := j.store.Put(content)
		if err != nil {
			return err
		}
		j.result.Packs = append(j.result.Packs, store.Pack{Group: group, Blob: blob})
	}
	return nil
}

// countedTables returns the hub's own nowcasts and the teams' that were on time, by model. Frozen is made if it is not among them.
func (j *roundJob) countedTables(ctx context.Context) (tables map[string]*submissions.Table, err error) {
	tables = map[string]*submissions.Table{}
	for _, output := range j.result.Outputs {
		if tables[output.Model], err = j.ownTable(output.Model); err != nil {
			return nil, err
		}
	}
	for _, entry := range j.entries {
		if entry.OnTime != nil {
			tables[entry.Model] = entry.OnTime
		}
	}
	maps.DeleteFunc(tables, func(_ string, t *submissions.Table) bool { return t == nil })
	if len(tables) > 0 && tables[builtin.Frozen] == nil {
		tables[builtin.Frozen], err = round.Baseline(ctx, j.def, frozen.Model{}, j.result.Date, slices.Collect(maps.Values(tables)))
	}
	return tables, err
}
