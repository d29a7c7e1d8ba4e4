// Package atomicfile writes files that are never seen half-written.
package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
)

// Write makes the file's folder, writes to a hidden file in it, syncs that, and renames it.
func Write(path string, content []byte) error { return Writer{}.Write(path, content) }

// A Writer writes as [Write] does, but for its options.
type Writer struct {
	// Temporary is the file to write first. It must be on the same file system.
	Temporary string
	// Unsynced is faster. The file is then safe from the end of the process, but not from a power cut.
	Unsynced bool
}

// Write writes a file.
func (w Writer) Write(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if w.Temporary == "" {
		w.Temporary = filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".tmp")
	}
	file, err := os.Create(w.Temporary)
	if err != nil {
		return err
	}
	if _, err = file.Write(content); err == nil && !w.Unsynced {
		err = file.Sync()
	}
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(w.Temporary))
	}
	if err := os.Rename(w.Temporary, path); err != nil || w.Unsynced {
		return err
	}
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		defer folder.Close()
		_ = folder.Sync() // not every system can
	}
	return nil
}
