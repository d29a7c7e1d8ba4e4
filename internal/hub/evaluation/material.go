package evaluation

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
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// Material is what a report is made from. The daemon and the command fill it from their own places, and get the same report.
type Material struct {
	Hub    *definition.Hub
	Tree   *source.Tree
	Rounds map[calendar.Date][]round.Version
	Read   func(round.Version) ([]byte, error)
	// HasRecord is set if the hub's own models take part. Own are their nowcasts.
	HasRecord bool
	Own       []Own
	ReadOwn   func(Own) ([]byte, error)
	// ReadList reads an exclusion list that a protocol names.
	ReadList func(name string) ([]byte, error)
	Progress progress.Display

	changes []source.Change // all of the tree's, once they have been needed
}

// Own is a nowcast of one of the hub's own models.
type Own struct {
	Model    string
	Round    calendar.Date
	SHA256   string
	Computed time.Time
	Late     bool
}

// OwnOf returns the nowcasts among a round's outputs.
func OwnOf(outputs ...round.Output) (own []Own) {
	for _, o := range outputs {
		if o.Blob != "" {
			own = append(own, Own{o.Model, o.Round, o.Blob, o.Computed, o.Late})
		}
	}
	return own
}

func (m *Material) modelOf(version round.Version) string {
	name, _ := m.Hub.Spec.ParseName(version.Path)
	return name.Model
}

// ModelIDs returns every model that a protocol can name, sorted: a team need only have its metadata so far.
func (m *Material) ModelIDs() []string {
	ids := slices.Concat(m.activeIDs(Period{0, 1 << 30}), slices.Collect(maps.Keys(m.Hub.Metadata)))
	if m.HasRecord {
		ids = append(ids, m.Hub.Settings.OwnIDs()...)
	}
	return slices.Compact(slices.Sorted(slices.Values(ids)))
}

func (m *Material) activeIDs(period Period) []string {
	ids := map[string]bool{}
	for date, versions := range m.Rounds {
		for _, version := range versions {
			if period.Has(date) && Settled(m.Hub, date) {
				ids[m.modelOf(version)] = true
			}
		}
	}
	for _, own := range m.Own {
		if period.Has(own.Round) && Settled(m.Hub, own.Round) {
			ids[own.Model] = true
		}
	}
	return slices.Sorted(maps.Keys(ids))
}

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

// exclude applies the protocol's exclusions alone. The hub's own list can change after a registration.
func (p *plan) exclude(date calendar.Date, all []modelTables) (Round, error) {
	r := Round{Date: date}
	for _, m := range all {
		cases, err := round.Answers(p.Hub, p.lists, m.tables...)
		if err != nil {
			return r, err
		}
		for _, f := range p.filters {
			kept := cases[:0]
			for i := range cases {
				if !f.matches(&cases[i].Task) {
					kept = append(kept, cases[i])
				}
			}
			cases = kept
		}
		r.Entries = append(r.Entries, NewEntry(p.Hub, m.model, cases))
	}
	return r, nil
}
