package hub

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A roundJob is one cycle's work on one round. Rounds are independent, so they run side by side.
type roundJob struct {
	*cycle
	result                       store.Round
	deadline                     time.Time
	closed, extended, runsModels bool
	rulesKey, truthHash          string

	entries []round.Entry
	tables  map[string]*submissions.Table // of the hub's own models
}

func (c *cycle) workThroughRounds(ctx context.Context) (err error) {
	if c.heads, err = c.store.Heads(ctx); err != nil {
		return err
	}
	jobs := c.roundJobs()
	if len(jobs) == 0 {
		return nil
	}
	hashOfTruth := truthHash(c.def)
	results := make([]*store.Round, len(jobs))
	err = c.options.Progress.Each(ctx, "working on rounds", len(jobs), func(i int) error {
		j := *jobs[i] // a copy, so that its tables are freed as soon as it is done
		j.truthHash = hashOfTruth
		if j.result.Keys.Truth = roundTruthKey(c.def, j.result.Date); j.result.Keys == c.heads[j.result.Date].Keys {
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
			c.Rounds, c.heads[result.Date] = append(c.Rounds, *result), result.Head
		}
	}
	return err
}

// roundJobs returns the rounds whose files key has changed, or whose truth key may have.
func (c *cycle) roundJobs() (jobs []*roundJob) {
	modelled := c.modelledRounds()
	dates := slices.Concat(modelled, slices.Collect(maps.Keys(c.heads)), slices.Collect(maps.Keys(c.versions)))
	slices.Sort(dates)
	rules := rulesKey(c.def)
	changed := c.findChanges(rules)
	for _, date := range slices.Compact(dates) {
		stored := c.heads[date].Keys
		j := &roundJob{cycle: c, result: store.Round{Date: date}, runsModels: slices.Contains(modelled, date), rulesKey: rules}
		j.deadline, j.extended = c.def.Settings.DeadlineOf(date)
		if stored.Closed != 0 && !j.extended {
			j.deadline = time.Unix(stored.Closed, 0).In(j.deadline.Location())
		}
		if j.closed = c.isPast(j.deadline); j.closed {
			j.result.Keys.Closed = j.deadline.Unix()
		} else if c.nextDeadline.IsZero() || j.deadline.Before(c.nextDeadline) {
			c.nextDeadline = j.deadline
		}
		untouched := !j.runsModels && j.closed && stored.Files != "" && j.result.Keys.Closed == stored.Closed && changed.spareFiles(date)
		if untouched && changed.spareTruth(date) {
			continue
		}
		if untouched || !j.runsModels && j.filesKey(true) == stored.Files {
			j.result.Keys.Files = stored.Files // that its models have run is no reason to work on it again
		} else {
			j.result.Keys.Files = j.filesKey(j.runsModels)
		}
		if j.result.Keys.Files != stored.Files || c.Status.TruthKey != c.last.TruthKey {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// isPast reports whether the fetch began after a deadline, so that it has seen every file that is on time.
func (c *cycle) isPast(deadline time.Time) bool {
	return c.Status.Fetch.Started.Truncate(time.Second).After(deadline)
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

func (c *cycle) judge() round.Judge {
	return round.Judge{Hub: c.def, ReservesIDs: true, Read: func(v round.Version) ([]byte, error) {
		if v.Unreadable != "" {
			return nil, &source.UnreadableError{Reason: v.Unreadable}
		}
		return c.store.Get(v.Blob)
	}}
}

func (j *roundJob) run(ctx context.Context) error {
	before, err := j.store.Round(ctx, j.result.Date)
	if err != nil {
		return err
	}
	j.result.Outputs, j.tables = before.Outputs, map[string]*submissions.Table{}
	judge := j.judge()
	judge.Deadline = j.deadline
	if j.entries, j.result.Verdicts, err = judge.Round(j.result.Date, j.versions[j.result.Date]); err != nil {
		return err
	}
	for i, verdict := range j.result.Verdicts {
		j.result.Verdicts[i].CountedBefore = verdict.Status == round.Invalid && slices.ContainsFunc(before.Verdicts, func(v round.Verdict) bool {
			return v.Path == verdict.Path && v.Blob == verdict.Blob && (v.Status == round.Counted || v.CountedBefore)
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
	slices.SortFunc(j.result.Outputs, func(a, b round.Output) int { return cmp.Compare(a.Model, b.Model) })
	if err := j.pack(ctx); err != nil {
		return err
	}
	j.result.Blob, err = j.store.PutResult(j.result.Result)
	return err
}
