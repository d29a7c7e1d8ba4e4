package store

import (
	"context"
	"database/sql"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
)

// A Document is a set of files that a job made. As JSON it is the manifest in the record.
type Document struct {
	// Name is also its folder in the record.
	Name string `json:"name"`
	// Key is a hash of all that went into the last run. The job is not run again until that changes.
	Key string `json:"key"`
	// Failure is why the last run failed. The files are then those of the last good run, if there was one.
	Failure string `json:"failure,omitempty"`
	// ForRecord is set if the record gets it, and Final if it must never change.
	ForRecord bool `json:"for_record"`
	Final     bool `json:"final,omitempty"`

	Computed     time.Time      `json:"computed,omitzero"`
	Version      string         `json:"version,omitempty"`
	SourceCommit string         `json:"source_commit,omitempty"`
	Files        []DocumentFile `json:"files"`
}

// A DocumentFile is a name and the hash of its content.
type DocumentFile struct {
	Name string `json:"name"`
	Blob string `json:"sha256"`
}

// Blob returns the hash of one of the document's files, or "".
func (d Document) Blob(name string) string {
	if i := slices.IndexFunc(d.Files, func(f DocumentFile) bool { return f.Name == name }); i >= 0 {
		return d.Files[i].Blob
	}
	return ""
}

func (b *batch) saveDocuments(ctx context.Context, cycle Cycle) {
	for _, name := range cycle.DroppedDocuments {
		b.exec(ctx, "DELETE FROM documents WHERE name = ?", name)
	}
	for _, document := range cycle.Documents {
		b.exec(ctx, "INSERT OR REPLACE INTO documents VALUES (?, 0, ?)", document.Name, b.json(document))
	}
	for _, r := range cycle.Registrations {
		b.exec(ctx, "INSERT INTO registrations VALUES (NULL, ?, ?, ?, ?, ?, ?)", r.Path, r.Stamp, r.Commit, r.Arrived.Unix(), r.Blob,
			cycle.Status.Fetch.Finished.Unix())
	}
}

// Documents returns all documents, sorted by name.
func (s *Store) Documents(ctx context.Context) ([]Document, error) { return s.documents(ctx, "") }

// UnrecordedDocuments returns the documents that the record should have, but does not have yet.
func (s *Store) UnrecordedDocuments(ctx context.Context) ([]Document, error) {
	return s.documents(ctx, " WHERE NOT recorded AND manifest ->> 'for_record'")
}

func (s *Store) documents(ctx context.Context, where string) (documents []Document, err error) {
	err = s.each(ctx, "SELECT manifest FROM documents"+where+" ORDER BY name", func(rows *sql.Rows) error {
		documents = append(documents, Document{})
		return scanJSON(rows, &documents[len(documents)-1])
	})
	return documents, err
}

// A Registration is the arrival of a protocol, or its deletion.
type Registration struct {
	round.Version
	// Seen is the time of the fetch that brought it.
	Seen time.Time
}

// Registrations returns all arrivals of protocols, oldest first.
func (s *Store) Registrations(ctx context.Context) (all []Registration, err error) {
	err = s.each(ctx, "SELECT path, stamp, source_commit, arrived, blob, seen FROM registrations ORDER BY id", func(rows *sql.Rows) error {
		var r Registration
		var arrived, seen int64
		err := rows.Scan(&r.Path, &r.Stamp, &r.Commit, &arrived, &r.Blob, &seen)
		r.Arrived, r.Seen = time.Unix(arrived, 0).UTC(), time.Unix(seen, 0).UTC()
		all = append(all, r)
		return err
	})
	return all, err
}
