package hub

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/models/frozen"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A roundJob is one cycle's work on one round. Rounds are independent, so they run side by side.
type roundJob struct {
	*cycle
	result   store.Round
	deadline time.Time
	// closed is set if the fetch began after the deadline, so that every file that is on time has been seen.
	closed, extended, runsModels bool
	rulesKey, truthHash          string

	entries []round.Entry
	tables  map[string]*submissions.Table // of the hub's own models
}

func (c *cycle) workThroughRounds(ctx context.Context) error {
	stored, err := c.store.Keys(ctx)
	if err != nil {
		return err
	}
	c.keys = stored
	modelled := c.modelledRounds()
	dates := slices.Concat(modelled, slices.Collect(maps.Keys(stored)), slices.Collect(maps.Keys(c.versions)))
	slices.Sort(dates)
	rules := rulesKey(c.def)
	changed := c.findChanges(rules)
	var jobs []*roundJob
	for _, date := range slices.Compact(dates) {
		j := &roundJob{cycle: c, result: store.Round{Date: date}, runsModels: slices.Contains(modelled, date), rulesKey: rules}
		j.deadline, j.extended = c.def.Settings.DeadlineOf(date)
		if closed := stored[date].Closed; closed != 0 && !j.extended {
			j.deadline = time.Unix(closed, 0).In(j.deadline.Location())
		}
		if j.closed = c.Status.Fetch.Started.Truncate(time.Second).After(j.deadline); j.closed {
			j.result.Keys.Closed = j.deadline.Unix()
		}
		past := !j.runsModels && j.closed && stored[date].Files != ""
		untouched := past && j.result.Keys.Closed == stored[date].Closed && changed.spareFiles(date)
		if untouched && changed.spareTruth(c.def, date) {
			continue
		}
		if untouched || past && j.filesKey(true) == stored[date].Files {
			j.result.Keys.Files = stored[date].Files // that its models have run is no reason to work on it again
		} else {
			j.result.Keys.Files = j.filesKey(j.runsModels)
		}
		if j.result.Keys.Files != stored[date].Files || c.Status.TruthKey != c.last.TruthKey {
			jobs = append(jobs, j)
		}
	}
	if len(jobs) == 0 {
		return nil
	}
	hashOfTruth := truthHash(c.def)
	results := make([]*store.Round, len(jobs))
	err = c.options.Progress.Each(ctx, "working on rounds", len(jobs), func(i int) error {
		j := *jobs[i] // a copy, so that its tables are freed as soon as it is done
		j.truthHash = hashOfTruth
		if j.result.Keys.Truth = roundTruthKey(c.def, j.result.Date); j.result.Keys == stored[j.result.Date] {
			return nil
		}
		if err := j.run(ctx); err != nil {
			return fmt.Errorf("round %s: %w", j.result.Date, err)
		}
		results[i] = new(j.result)
		return nil
	})
	for _, result := range results {
		if result != nil {
			c.Rounds, c.keys[result.Date] = append(c.Rounds, *result), result.Keys
		}
	}
	return err
}

// modelledRounds returns the rounds for which built-in models run: the current one, and earlier ones if the hub asks.
func (c *cycle) modelledRounds() []calendar.Date {
	dates, from := []calendar.Date{c.Status.Current}, c.modelsFrom()
	if c.def.Hubverse != nil {
		return slices.DeleteFunc(c.def.Hubverse.Rounds(), func(date calendar.Date) bool {
			return date != dates[0] && (from == 0 || date < from || date > dates[0] || len(c.def.KnownOn(date).Strata()) == 0)
		})
	}
	for step := c.def.Spec.Step; from != 0; {
		earlier := step.Add(dates[len(dates)-1], -1)
		if earlier < from || len(c.def.Truth.AsOf(earlier).Strata()) == 0 {
			break
		}
		dates = append(dates, earlier)
	}
	return dates
}

func (j *roundJob) filesKey(runsModels bool) string {
	k := newKey().add(j.rulesKey, j.closed, runsModels)
	if runsModels && !j.closed {
		k.add(j.Status.TruthKey)
	}
	for _, version := range j.versions[j.result.Date] {
		name, _ := j.def.Spec.ParseName(version.Path)
		k.add(version, j.def.Metadata[name.Model].Path != "")
		if j.def.Hubverse != nil && !j.closed {
			k.add(j.def.Metadata[name.Model].Fields, inputHashes(j.def, definition.RosterRole))
		}
	}
	return k.String()
}

func (c *cycle) judge(ctx context.Context) round.Judge {
	return round.Judge{Hub: c.def, ReservesIDs: true, Read: func(v round.Version) ([]byte, error) {
		if v.Unreadable != "" {
			return nil, &source.UnreadableError{Reason: v.Unreadable}
		}
		return c.store.Get(ctx, v.Blob)
	}}
}

func (j *roundJob) run(ctx context.Context) error {
	before, err := j.store.Round(ctx, j.result.Date)
	if err != nil {
		return err
	}
	j.result.Outputs, j.tables = before.Outputs, map[string]*submissions.Table{}
	judge := j.judge(ctx)
	judge.Deadline = j.deadline
	if j.entries, j.result.Verdicts, err = judge.Round(j.result.Date, j.versions[j.result.Date]); err != nil {
		return err
	}
	for i, verdict := range j.result.Verdicts {
		j.result.Verdicts[i].Counted = verdict.Status == round.Invalid && slices.ContainsFunc(before.Verdicts, func(v round.Verdict) bool {
			return v.Path == verdict.Path && v.Blob == verdict.Blob && (v.Status == round.Counted || v.Counted)
		})
	}
	if err := j.runModels(ctx); err != nil {
		return err
	}
	if err := j.buildEnsembles(ctx); err != nil {
		return err
	}
	for i := range j.result.Outputs {
		j.result.Outputs[i].Final = j.closed || j.result.Outputs[i].Final
	}
	return j.score(ctx)
}

func (j *roundJob) score(ctx context.Context) error {
	tables := map[string]*submissions.Table{}
	for _, output := range j.result.Outputs {
		table, err := j.ownTable(ctx, output.Model)
		if err != nil {
			return err
		}
		tables[output.Model] = table
	}
	for _, entry := range j.entries {
		if entry.OnTime != nil {
			tables[entry.Model] = entry.OnTime
		}
	}
	maps.DeleteFunc(tables, func(_ string, t *submissions.Table) bool { return t == nil })
	if len(tables) > 0 && tables[builtin.Frozen] == nil {
		baseline, err := round.Baseline(ctx, j.def, frozen.Model{}, j.result.Date, slices.Collect(maps.Values(tables)))
		if err != nil {
			return err
		}
		tables[builtin.Frozen] = baseline
	}
	for _, model := range slices.Sorted(maps.Keys(tables)) {
		tallies, err := round.Tallies(j.def, model, tables[model])
		if err != nil {
			return err
		}
		j.result.Tallies = append(j.result.Tallies, tallies...)
	}
	return j.pack(ctx, tables)
}
