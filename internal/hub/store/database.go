package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"syscall"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// ErrDamaged marks an error that [Store.Rebuild] mends.
var ErrDamaged = errors.New("the database is damaged")

type database struct {
	// SQLite has one writer at a time; a pool of one queues them without the risk of a timeout.
	writer, readers *sql.DB
}

// connect touches no file yet.
func connect(path string) (*database, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: "_pragma=busy_timeout(10000)"}
	d := &database{}
	if d.writer, err = sql.Open("sqlite", name.String()); err != nil {
		return nil, err
	}
	d.writer.SetMaxOpenConns(1)
	if d.readers, err = sql.Open("sqlite", name.String()+"&_pragma=query_only(1)"); err != nil {
		return nil, errors.Join(err, d.writer.Close())
	}
	d.readers.SetMaxOpenConns(4)
	d.readers.SetMaxIdleConns(4)
	return d, nil
}

func (d *database) close() error { return errors.Join(d.readers.Close(), d.writer.Close()) }

// each runs a query and calls scan on every row. A row that does not scan is not one that was written.
func (d *database) each(ctx context.Context, query string, scan func(*sql.Rows) error) error {
	rows, err := d.readers.QueryContext(ctx, query)
	if err != nil {
		return diagnose(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return cmp.Or(ctx.Err(), fmt.Errorf("%w: %w", ErrDamaged, err))
		}
	}
	return diagnose(rows.Err())
}

// value returns the one value of a query, or the zero value if it has no row.
func value[T int | string](ctx context.Context, d *database, query string) (v T, err error) {
	err = d.each(ctx, query, func(rows *sql.Rows) error { return rows.Scan(&v) })
	return v, err
}

// check has SQLite walk all its pages.
func (d *database) check(ctx context.Context) error {
	verdict, err := value[string](ctx, d, "PRAGMA quick_check(1)")
	if err == nil && verdict != "ok" {
		err = fmt.Errorf("%w: %s", ErrDamaged, strings.Join(strings.Fields(verdict), " "))
	}
	return err
}

// diagnose marks what SQLite says of damage, of a full disk and of permissions. Its plain error is that of a table or column that has gone.
func diagnose(err error) error {
	if failure, is := errors.AsType[*sqlite.Error](err); is {
		switch code := failure.Code(); {
		case code&0xff == sqlite3.SQLITE_CORRUPT, code == sqlite3.SQLITE_NOTADB, code == sqlite3.SQLITE_ERROR,
			code == sqlite3.SQLITE_IOERR_SHORT_READ, code == sqlite3.SQLITE_READONLY_DBMOVED:
			return fmt.Errorf("%w: %w", ErrDamaged, err)
		case code == sqlite3.SQLITE_FULL:
			return fmt.Errorf("the database cannot grow: %w", syscall.ENOSPC)
		case code&0xff == sqlite3.SQLITE_READONLY:
			return fmt.Errorf("%s may not be written; give the state folder and all in it to the user that the hub runs as (%w)", DatabaseName, err)
		}
	}
	return err
}
