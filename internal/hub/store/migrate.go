package store

import (
	"cmp"
	"context"
	"database/sql"
	_ "embed"
	"fmt"
	"path/filepath"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
)

var (
	//go:embed schema.sql
	schema string
	//go:embed documents.sql
	documentsSchema string
	//go:embed journal.sql
	journalSchema string
)

// A migration leads from one format to the next. Its statements are one transaction; its preparation may be cut short
// and repeated.
type migration struct {
	prepare    func(ctx context.Context, d *database, dir string) error
	statements string
}

// The database's user_version counts the migrations that it has had. One that has been released never changes.
var migrations = [...]migration{{nil, schema}, {nil, documentsSchema}, {moveBlobsToFiles, journalSchema}}

// Format is the version of the state folder that this release writes.
const Format = len(migrations)

func refuseNewer(format int) error {
	if format > Format {
		return fmt.Errorf("its format is version %d, and this release knows only up to %d; run a newer release. Nothing was changed", format, Format)
	}
	return nil
}

func (d *database) format(ctx context.Context) (int, error) {
	format, err := value[int](ctx, d, "PRAGMA user_version")
	if format < 0 {
		return 0, fmt.Errorf("%w: its format is %d", ErrDamaged, format)
	}
	return format, cmp.Or(err, refuseNewer(format))
}

func (d *database) migrate(ctx context.Context, dir string, from, to int) error {
	for format := from; format < to; format++ {
		m := migrations[format]
		if m.prepare != nil {
			if err := m.prepare(ctx, d, dir); err != nil {
				return err
			}
		}
		if _, err := d.writer.ExecContext(ctx, fmt.Sprintf(
			"PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; BEGIN; %s; PRAGMA user_version = %d; COMMIT", m.statements, format+1)); err != nil {
			return diagnose(err)
		}
	}
	if 0 < from && from < to {
		_, _ = d.writer.ExecContext(ctx, "VACUUM") // it only gives room back
	}
	return nil
}

func moveBlobsToFiles(ctx context.Context, d *database, dir string) error {
	var failure error
	err := d.each(ctx, "SELECT hash, content FROM blobs", func(rows *sql.Rows) error {
		var hash string
		var packed sql.RawBytes
		err := rows.Scan(&hash, &packed)
		if err == nil && failure == nil && filepath.IsLocal(hash) {
			failure = atomicfile.Write(filepath.Join(dir, fileName(hash)), packed)
		}
		return err
	})
	return cmp.Or(err, failure)
}
