// Package store keeps a hub's state: every version of every submission with its arrival, the last good inputs, and what
// each round's cycle made of them. A cycle is saved in one transaction of an SQLite database. Content is in files beside it,
// and the rows that cannot be derived are also in a journal, so that either of the two is rebuilt from the other.
package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/gofrs/flock"
	"golang.org/x/sync/singleflight"
)

// The store's parts of a state folder.
const (
	DatabaseName = "hub.db"
	JournalName  = "journal"
	FilesName    = "files"
	sweepLock    = "files.lock"
)

// A Store is open. Its methods for reading are safe for concurrent use, and so is Put.
type Store struct {
	*database
	dir      string
	journal  journal
	repaired func(what string)

	putting  singleflight.Group
	untidy   atomic.Bool // whether there may be files to sweep
	sweeping *flock.Flock
}

// Open opens the store in a folder, and makes it if there is none. It tells repaired of the damage that it mends, then and later.
func Open(ctx context.Context, dir string, repaired func(what string)) (*Store, error) {
	s := &Store{dir: dir, repaired: repaired, sweeping: flock.New(filepath.Join(dir, sweepLock))}
	s.journal.path = filepath.Join(dir, JournalName)
	s.untidy.Store(true)
	var err error
	if s.database, err = connect(filepath.Join(dir, DatabaseName)); err != nil {
		return nil, err
	}
	// Walking a large database takes seconds. Its kept rows are read in any case, and other damage shows when it is met.
	info, err := os.Stat(filepath.Join(dir, DatabaseName))
	if err = s.reconcile(ctx, err != nil || info.Size() < 64<<20); err == nil {
		err = s.fileResults(ctx)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("the state in %s cannot be used: %w", dir, err), s.Close())
	}
	return s, nil
}

// Close closes the database.
func (s *Store) Close() error { return s.close() }

// Check holds the database and the journal against each other, and rebuilds the one that is damaged or behind.
func (s *Store) Check(ctx context.Context) error { return s.reconcile(ctx, true) }

func (s *Store) reconcile(ctx context.Context, everyPage bool) error {
	file, journalErr := readJournal(s.journal.path)
	if journalErr != nil && !errors.Is(journalErr, errBadJournal) && !errors.Is(journalErr, fs.ErrNotExist) {
		return journalErr
	}
	all, err := s.readDatabase(ctx, everyPage)
	switch {
	case errors.Is(err, ErrDamaged):
		return s.Rebuild(ctx, err)
	case err != nil:
		return err
	case errors.Is(journalErr, errBadJournal) && len(all) == 0:
		return s.Rebuild(ctx, errors.New("the database is missing"))
	case errors.Is(journalErr, errBadJournal):
		s.repaired(fmt.Sprintf("%v; it was written again from the database", journalErr))
	case journalErr != nil, all.serial() > file.rows.serial(): // a kill came between the two
	case all.serial() < file.rows.serial():
		return s.Rebuild(ctx, errors.New("the database is missing, or older than the journal"))
	case file.format < Format:
	case !maps.Equal(all, file.rows):
		return s.Rebuild(ctx, fmt.Errorf("%w: its rows differ from the journal's", ErrDamaged))
	default:
		s.journal.adopt(all, file.size)
		return nil
	}
	return s.journal.rewrite(all)
}

func (s *Store) readDatabase(ctx context.Context, everyPage bool) (rows, error) {
	format, err := s.format(ctx)
	if err == nil && everyPage {
		err = s.check(ctx)
	}
	if err == nil {
		err = s.migrate(ctx, s.dir, format, Format)
	}
	if err != nil {
		return nil, err
	}
	return s.keptRows(ctx, nil)
}

// Rebuild replaces the database with one that has the journal's rows. The next cycle derives the rest.
func (s *Store) Rebuild(ctx context.Context, cause error) error {
	file, err := readJournal(s.journal.path)
	if err != nil {
		return fmt.Errorf("%s, and the journal cannot stand in for it (%w); restore a backup", cause.Error(), err)
	}
	path := filepath.Join(s.dir, DatabaseName)
	if err := s.build(ctx, path+".new", file); err != nil {
		return fmt.Errorf("%s, and cannot be rebuilt: %w", cause.Error(), err)
	}
	_ = s.close() // it is damaged
	for _, suffix := range []string{"-shm", "-wal", ""} {
		if err := os.Rename(path+suffix, path+".damaged"+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := os.Rename(path+".new", path); err != nil {
		return err
	}
	if s.database, err = connect(path); err != nil {
		return err
	}
	s.repaired(fmt.Sprintf("%v; it was rebuilt from the journal, and the old one is kept as %s.damaged", cause, DatabaseName))
	all, err := s.keptRows(ctx, nil)
	if err != nil {
		return err
	}
	return s.journal.rewrite(all)
}

// build reads a journal in the format that it was written in, and migrates from there.
func (s *Store) build(ctx context.Context, path string, file journalFile) error {
	if err := errors.Join(os.RemoveAll(path+"-shm"), os.RemoveAll(path+"-wal"), os.RemoveAll(path)); err != nil {
		return err
	}
	d, err := connect(path)
	if err != nil {
		return err
	}
	if err = d.migrate(ctx, s.dir, 0, file.format); err == nil {
		err = d.insert(ctx, file.rows)
	}
	if err == nil {
		err = d.migrate(ctx, s.dir, file.format, Format)
	}
	if err == nil {
		// Closing would do this too, but say nothing if the disk were full.
		_, err = d.writer.ExecContext(ctx, "PRAGMA wal_checkpoint(TRUNCATE)")
	}
	return errors.Join(diagnose(err), d.close())
}
