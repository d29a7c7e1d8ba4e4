package evaluation

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// evaluate fills in the plan's findings.
func (p *plan) evaluate(ctx context.Context) ([]Arrival, error) {
	dates := slices.DeleteFunc(p.dates(), func(date calendar.Date) bool { return !p.Period.Value.Has(date) || !Settled(p.Hub, date) })
	arrivals := make([][]Arrival, len(dates))
	boards, err := Answer(ctx, p.Hub, p.questions, len(dates), func(i int) (r Round, err error) {
		if r, arrivals[i], err = p.load(ctx, dates[i]); err != nil {
			err = fmt.Errorf("round %s: %w", dates[i], err)
		}
		return r, err
	}, p.Progress)
	for i, board := range boards {
		p.result.Findings[i].Board = board
	}
	return append([]Arrival{}, slices.Concat(arrivals...)...), err
}

// refuseEmptiness waits for the end of the period: until then, forecasts may still come.
func (p *plan) refuseEmptiness() error {
	if settledOn(p.Hub, p.Period.Value.To) > p.Hub.Truth.Date() {
		return nil
	}
	dates := p.dates()
	switch {
	case len(dates) == 0:
		return p.Period.Fault("nobody has submitted to this hub, so the period selects nothing; choose one that is still to come")
	case !slices.ContainsFunc(dates, p.Period.Value.Has):
		return p.Period.Fault(fmt.Sprintf("there is no round from %s to %s; the rounds run from %s to %s",
			p.Period.Value.From, p.Period.Value.To, dates[0], dates[len(dates)-1]))
	}
	for i, finding := range p.result.Primary() {
		isEmpty := finding.Pending == 0 && !slices.ContainsFunc(finding.Standings, func(s Standing) bool { return s.Model != p.Baseline.Value })
		if !isEmpty || !p.groups[i].place.Given() && slices.ContainsFunc(p.result.Primary(), func(f Finding) bool { return len(f.Standings) > 1 }) {
			continue
		}
		message := fmt.Sprintf("no forecast in %s can be scored by %s; widen the models, strata or horizons, or check the exclusions and gaps. The period has files of %s",
			words.Quote(finding.Group), finding.Metric, words.List(p.activeIDs(p.Period.Value), 12))
		if p.groups[i].place.Given() {
			return p.groups[i].place.Fault(message)
		}
		return p.Primary.Fault(message)
	}
	return nil
}

// A modelTables has a model's tables of one round: the one that counts, and then those that fill gaps.
type modelTables struct {
	model  string
	tables []*submissions.Table
}

func (p *plan) load(ctx context.Context, date calendar.Date) (Round, []Arrival, error) {
	all, arrivals, err := p.loadSubmitted(date)
	if err != nil {
		return Round{}, nil, err
	}
	ofRound := slices.DeleteFunc(slices.Clone(p.Own), func(own Own) bool { return own.Round != date || !p.readsFilesOf(own.Model) })
	slices.SortFunc(ofRound, func(a, b Own) int { return cmp.Compare(a.Model, b.Model) })
	for _, own := range ofRound {
		content, err := p.ReadOwn(own)
		if err != nil {
			return Round{}, nil, err
		}
		table, _ := p.Hub.Spec.Read(content)
		arrival := Arrival{Model: own.Model, Round: date, Status: StatusComputed, Arrived: own.Computed, SHA256: own.SHA256}
		if own.Late {
			arrival.Status = StatusComputedLate
		}
		all, arrivals = append(all, modelTables{own.Model, []*submissions.Table{table}}), append(arrivals, arrival)
	}
	var tables []*submissions.Table
	for _, m := range all {
		tables = append(tables, m.tables...)
	}
	if tables = slices.DeleteFunc(tables, func(t *submissions.Table) bool { return t == nil }); p.computed != nil && len(tables) > 0 {
		table, err := round.Baseline(ctx, p.Hub, p.computed, date, tables)
		if err != nil {
			return Round{}, nil, err
		}
		all = append(all, modelTables{p.Baseline.Value, []*submissions.Table{table}})
	}
	r, err := p.exclude(date, all)
	return r, arrivals, err
}

func (p *plan) readsFilesOf(model string) bool {
	return slices.Contains(p.everyone, model) && (p.computed == nil || model != p.Baseline.Value)
}

func (p *plan) loadSubmitted(date calendar.Date) (all []modelTables, arrivals []Arrival, err error) {
	versions := slices.DeleteFunc(slices.Clone(p.Rounds[date]), func(v round.Version) bool { return !p.readsFilesOf(p.modelOf(v)) })
	fills := slices.ContainsFunc(p.questions, func(q Question) bool { return q.Gaps == FillGaps })
	entries, verdicts, err := round.Judge{Hub: p.Hub, Read: p.Read, ReservesIDs: p.HasRecord, OnTimeOnly: !fills, ErrorsOnly: true}.Round(date, versions)
	for _, entry := range entries {
		if !p.HasRecord || round.CheckID(p.Hub, entry.Model) == nil {
			all = append(all, modelTables{entry.Model, []*submissions.Table{entry.OnTime, entry.Late, entry.Retrospective}})
		}
	}
	for _, v := range verdicts {
		arrivals = append(arrivals, Arrival{Model: v.Model, Round: date, Status: string(v.Status), Path: v.Path, Commit: v.Commit, Arrived: v.Arrived})
	}
	for _, v := range versions {
		if v.Deleted() {
			arrivals = append(arrivals, Arrival{Model: p.modelOf(v), Round: date, Status: StatusDeleted, Path: v.Path, Commit: v.Commit, Arrived: v.Arrived})
		}
	}
	return all, arrivals, err
}

func (p *plan) dates() []calendar.Date {
	dates := slices.Collect(maps.Keys(p.Rounds))
	for _, own := range p.Own {
		dates = append(dates, own.Round)
	}
	slices.Sort(dates)
	return slices.Compact(dates)
}
