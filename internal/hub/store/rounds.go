package store

import (
	"context"
	"database/sql"
	"encoding/json"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
)

// Keys are hashes of all that a round's result depends on.
type Keys struct {
	Files, Truth string
	// Closed is the deadline that the round closed with, in Unix seconds, or 0 while it is open.
	Closed int64
}

// A Head says what a round's result was made of, and where it is.
type Head struct {
	Keys Keys
	// Blob is what [Store.PutResult] returned.
	Blob string
}

// A Round is what the cycles have made of one forecast date.
type Round struct {
	Date calendar.Date
	Head
	Result
}

func (b *batch) saveRound(ctx context.Context, r Round) {
	date := r.Date.String()
	b.exec(ctx, "INSERT OR REPLACE INTO rounds VALUES (?, ?, ?, ?, ?, ?)", date, r.Keys.Files, r.Keys.Truth, r.Keys.Closed, b.json(r.Verdicts), r.Blob)
	for _, output := range r.Outputs {
		b.exec(ctx, `INSERT INTO outputs VALUES (?, ?, ?, ?, 0, ?) ON CONFLICT DO UPDATE
			SET blob = excluded.blob, fits_blob = excluded.fits_blob, manifest = excluded.manifest, recorded = 0 WHERE manifest != excluded.manifest`,
			date, output.Model, output.Blob, output.Fits, b.json(output))
	}
	b.exec(ctx, "DELETE FROM packs WHERE round = ?", date)
	for _, pack := range r.Packs {
		b.exec(ctx, "INSERT INTO packs VALUES (?, ?, ?)", date, pack.Group, pack.Blob)
	}
}

// Heads returns those of all rounds.
func (s *Store) Heads(ctx context.Context) (map[calendar.Date]Head, error) {
	all := map[calendar.Date]Head{}
	return all, s.each(ctx, "SELECT round, files_key, truth_key, closed, result FROM rounds", func(rows *sql.Rows) error {
		var date calendar.Date
		var head Head
		err := rows.Scan((*dateColumn)(&date), &head.Keys.Files, &head.Keys.Truth, &head.Keys.Closed, &head.Blob)
		all[date] = head
		return err
	})
}

// Round reads a round from the database. It is empty if there is none.
func (s *Store) Round(ctx context.Context, date calendar.Date) (r Round, err error) {
	r.Date = date
	where := " WHERE round = '" + date.String() + "'"
	err = s.each(ctx, "SELECT files_key, truth_key, closed, result, verdicts FROM rounds"+where, func(rows *sql.Rows) error {
		var verdicts []byte
		if err := rows.Scan(&r.Keys.Files, &r.Keys.Truth, &r.Keys.Closed, &r.Blob, &verdicts); err != nil {
			return err
		}
		return json.Unmarshal(verdicts, &r.Verdicts)
	})
	if err == nil {
		r.Outputs, err = s.outputs(ctx, where)
	}
	if err == nil {
		err = s.each(ctx, "SELECT strata, blob FROM packs"+where+" ORDER BY strata", func(rows *sql.Rows) error {
			r.Packs = append(r.Packs, Pack{})
			return rows.Scan(&r.Packs[len(r.Packs)-1].Group, &r.Packs[len(r.Packs)-1].Blob)
		})
	}
	return r, err
}

func (s *Store) outputs(ctx context.Context, where string) (outputs []round.Output, err error) {
	err = s.each(ctx, "SELECT manifest FROM outputs"+where+" ORDER BY round, model", func(rows *sql.Rows) error {
		outputs = append(outputs, round.Output{})
		return scanJSON(rows, &outputs[len(outputs)-1])
	})
	return outputs, err
}

// Unrecorded returns the outputs that the record does not have yet.
func (s *Store) Unrecorded(ctx context.Context) ([]round.Output, error) {
	return s.outputs(ctx, " WHERE recorded = 0")
}

// MarkRecorded notes that a commit of the record has all outputs and documents. Without a commit, it notes that it has none.
func (s *Store) MarkRecorded(ctx context.Context, head string) error {
	return s.transact(ctx, func(b *batch) {
		b.exec(ctx, "UPDATE outputs SET recorded = ?1 WHERE recorded = 1 - ?1", head != "")
		b.exec(ctx, "UPDATE documents SET recorded = ?1 WHERE recorded != ?1", head != "")
		b.exec(ctx, "INSERT OR REPLACE INTO record VALUES (1, ?)", head)
	})
}

// RecordHead returns the commit that was last marked.
func (s *Store) RecordHead(ctx context.Context) (string, error) {
	return value[string](ctx, s.database, "SELECT head FROM record")
}

type dateColumn calendar.Date

func (d *dateColumn) Scan(value any) error {
	text, _ := value.(string)
	return (*calendar.Date)(d).UnmarshalText([]byte(text))
}
