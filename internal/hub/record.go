package hub

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// writeRecord commits the outputs that the record lacks. It follows the database, so a cycle that was cut short between
// the two is made whole by the next.
func (d *Daemon) writeRecord(ctx context.Context) error {
	dir := filepath.Join(d.state, recordName)
	if _, err := os.Stat(dir); os.IsNotExist(err) {
		if err := d.store.MarkRecorded(ctx, false); err != nil {
			return err
		}
	}
	outputs, err := d.store.Unrecorded(ctx)
	if err != nil {
		return err
	}
	documents, err := d.store.UnrecordedDocuments(ctx)
	if err != nil || len(outputs)+len(documents) == 0 {
		return err
	}
	record, err := gitwrite.Open(dir)
	if err != nil {
		return err
	}
	for _, output := range outputs {
		if err := d.recordOutput(ctx, record, output); err != nil {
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
		if err := d.recordDocument(ctx, record, document); err != nil {
			return err
		}
		subjects = append(subjects, document.Name)
	}
	if err := record.Commit("Record "+words.List(subjects, 4), d.Now()); err != nil {
		return err
	}
	return d.store.MarkRecorded(ctx, true)
}
