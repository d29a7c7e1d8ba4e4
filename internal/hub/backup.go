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

	"github.com/klauspost/compress/gzip"

	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// Backup writes the last whole cycle of a state folder, which may be in use, as a gzipped tar file. It returns the names of
// the stored files that it had to leave out because they are damaged.
func Backup(ctx context.Context, state, file string) (lost []string, err error) {
	if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a file; name one, such as hub.tar.gz", file)
	}
	scratch, err := os.MkdirTemp(filepath.Dir(file), ".nowcasthub-backup-")
	if err != nil {
		return nil, fmt.Errorf("the backup cannot be written to %s: %w", filepath.Dir(file), errors.Unwrap(err))
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // the backup is whole, or has its own error
	out, err := os.Create(filepath.Join(scratch, "backup"))
	if err != nil {
		return nil, err
	}
	packer, _ := gzip.NewWriterLevel(out, gzip.BestSpeed) // the level is valid
	archive := tar.NewWriter(packer)
	add := func(name, path string) error { return cmp.Or(ctx.Err(), addFile(archive, name, path)) }
	// The record comes first: it may lag behind the database, but must not be ahead of it.
	if err = copyRecord(state, add); err == nil {
		lost, err = store.Copy(ctx, state, scratch, add)
	}
	if err = cmp.Or(err, archive.Close(), packer.Close(), out.Sync(), out.Close()); err != nil {
		return nil, fmt.Errorf("no backup was made: %w", err)
	}
	return lost, os.Rename(out.Name(), file)
}

// copyRecord takes the references before the objects, which are only ever added to. The work tree follows from them.
func copyRecord(state string, add func(name, path string) error) error {
	for _, part := range []string{"HEAD", "config", "refs", "packed-refs", "objects"} {
		err := fs.WalkDir(os.DirFS(state), recordName+"/.git/"+part, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.Type().IsRegular() {
				return err
			}
			return add(name, filepath.Join(state, name))
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func addFile(archive *tar.Writer, name, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err == nil {
		err = archive.WriteHeader(&tar.Header{Name: filepath.ToSlash(name), Mode: 0o644, Size: info.Size(), ModTime: info.ModTime()})
	}
	if err == nil {
		_, err = io.Copy(archive, file)
	}
	return err
}
