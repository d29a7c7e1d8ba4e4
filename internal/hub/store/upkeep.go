package store

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

func (d *database) referenced(ctx context.Context, format int) (hashes []string, err error) {
	query := `SELECT blob FROM versions UNION SELECT blob FROM outputs UNION SELECT fits_blob FROM outputs UNION SELECT blob FROM inputs
		UNION SELECT blob FROM registrations UNION SELECT blob FROM packs
		UNION SELECT value ->> 'sha256' FROM documents, json_each(manifest, '$.files')`
	if format >= formatWithResults {
		query += " UNION SELECT result FROM rounds"
	}
	err = d.each(ctx, query+" EXCEPT SELECT '' EXCEPT SELECT NULL", func(rows *sql.Rows) error {
		hashes = append(hashes, "")
		return rows.Scan(&hashes[len(hashes)-1])
	})
	return hashes, err
}

// Sweep drops the content that the last saved cycle does not refer to: older truth, and provisional nowcasts.
// That costs as much as the store holds, so unless it is asked to be thorough it works only every so many cycles.
func (s *Store) Sweep(ctx context.Context, thorough bool) error {
	const every = 32
	serial, err := value[int](ctx, s.database, "SELECT serial FROM cycle")
	if err != nil || !s.untidy.Load() || s.journal.stale || !thorough && serial%every != 0 {
		return err
	}
	// Until a rebuilt database has derived its rounds again, readers need files that it does not name.
	if underived, err := value[int](ctx, s.database, "SELECT count(*) FROM rounds WHERE files_key = ''"); underived > 0 || err != nil {
		return err
	}
	if idle, err := s.sweeping.TryLock(); !idle {
		return err // a backup is reading
	}
	defer s.sweeping.Close()
	wanted, err := s.referenced(ctx, Format)
	if err != nil {
		return err
	}
	keep := make(map[string]bool, len(wanted))
	for _, hash := range wanted {
		keep[hash] = true
	}
	err = filepath.WalkDir(filepath.Join(s.dir, FilesName), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !keep[entry.Name()] {
			err = os.Remove(path)
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return err
	})
	s.untidy.Store(err != nil)
	return err
}

// LostFiles reads every file that the last cycle refers to, and returns the hashes of those that are missing or damaged.
// It removes the damaged ones, so that [Store.Put] can write them again.
func (s *Store) LostFiles(ctx context.Context) (map[string]bool, error) {
	hashes, err := s.referenced(ctx, Format)
	if err != nil {
		return nil, err
	}
	isLost := make([]bool, len(hashes))
	err = parallel.Each(ctx, len(hashes), func(i int) error {
		_, err := s.Get(hashes[i])
		if isLost[i] = errors.Is(err, ErrLostFile); isLost[i] {
			return os.RemoveAll(filepath.Join(s.dir, fileName(hashes[i])))
		}
		return err
	})
	lost := map[string]bool{}
	for i, hash := range hashes {
		if isLost[i] {
			lost[hash] = true
		}
	}
	return lost, err
}

// ForgetDerived has the next cycle make again what it can of some lost files, and takes those off the list.
func (s *Store) ForgetDerived(ctx context.Context, lost map[string]bool) error {
	const derived = `SELECT blob FROM packs UNION SELECT result FROM rounds UNION SELECT blob FROM inputs
		UNION SELECT value ->> 'sha256' FROM documents, json_each(manifest, '$.files') WHERE NOT coalesce(manifest ->> 'final', 0)`
	var hashes []string
	err := s.each(ctx, derived, func(rows *sql.Rows) error {
		var hash string
		err := rows.Scan(&hash)
		if lost[hash] {
			hashes = append(hashes, hash)
			delete(lost, hash)
		}
		return err
	})
	if err != nil || len(hashes) == 0 {
		return err
	}
	return s.transact(ctx, func(b *batch) {
		for _, hash := range hashes {
			b.exec(ctx, "UPDATE rounds SET files_key = '' WHERE result = ?1 OR round IN (SELECT round FROM packs WHERE blob = ?1)", hash)
			b.exec(ctx, "DELETE FROM documents WHERE instr(manifest, ?) AND NOT coalesce(manifest ->> 'final', 0)", hash)
		}
		// The database is now ahead of the journal, as after a cycle.
		b.exec(ctx, "UPDATE cycle SET serial = serial + 1")
	})
}
