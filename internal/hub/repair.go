package hub

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Verify has the next cycle read all of the state, and mend what is damaged. Other cycles notice only what they touch.
func (d *Daemon) Verify() { d.verifyNext.Store(true) }

// A repairs value remembers what one cycle has mended, so that it tries each remedy once.
type repairs struct{ database, mirror, files bool }

// mend answers a cycle's failure. It returns nil if the cycle is worth another try.
func (d *Daemon) mend(ctx context.Context, failure error, done *repairs) error {
	switch {
	case ctx.Err() != nil:
		return failure
	case errors.Is(failure, store.ErrDamaged) && !done.database:
		done.database = true
		return d.store.Rebuild(ctx, failure)
	case errors.Is(failure, source.ErrDamaged) && source.IsRemote(d.location) && !done.mirror:
		done.mirror = true
		d.noteRepair(fmt.Sprintf("%v; the mirror was dropped, to be fetched anew", failure))
		return os.RemoveAll(filepath.Join(d.state, mirrorName))
	case errors.Is(failure, store.ErrLostFile) && !done.files:
		done.files = true
		d.Verify()
		return nil
	case errors.Is(failure, store.ErrLostFile):
		return fmt.Errorf("%w, and neither the source nor the record has it; copy it from a backup", failure)
	}
	return failure
}

// mendFiles finds lost content again by its hash: in the source's history, in its present files, and in the record.
func (c *cycle) mendFiles(ctx context.Context) error {
	lost, err := c.store.LostFiles(ctx)
	if err != nil || len(lost) == 0 {
		return err
	}
	versions, err := c.store.Versions(ctx)
	if err != nil {
		return err
	}
	total := len(lost)
	offer := func(content []byte, unreadable error) {
		if hash := store.Hash(content); unreadable == nil && lost[hash] && err == nil {
			_, err = c.store.Put(content)
			delete(lost, hash)
		}
	}
	for _, version := range versions {
		if lost[version.Blob] {
			offer(c.tree.ReadIfThere(version.File))
		}
	}
	if record, unusable := gitwrite.Open(filepath.Join(c.state, recordName)); unusable == nil {
		for _, path := range record.Paths() {
			if len(lost) > 0 {
				offer(record.Read(path))
			}
		}
	}
	for _, file := range c.tree.Files {
		if len(lost) > 0 {
			offer(c.tree.Read(file))
		}
	}
	if err == nil {
		err = c.store.ForgetDerived(ctx, lost)
	}
	what := fmt.Sprintf("%s in %s had been lost or damaged", words.Count(total, "stored file"), store.FilesName)
	if len(lost) > 0 {
		what += fmt.Sprintf("; copy %s from a backup", words.List(slices.Sorted(maps.Keys(lost)), 3))
	} else {
		what += "; all are written again"
	}
	c.noteRepair(what)
	return err
}

// explainDisk names a full disk, which the libraries report in many ways, and some not at all.
func explainDisk(state string, failure error) error {
	if failure == nil || errors.Is(failure, context.Canceled) {
		return failure
	}
	if !isFull(failure) && !isFull(probeDisk(state)) {
		return failure
	}
	return fmt.Errorf("the disk of %s is full; make room, and the hub goes on from its last whole cycle (%w)", state, failure)
}

func isFull(err error) bool { return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) }

func probeDisk(state string) error {
	path := filepath.Join(state, "probe")
	defer os.Remove(path) //nolint:errcheck // it is not there if the disk is full
	return atomicfile.Writer{Unsynced: true}.Write(path, make([]byte, 1<<20))
}
