package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Copy calls add with the name and place of each file of a store's last whole cycle, while another process may be using
// the store. The database is copied to the scratch folder first. The journal is left out, since it is made from that.
// So are the files that are lost, whose names it returns.
func Copy(ctx context.Context, dir, scratch string, add func(name, path string) error) (lost []string, err error) {
	if _, err := os.Stat(filepath.Join(dir, DatabaseName)); err != nil {
		return nil, fmt.Errorf("%s has no database; name the hub's state folder with --state", dir)
	}
	sweeping := flock.New(filepath.Join(dir, sweepLock))
	if err := sweeping.RLock(); err != nil {
		return nil, err
	}
	defer sweeping.Close()
	path := filepath.Join(scratch, DatabaseName)
	format, err := copyDatabase(ctx, filepath.Join(dir, DatabaseName), path)
	if errors.Is(err, ErrDamaged) {
		err = fmt.Errorf("%w; run a cycle, which rebuilds it", err)
	}
	if err != nil {
		return nil, err
	}
	var hashes []string
	if format >= formatWithFiles {
		if hashes, err = referencedBy(ctx, path, format); err != nil {
			return nil, err
		}
	}
	files := Store{dir: dir}
	for _, hash := range hashes {
		_, err := files.Get(hash)
		if errors.Is(err, ErrLostFile) {
			lost = append(lost, fileName(hash))
		} else if err := cmp.Or(err, add(fileName(hash), filepath.Join(dir, fileName(hash)))); err != nil {
			return nil, err
		}
	}
	return lost, add(DatabaseName, path)
}

func copyDatabase(ctx context.Context, from, to string) (format int, err error) {
	d, err := connect(from)
	if err != nil {
		return 0, err
	}
	if format, err = d.format(ctx); err == nil {
		_, err = d.writer.ExecContext(ctx, "VACUUM INTO ?", to)
	}
	return format, errors.Join(diagnose(err), d.close())
}

// referencedBy takes a format, since the hub that is copied may run an older release.
func referencedBy(ctx context.Context, path string, format int) (hashes []string, err error) {
	d, err := connect(path)
	if err != nil {
		return nil, err
	}
	hashes, err = d.referenced(ctx, format)
	return hashes, errors.Join(err, d.close())
}
