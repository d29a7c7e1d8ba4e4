package store

import (
	"context"
	"database/sql"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
)

// Keys are hashes of all that a round's results depend on.
type Keys struct {
	Files, Truth string
	// Closed is the deadline that the round closed with, in Unix seconds, or 0 while it is open.
	Closed int64
}

// A Round is the result of a round.
type Round struct {
	Date     calendar.Date
	Keys     Keys
	Verdicts []round.Verdict
	Outputs  []round.Output
	Tallies  []round.Tally
	// Packs have the round's forecasts for the leaderboard, by group of strata.
	Packs []Pack
}

// A Pack is the hash of a group's packed forecasts.
type Pack struct{ Group, Blob string }

func (b *batch) saveRound(ctx context.Context, r Round) {
	date := r.Date.String()
	b.exec(ctx, "INSERT OR REPLACE INTO rounds VALUES (?, ?, ?, ?, ?)", date, r.Keys.Files, r.Keys.Truth, r.Keys.Closed, b.json(r.Verdicts))
	for _, output := range r.Outputs {
		b.exec(ctx, `INSERT INTO outputs VALUES (?, ?, ?, ?, 0, ?) ON CONFLICT DO UPDATE
			SET blob = excluded.blob, fits_blob = excluded.fits_blob, manifest = excluded.manifest, recorded = 0 WHERE manifest != excluded.manifest`,
			date, output.Model, output.Blob, output.Fits, b.json(output))
	}
	b.exec(ctx, "DELETE FROM packs WHERE round = ?", date)
	for _, pack := range r.Packs {
		b.exec(ctx, "INSERT INTO packs VALUES (?, ?, ?)", date, pack.Group, pack.Blob)
	}
	b.exec(ctx, "DELETE FROM scores WHERE round = ?", date)
	for _, t := range r.Tallies {
		horizons, err := binary.Append(nil, binary.LittleEndian, t.Horizons)
		b.err = errors.Join(b.err, err)
		s := t.Sum
		b.exec(ctx, "INSERT INTO scores VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
			date, t.Model, t.Rule.String(), string(t.Scale), t.Group, t.N, t.Skipped,
			s.WIS, s.Dispersion, s.Overprediction, s.Underprediction, s.AEMedian, s.Bias, s.Coverage50, s.Coverage95, t.BaselineWIS, horizons)
	}
}

// Keys returns the keys of every round.
func (s *Store) Keys(ctx context.Context) (map[calendar.Date]Keys, error) {
	all := map[calendar.Date]Keys{}
	return all, s.each(ctx, "SELECT round, files_key, truth_key, closed FROM rounds", func(rows *sql.Rows) error {
		var date calendar.Date
		var keys Keys
		err := rows.Scan((*dateColumn)(&date), &keys.Files, &keys.Truth, &keys.Closed)
		all[date] = keys
		return err
	})
}

// Round returns the result of a round. It is empty if there is none.
func (s *Store) Round(ctx context.Context, date calendar.Date) (r Round, err error) {
	r.Date = date
	where := " WHERE round = '" + date.String() + "'"
	err = s.each(ctx, "SELECT files_key, truth_key, closed, verdicts FROM rounds"+where, func(rows *sql.Rows) error {
		var verdicts []byte
		if err := rows.Scan(&r.Keys.Files, &r.Keys.Truth, &r.Keys.Closed, &verdicts); err != nil {
			return err
		}
		return json.Unmarshal(verdicts, &r.Verdicts)
	})
	if err == nil {
		r.Outputs, err = s.outputs(ctx, where)
	}
	if err == nil {
		r.Tallies, err = s.tallies(ctx, where)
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

func (s *Store) tallies(ctx context.Context, where string) (tallies []round.Tally, err error) {
	const columns = `model, truth_rule, scale, strata, n, skipped, wis, dispersion, overprediction, underprediction,
		ae_median, bias, coverage_50, coverage_95, baseline_wis, horizons`
	err = s.each(ctx, "SELECT "+columns+" FROM scores"+where, func(rows *sql.Rows) error {
		var t round.Tally
		var rule, horizons []byte
		sum := &t.Sum
		err := rows.Scan(&t.Model, &rule, &t.Scale, &t.Group, &t.N, &t.Skipped,
			&sum.WIS, &sum.Dispersion, &sum.Overprediction, &sum.Underprediction, (*scoreColumn)(&sum.AEMedian), (*scoreColumn)(&sum.Bias),
			(*scoreColumn)(&sum.Coverage50), (*scoreColumn)(&sum.Coverage95), &t.BaselineWIS, &horizons)
		if err != nil {
			return err
		}
		t.Horizons = make([]round.HorizonTally, len(horizons)/binary.Size(round.HorizonTally{}))
		_, err = binary.Decode(horizons, binary.LittleEndian, t.Horizons)
		err = errors.Join(err, t.Rule.UnmarshalText(rule))
		tallies = append(tallies, t)
		return err
	})
	return tallies, err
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

// A scoreColumn reads NULL, which is how SQLite stores NaN, back as NaN.
type scoreColumn float64

func (s *scoreColumn) Scan(value any) error {
	var number sql.NullFloat64
	err := number.Scan(value)
	if *s = scoreColumn(number.Float64); !number.Valid {
		*s = scoreColumn(math.NaN())
	}
	return err
}
