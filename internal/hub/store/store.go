// Package store keeps a hub's state in SQLite: every version of every submission with its arrival, the last good inputs,
// and what each round's cycle made of them. A cycle is saved in one transaction.
package store

import (
	"context"
	"database/sql"
	_ "embed"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	_ "modernc.org/sqlite" // the driver
)

//go:embed schema.sql
var schema string

//go:embed documents.sql
var documentsSchema string

// migrations lead from each format to the next. The database's user_version counts those that it has had.
var migrations = []string{schema, documentsSchema}

// A Store is an open database. It is safe for concurrent use.
type Store struct {
	// SQLite has one writer at a time; a pool of one queues them without the risk of a timeout.
	writer, readers *sql.DB
}

// Open opens a database, and makes it if there is none.
func Open(ctx context.Context, path string) (*Store, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: "_pragma=busy_timeout(10000)"}
	s := &Store{}
	if s.writer, err = sql.Open("sqlite", name.String()); err != nil {
		return nil, err
	}
	s.writer.SetMaxOpenConns(1)
	if s.readers, err = sql.Open("sqlite", name.String()+"&_pragma=query_only(1)"); err != nil {
		return nil, errors.Join(err, s.writer.Close())
	}
	s.readers.SetMaxOpenConns(4)
	s.readers.SetMaxIdleConns(4)
	if err := s.prepare(ctx); err != nil {
		return nil, errors.Join(fmt.Errorf("the database %s cannot be used: %w", path, err), s.Close())
	}
	return s, nil
}

func (s *Store) prepare(ctx context.Context) error {
	var version int
	if err := s.writer.QueryRowContext(ctx, "PRAGMA user_version").Scan(&version); err != nil {
		return err
	}
	if version > len(migrations) {
		return fmt.Errorf("its format is version %d, and this release knows only up to %d; run a newer release", version, len(migrations))
	}
	for ; version < len(migrations); version++ {
		if _, err := s.writer.ExecContext(ctx, fmt.Sprintf(
			"PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; BEGIN; %s; PRAGMA user_version = %d; COMMIT", migrations[version], version+1)); err != nil {
			return err
		}
	}
	return nil
}

// Close closes the database.
func (s *Store) Close() error { return errors.Join(s.readers.Close(), s.writer.Close()) }

// each runs a query and calls scan on every row.
func (s *Store) each(ctx context.Context, query string, scan func(*sql.Rows) error) error {
	rows, err := s.readers.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}
