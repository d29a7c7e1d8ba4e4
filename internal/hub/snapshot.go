package hub

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/builtin"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Snapshot is one whole cycle, for readers. It never changes.
type Snapshot struct {
	Hub    *definition.Hub
	Status store.Status
	// Rounds are sorted by date.
	Rounds []store.Round
	Strays []round.Verdict
	// Models are the hub's own in order of preference, and then the submitted ones by id.
	Models []Model
	// Documents are sorted by name.
	Documents []store.Document

	store  *store.Store
	boards boardCache
}

// A Kind says where a model's nowcasts come from.
type Kind int

// The kinds of model.
const (
	Ensemble Kind = iota
	BuiltIn
	Team
	SubmittedEnsemble
)

// A Model is anything that has nowcasts or metadata.
type Model struct {
	ID       string
	Kind     Kind
	Metadata definition.Metadata
}

// republish publishes the last saved cycle without the source, which may be out of reach.
func (d *Daemon) republish(ctx context.Context) error {
	status, err := d.store.Status(ctx)
	if err != nil || status.Source == "" {
		return err
	}
	inputs, err := d.store.Inputs(ctx)
	if err != nil {
		return err
	}
	def, err := definition.Restore(d.loadOptions(inputs, status.Fetch.Finished))
	if err != nil {
		return err
	}
	versions, err := d.store.Versions(ctx)
	if err != nil {
		return err
	}
	keys, err := d.store.Keys(ctx)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(slices.Collect(maps.Values(keys)), func(k store.Keys) bool { return k.Files == "" }) {
		status.Problems = append(status.Problems, "The hub's database was rebuilt. Submissions and scores are missing until the next update.")
	}
	_, strays := round.SortIn(def.Spec, versions)
	return d.publish(ctx, def, status, strays, keys, nil)
}

func (d *Daemon) publish(ctx context.Context, def *definition.Hub, status store.Status, strays []round.Verdict,
	keys map[calendar.Date]store.Keys, changed []store.Round,
) (err error) {
	if !d.options.Publish {
		return nil
	}
	last, fresh := cmp.Or(d.Snapshot(), &Snapshot{}), map[calendar.Date]store.Round{}
	for _, r := range changed {
		fresh[r.Date] = r
	}
	next := &Snapshot{Hub: def, Status: status, Strays: strays, Rounds: slices.Grow([]store.Round(nil), len(keys)), store: d.store}
	var before store.Round
	for _, date := range slices.Sorted(maps.Keys(keys)) {
		r, isFresh := fresh[date]
		if isFresh {
			r = compact(r, before)
		} else if r = last.Round(date); r.Keys != keys[date] || r.Keys == (store.Keys{}) {
			if r, err = d.store.Round(ctx, date); err != nil {
				return err
			}
			r = compact(r, before)
		}
		next.Rounds, before = append(next.Rounds, r), r
	}
	if next.Documents, err = d.store.Documents(ctx); err != nil {
		return err
	}
	next.listModels()
	d.snapshot.Store(next)
	d.changeHealth(func(h *Health) { h.Counts = next.counts() })
	return nil
}

func (s *Snapshot) listModels() {
	settings := s.Hub.Settings
	byID := map[string]Model{}
	addSubmitted := func(id string) {
		model := Model{id, Team, s.Hub.Metadata[id]}
		if settings.Ensemble.IsSubmitted(id) {
			model.Kind = SubmittedEnsemble
		}
		byID[id] = model
	}
	addOwn := func(output round.Output) {
		model := Model{output.Model, BuiltIn, definition.Metadata{Fields: describe(output, settings.Simulated)}}
		if output.Ensemble != nil {
			model.Kind = Ensemble
		}
		byID[output.Model] = model
	}
	for id := range s.Hub.Metadata {
		addSubmitted(id)
	}
	own := map[string]round.Output{builtin.Frozen: {Model: builtin.Frozen, BuiltIn: &round.BuiltInRun{Model: builtin.Frozen}}}
	for _, r := range s.Rounds {
		for _, verdict := range r.Verdicts {
			if _, listed := byID[verdict.Model]; !listed {
				addSubmitted(verdict.Model)
			}
		}
		for _, output := range r.Outputs {
			own[output.Model] = output
		}
	}
	for _, output := range own {
		addOwn(output)
	}
	preferred := settings.OwnIDs()
	s.Models = slices.SortedFunc(maps.Values(byID), func(a, b Model) int {
		// As unsigned, the -1 of a model that the settings do not name sorts last.
		rank := func(m Model) uint { return uint(slices.Index(preferred, m.ID)) }
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(rank(a), rank(b)), cmp.Compare(a.ID, b.ID))
	})
}

// Model returns the model with an id.
func (s *Snapshot) Model(id string) (Model, bool) {
	if i := slices.IndexFunc(s.Models, func(m Model) bool { return m.ID == id }); i >= 0 {
		return s.Models[i], true
	}
	return Model{}, false
}

// Round returns the round of a date. It is empty if there is none.
func (s *Snapshot) Round(date calendar.Date) store.Round {
	if i, found := slices.BinarySearchFunc(s.Rounds, date, func(r store.Round, d calendar.Date) int { return cmp.Compare(r.Date, d) }); found {
		return s.Rounds[i]
	}
	return store.Round{Date: date}
}

// A Published is a model's nowcast of one round.
type Published struct {
	Blob string
	// Output is set for the hub's own models, and Verdict for the others.
	Output  *round.Output
	Verdict *round.Verdict
}

// Find returns a model's nowcast of a round: the one that counts, or else a retrospective one.
func (s *Snapshot) Find(date calendar.Date, model string) (Published, bool) {
	r := s.Round(date)
	for i, output := range r.Outputs {
		if output.Model == model && output.Blob != "" {
			return Published{Blob: output.Blob, Output: &r.Outputs[i]}, true
		}
	}
	for _, status := range []round.Status{round.Counted, round.Retrospective} {
		for i, verdict := range r.Verdicts {
			if verdict.Model == model && verdict.Status == status {
				return Published{Blob: verdict.Blob, Verdict: &r.Verdicts[i]}, true
			}
		}
	}
	return Published{}, false
}

// Table reads a published nowcast. It is nil if the hub's tasks have changed so that the file no longer fits them.
func (s *Snapshot) Table(ctx context.Context, published Published) (*submissions.Table, error) {
	content, err := s.store.Get(ctx, published.Blob)
	if err != nil {
		return nil, fmt.Errorf("a nowcast cannot be read: %w", err)
	}
	table, _ := s.Hub.Spec.Read(content)
	return table, nil
}

// Blob reads content by its hash.
func (s *Snapshot) Blob(ctx context.Context, hash string) ([]byte, error) {
	return s.store.Get(ctx, hash)
}

// Fits reads the fits behind one of the hub's own nowcasts.
func (s *Snapshot) Fits(ctx context.Context, output round.Output) (fits []models.Fit, err error) {
	if output.Fits == "" {
		return nil, nil
	}
	content, err := s.store.Get(ctx, output.Fits)
	if err == nil {
		err = json.Unmarshal(content, &fits)
	}
	return fits, err
}
