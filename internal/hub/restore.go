package hub

import (
	"archive/tar"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
	"github.com/klauspost/compress/gzip"

	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// Restore makes a backup the state of a folder. It unpacks and checks all of it first, and then leaves it to whichever
// process has the folder, itself or a daemon, to put it in place between cycles. The state that it replaces is kept beside it.
func Restore(ctx context.Context, file, state string, replace bool) (store.Status, error) {
	if !replace && (exists(filepath.Join(state, store.DatabaseName)) || exists(filepath.Join(state, store.JournalName))) {
		return store.Status{}, fmt.Errorf("%s already holds a hub, which may be newer than the backup; add --replace, or name another folder with --state", state)
	}
	if err := os.MkdirAll(state, 0o755); err != nil {
		return store.Status{}, err
	}
	staged, err := os.MkdirTemp(state, ".unpacking-")
	if err != nil {
		return store.Status{}, err
	}
	defer os.RemoveAll(staged) //nolint:errcheck // it is gone if all went well
	lock := flock.New(filepath.Join(state, lockName))
	defer lock.Close()
	status, err := stage(ctx, file, staged)
	if err == nil {
		err = cmp.Or(touch(lock.Path()), giveToOwner(state, lockName, filepath.Base(staged)))
	}
	if err != nil {
		return status, explainDisk(state, fmt.Errorf("%s cannot be restored, and nothing was changed: %w", file, err))
	}
	if err := os.Rename(staged, filepath.Join(state, restoreName)); err != nil {
		return status, fmt.Errorf("another backup is waiting to be restored (%w); start the hub, or delete that folder", err)
	}
	for restoreIsWaiting(state) {
		if locked, err := lock.TryLock(); locked || err != nil {
			if err == nil {
				err = finishRestore(state, time.Now())
			}
			return status, err
		}
		select {
		case <-ctx.Done():
			return status, errors.New("the running hub is still in a cycle, and restores the backup when that ends")
		case <-time.After(50 * time.Millisecond):
		}
	}
	return status, nil
}

func stage(ctx context.Context, file, dir string) (store.Status, error) {
	if err := unpack(ctx, file, dir); err != nil {
		return store.Status{}, err
	}
	if !exists(filepath.Join(dir, store.DatabaseName)) {
		return store.Status{}, errors.New("it has no database; name a file that `nowcasthub backup` wrote")
	}
	opened, err := store.Open(ctx, dir, func(string) {})
	if err != nil {
		return store.Status{}, cmp.Or(errors.Unwrap(err), err)
	}
	status, err := opened.Status(ctx)
	if err = errors.Join(err, opened.Close(), os.MkdirAll(filepath.Join(dir, store.FilesName), 0o755)); err != nil {
		return status, err
	}
	record, err := gitwrite.Open(filepath.Join(dir, recordName))
	if err == nil {
		err = record.Mend(true)
	}
	if errors.Is(err, gitwrite.ErrDamaged) {
		err = nil // the first cycle writes it anew
	}
	return status, err
}

func unpack(ctx context.Context, file, dir string) error {
	in, err := os.Open(file)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer in.Close()
	unpacker, err := gzip.NewReader(in)
	if err != nil {
		return errors.New("it is not a backup; name a file that `nowcasthub backup` wrote")
	}
	archive := tar.NewReader(unpacker)
	for ctx.Err() == nil {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			// The checksum comes last.
			if _, err = io.Copy(io.Discard, unpacker); err == nil {
				return nil
			}
		}
		if err == nil && header.Typeflag != tar.TypeDir {
			err = unpackFile(archive, header, dir)
		}
		if err != nil && !isFull(err) {
			err = fmt.Errorf("it is damaged or cut short (%w); use another backup", err)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func unpackFile(content io.Reader, header *tar.Header, dir string) error {
	if header.Typeflag != tar.TypeReg || !filepath.IsLocal(header.Name) {
		return fmt.Errorf("%q is no part of a state folder", header.Name)
	}
	path := filepath.Join(dir, header.Name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	out, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, content)
	return cmp.Or(err, out.Sync(), out.Close())
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func touch(path string) error {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_RDONLY, 0o600)
	if err != nil {
		return err
	}
	return file.Close()
}

func restoreIsWaiting(state string) bool { return exists(filepath.Join(state, restoreName)) }

// finishRestore moves the parts of a waiting backup into place. It needs the lock. If it is killed, the next call goes on
// with the parts that are still waiting.
func finishRestore(state string, now time.Time) error {
	waiting := filepath.Join(state, restoreName)
	replaced := filepath.Join(waiting, "replaced")
	const db = store.DatabaseName
	for _, names := range [][]string{{db, db + "-wal", db + "-shm", healthName}, {store.JournalName}, {store.FilesName}, {recordName}} {
		if !exists(filepath.Join(waiting, names[0])) {
			continue
		}
		for _, name := range names {
			if !exists(filepath.Join(state, name)) {
				continue
			}
			if err := cmp.Or(os.MkdirAll(replaced, 0o755), os.Rename(filepath.Join(state, name), filepath.Join(replaced, name))); err != nil {
				return err
			}
		}
		if err := os.Rename(filepath.Join(waiting, names[0]), filepath.Join(state, names[0])); err != nil {
			return err
		}
	}
	if err := os.Rename(replaced, unusedName(filepath.Join(state, "replaced"), now)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.RemoveAll(waiting)
}

// unusedName returns a path with the time in it.
func unusedName(prefix string, now time.Time) string {
	for ; ; now = now.Add(time.Second) {
		if path := prefix + now.UTC().Format("-20060102-150405"); !exists(path) {
			return path
		}
	}
}

// adoptBackup is called between cycles.
func (d *Daemon) adoptBackup(ctx context.Context) error {
	if d.store != nil && !restoreIsWaiting(d.state) {
		return nil
	}
	if d.store != nil {
		d.options.Log.Info("restoring a backup")
		d.snapshot.Store(nil)
		_ = d.store.Close() // it is being replaced
		d.store, d.hub, d.recordChecked = nil, nil, false
	}
	return d.openStore(ctx)
}
