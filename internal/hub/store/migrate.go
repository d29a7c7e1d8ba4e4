package store

import (
	"cmp"
	"context"
	"database/sql"
	"embed"
	"fmt"
	"path/filepath"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
)

// Format is the version of the state folder that this release writes. The database has its own as its user_version.
const Format = 4

// The statements in formats/N.sql lead to format N, in one transaction. Once released, they never change.
//
//go:embed formats/*.sql
var formats embed.FS

// preparations run before the statements of a format. They may be cut short and repeated.
var preparations = [Format + 1]func(ctx context.Context, d *database, dir string) error{formatWithFiles: moveBlobsToFiles}

const formatWithFiles, formatWithResults = 3, 4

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
	for format := from + 1; format <= to; format++ {
		statements, err := formats.ReadFile(fmt.Sprintf("formats/%d.sql", format))
		if prepare := preparations[format]; err == nil && prepare != nil {
			err = prepare(ctx, d, dir)
		}
		if err != nil {
			return err
		}
		if _, err := d.writer.ExecContext(ctx, fmt.Sprintf(
			"PRAGMA page_size = 16384; PRAGMA journal_mode = WAL; BEGIN; %s; PRAGMA user_version = %d; COMMIT", statements, format)); err != nil {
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
