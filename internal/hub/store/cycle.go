package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/alerts"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
)

// Status describes the last whole cycle.
type Status struct {
	// Source is the location, without credentials.
	Source string      `json:"source"`
	Fetch  round.Fetch `json:"fetch"`
	// Window is that of the targets, which must not change under stored submissions.
	Window int `json:"window"`
	// TruthKey changes when the truth does.
	TruthKey string        `json:"truth_key"`
	Current  calendar.Date `json:"current_round"`
	// Chosen is set if the current round was asked for.
	Chosen   bool           `json:"chosen,omitempty"`
	Archive  bool           `json:"archive"`
	Alerts   []alerts.Alert `json:"alerts,omitempty"`
	Problems []string       `json:"problems,omitempty"`
}

// A Cycle is what one cycle changes.
type Cycle struct {
	Status Status
	// Inputs replace the last good ones, unless they are nil.
	Inputs   []definition.Input
	Arrivals []round.Version
	// Rounds replace those of the same dates.
	Rounds []Round
	// Registrations are the arrivals of protocols.
	Registrations []round.Version
	// Documents replace those of the same names.
	Documents        []Document
	DroppedDocuments []string
}

// Save saves a whole cycle, or nothing.
func (s *Store) Save(ctx context.Context, cycle Cycle) error {
	blobs := make([]string, len(cycle.Inputs))
	for i, input := range cycle.Inputs {
		var err error
		if blobs[i], err = s.Put(input.Content); err != nil {
			return err
		}
	}
	err := s.transact(ctx, func(b *batch) {
		b.exec(ctx, "INSERT INTO cycle VALUES (1, ?, 1) ON CONFLICT DO UPDATE SET status = excluded.status, serial = serial + 1", b.json(cycle.Status))
		if cycle.Inputs != nil {
			b.exec(ctx, "DELETE FROM inputs")
		}
		for i, input := range cycle.Inputs {
			b.exec(ctx, "INSERT INTO inputs VALUES (?, ?, ?, ?)", i, string(input.Role), input.Path, blobs[i])
		}
		b.saveVersions(ctx, cycle.Arrivals)
		b.saveDocuments(ctx, cycle)
		for _, r := range cycle.Rounds {
			b.saveRound(ctx, r)
		}
	})
	if err != nil {
		return err
	}
	if cycle.Inputs != nil || len(cycle.Rounds)+len(cycle.Documents)+len(cycle.DroppedDocuments) > 0 {
		s.untidy.Store(true)
	}
	return s.writeJournal(context.WithoutCancel(ctx), &cycle)
}

func (b *batch) saveVersions(ctx context.Context, versions []round.Version) {
	for _, v := range versions {
		arrived := sql.NullInt64{Int64: v.Arrived.Unix(), Valid: !v.Arrived.IsZero()}
		b.exec(ctx, "INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?)", v.Path, v.Stamp, v.Commit, arrived, v.Blob, v.Unreadable)
	}
}

// Status returns the status of the last cycle. Before the first, its Source is empty.
func (s *Store) Status(ctx context.Context) (status Status, err error) {
	err = s.each(ctx, "SELECT status FROM cycle", func(rows *sql.Rows) error { return scanJSON(rows, &status) })
	return status, err
}

func scanJSON[T any](rows *sql.Rows, target *T) error {
	var text []byte
	if err := rows.Scan(&text); err != nil {
		return err
	}
	return json.Unmarshal(text, target)
}

// Inputs returns the last good inputs. One whose file is lost is left out: it was only there to fall back on.
func (s *Store) Inputs(ctx context.Context) (inputs []definition.Input, err error) {
	var hashes []string
	err = s.each(ctx, "SELECT role, path, blob FROM inputs ORDER BY position", func(rows *sql.Rows) error {
		inputs, hashes = append(inputs, definition.Input{}), append(hashes, "")
		return rows.Scan(&inputs[len(inputs)-1].Role, &inputs[len(inputs)-1].Path, &hashes[len(hashes)-1])
	})
	for i := len(inputs) - 1; i >= 0 && err == nil; i-- {
		if inputs[i].Content, err = s.Get(hashes[i]); errors.Is(err, ErrLostFile) {
			s.repaired(fmt.Sprintf("%v; it was a copy of %s, which is read from the source again", err, inputs[i].Path))
			inputs, err = slices.Delete(inputs, i, i+1), os.RemoveAll(filepath.Join(s.dir, fileName(hashes[i])))
		}
	}
	return inputs, err
}

// InputHashes returns the hashes of the last good inputs by their paths.
func (s *Store) InputHashes(ctx context.Context) (map[string]string, error) {
	hashes := map[string]string{}
	return hashes, s.each(ctx, "SELECT path, blob FROM inputs ORDER BY position DESC", func(rows *sql.Rows) error {
		var path, hash string
		err := rows.Scan(&path, &hash)
		hashes[path] = hash
		return err
	})
}

// Versions returns all arrivals, oldest first.
func (s *Store) Versions(ctx context.Context) (versions []round.Version, err error) {
	err = s.each(ctx, "SELECT path, stamp, source_commit, arrived, blob, unreadable FROM versions ORDER BY id", func(rows *sql.Rows) error {
		var v round.Version
		var arrived sql.NullInt64
		err := rows.Scan(&v.Path, &v.Stamp, &v.Commit, &arrived, &v.Blob, &v.Unreadable)
		if arrived.Valid {
			v.Arrived = time.Unix(arrived.Int64, 0).UTC()
		}
		versions = append(versions, v)
		return err
	})
	return versions, err
}
