package hub

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// keepRecord writes the record. Its failure fails no cycle, since the store has all that the record lacks.
func (c *cycle) keepRecord(ctx context.Context) error {
	dir := filepath.Join(c.state, recordName)
	err := c.writeRecord(ctx, dir)
	if errors.Is(err, gitwrite.ErrDamaged) {
		aside := unusedName(dir+".damaged", c.Now())
		c.noteRepair(fmt.Sprintf("the record: %v; its files were committed anew, and the old one is kept as %s", err, filepath.Base(aside)))
		if err = os.Rename(dir, aside); err == nil {
			err = c.writeRecord(ctx, dir)
		}
	}
	if err == nil {
		return nil
	}
	if c.recordChecked = false; errors.Is(err, store.ErrLostFile) || errors.Is(err, store.ErrDamaged) {
		c.Verify()
	}
	return explainDisk(c.state, fmt.Errorf("the record cannot be written: %w", err))
}

// writeRecord commits what the record lacks. It follows the database, so a cycle that was cut short between the two is made
// whole by the next. A record that is not at the commit which the database last saw gets everything.
func (c *cycle) writeRecord(ctx context.Context, dir string) error {
	if c.recordChecked && !c.thorough && len(c.Rounds)+len(c.Documents) == 0 && exists(filepath.Join(dir, ".git")) {
		return nil
	}
	record, err := gitwrite.Open(dir)
	if err != nil {
		return err
	}
	record.Durable = true
	if !c.recordChecked || c.thorough {
		if err := record.Mend(c.thorough); err != nil {
			return err
		}
	}
	head, err := c.store.RecordHead(ctx)
	if err == nil && head != record.Head() {
		err = c.store.MarkRecorded(ctx, "")
	}
	if err == nil {
		err = c.commitUnrecorded(ctx, record)
	}
	c.recordChecked = err == nil
	return err
}

func (d *Daemon) commitUnrecorded(ctx context.Context, record *gitwrite.Repository) error {
	outputs, err := d.store.Unrecorded(ctx)
	if err != nil {
		return err
	}
	documents, err := d.store.UnrecordedDocuments(ctx)
	if err != nil || len(outputs)+len(documents) == 0 {
		return err
	}
	for _, output := range outputs {
		if err := d.recordOutput(record, output); err != nil {
			return err
		}
	}
	var subjects []string
	if len(outputs) > 0 {
		subjects = []string{"the round " + outputs[0].Round.String()}
		if first, last := outputs[0].Round, outputs[len(outputs)-1].Round; last != first {
			subjects[0] = fmt.Sprintf("the rounds %s to %s", first, last)
		}
	}
	for _, document := range documents {
		if err := d.recordDocument(record, document); err != nil {
			return err
		}
		subjects = append(subjects, document.Name)
	}
	if err := record.Commit("Record "+words.List(subjects, 4), d.Now()); err != nil {
		return err
	}
	return d.store.MarkRecorded(ctx, record.Head())
}

func (d *Daemon) pushRecord(ctx context.Context) error {
	settings := d.options.Config.Record
	if settings.Remote == "" {
		return nil
	}
	head, err := d.store.RecordHead(ctx)
	if err != nil || head == d.pushed || head == "" {
		return err
	}
	if err := settings.Git.Push(ctx, filepath.Join(d.state, recordName), settings.Remote); err != nil {
		return err
	}
	d.pushed = head
	d.changeHealth(func(h *Health) { h.Pushed = d.Now() })
	return nil
}

// refuseOrphanedRecord keeps a hub that has lost its memory from publishing its rounds a second time, differently.
func (d *Daemon) refuseOrphanedRecord() error {
	dir := filepath.Join(d.state, recordName)
	if !exists(filepath.Join(dir, ".git")) {
		return nil
	}
	if record, err := gitwrite.Open(dir); err == nil && record.Head() == "" {
		return nil
	}
	return fmt.Errorf("%s has published rounds, but both the database and the journal are gone; restore a backup with --replace, "+
		"or move the record away to start anew", dir)
}
