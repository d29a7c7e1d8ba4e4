package store

import (
	"context"
	"encoding/json"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
)

// A Result is what a round has. Besides the database, a file has it too, so that readers need neither keep it in memory nor see it change.
type Result struct {
	Verdicts []round.Verdict `json:"verdicts"`
	// Outputs are sorted by model.
	Outputs []round.Output `json:"outputs"`
	// Packs have the round's forecasts for the leaderboard, sorted by group of strata.
	Packs []Pack `json:"packs"`
}

// A Pack is the hash of a group's packed forecasts.
type Pack struct {
	Group string `json:"group"`
	Blob  string `json:"sha256"`
}

// PutResult keeps a result as a file, and returns its hash.
func (s *Store) PutResult(result Result) (string, error) {
	content, err := json.Marshal(result)
	if err != nil {
		return "", err
	}
	return s.Put(content)
}

// Result reads what [Store.PutResult] kept.
func (s *Store) Result(blob string) (result Result, err error) {
	content, err := s.Get(blob)
	if err == nil {
		err = json.Unmarshal(content, &result)
	}
	return result, err
}

// fileResults writes the files that a database lacks after it was migrated or rebuilt.
func (s *Store) fileResults(ctx context.Context) error {
	heads, err := s.Heads(ctx)
	if err != nil {
		return err
	}
	blobs := map[calendar.Date]string{}
	for date, head := range heads {
		if head.Blob != "" {
			continue
		}
		r, err := s.Round(ctx, date)
		if err == nil {
			blobs[date], err = s.PutResult(r.Result)
		}
		if err != nil {
			return err
		}
	}
	if len(blobs) == 0 {
		return nil
	}
	return s.transact(ctx, func(b *batch) {
		for date, blob := range blobs {
			b.exec(ctx, "UPDATE rounds SET result = ? WHERE round = ?", blob, date.String())
		}
	})
}
