package hub

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Snapshot is one whole cycle, for readers. It never changes.
type Snapshot struct {
	Hub    *definition.Hub
	Status store.Status
	// Rounds are sorted by date. What their outlines lack stays on the disk until it is asked for.
	Rounds []Outline
	Strays []round.Verdict
	// Models are the hub's own in order of preference, and then the submitted ones by id.
	Models []Model
	// Documents are sorted by name.
	Documents []store.Document

	store   *store.Store
	results *memo[store.Result]
	boards  *memo[evaluation.Board]
}

// Outline returns that of a round. It is empty if there is none.
func (s *Snapshot) Outline(date calendar.Date) Outline {
	if i, found := slices.BinarySearchFunc(s.Rounds, date, func(o Outline, d calendar.Date) int { return cmp.Compare(o.Date, d) }); found {
		return s.Rounds[i]
	}
	return Outline{Date: date, shape: &shape{}}
}

// Result reads all that a round has. It is empty if there is no such round. Callers must not change it.
func (s *Snapshot) Result(date calendar.Date) (store.Result, error) {
	blob := s.Outline(date).blob
	if blob == "" {
		return store.Result{}, nil
	}
	return s.results.get(blob, func() (store.Result, error) { return s.store.Result(blob) })
}

// A Published is a model's nowcast of one round. Its Blob is empty if there is none.
type Published struct {
	Blob string
	// Output is set for the hub's own models, and Verdict for the others.
	Output  *round.Output
	Verdict *round.Verdict
}

// NowcastIn returns a model's nowcast of a round: the one that counts, or else a retrospective one.
func NowcastIn(r store.Result, model string) Published {
	for i, output := range r.Outputs {
		if output.Model == model && output.Blob != "" {
			return Published{Blob: output.Blob, Output: &r.Outputs[i]}
		}
	}
	for _, status := range []round.Status{round.Counted, round.Retrospective} {
		for i, verdict := range r.Verdicts {
			if verdict.Model == model && verdict.Status == status {
				return Published{Blob: verdict.Blob, Verdict: &r.Verdicts[i]}
			}
		}
	}
	return Published{}
}

// Table reads a published nowcast. It is nil if the hub's tasks have changed so that the file no longer fits them.
func (s *Snapshot) Table(published Published) (*submissions.Table, error) {
	content, err := s.store.Get(published.Blob)
	if err != nil {
		return nil, fmt.Errorf("a nowcast cannot be read: %w", err)
	}
	table, _ := s.Hub.Spec.Read(content)
	return table, nil
}

// Fits reads the fits behind one of the hub's own nowcasts, if it described any.
func (s *Snapshot) Fits(date calendar.Date, model string) (fits []models.Fit, err error) {
	result, err := s.Result(date)
	i := slices.IndexFunc(result.Outputs, func(o round.Output) bool { return o.Model == model && o.Fits != "" })
	if i < 0 {
		return nil, err
	}
	content, err := s.store.Get(result.Outputs[i].Fits)
	if err == nil {
		err = json.Unmarshal(content, &fits)
	}
	return fits, err
}

// Document returns the document with a name, such as that of an analysis.
func (s *Snapshot) Document(name string) (store.Document, bool) {
	if i := slices.IndexFunc(s.Documents, func(d store.Document) bool { return d.Name == name }); i >= 0 {
		return s.Documents[i], true
	}
	return store.Document{}, false
}

// DocumentFile reads one of a document's files. It returns nil if the document has no such file.
func (s *Snapshot) DocumentFile(document store.Document, name string) ([]byte, error) {
	blob := document.Blob(name)
	if blob == "" {
		return nil, nil
	}
	content, err := s.store.Get(blob)
	if err != nil {
		return nil, fmt.Errorf("%s of %s cannot be read: %w", name, document.Name, err)
	}
	return content, nil
}
