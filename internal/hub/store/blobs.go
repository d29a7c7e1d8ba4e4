package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"github.com/klauspost/compress/zstd"
)

// With valid options and no stream, these constructors cannot fail.
var (
	packer, _   = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithZeroFrames(true))
	unpacker, _ = zstd.NewReader(nil)
)

// Hash returns the name under which content is kept.
func Hash(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

// Put keeps content, and returns its hash. Nobody sees it until a saved cycle refers to it.
func (s *Store) Put(ctx context.Context, content []byte) (string, error) {
	hash := Hash(content)
	var kept bool
	err := s.readers.QueryRowContext(ctx, "SELECT EXISTS (SELECT 1 FROM blobs WHERE hash = ?)", hash).Scan(&kept)
	if err == nil && !kept {
		_, err = s.writer.ExecContext(ctx, "INSERT OR IGNORE INTO blobs VALUES (?, ?)", hash, packer.EncodeAll(content, nil))
	}
	return hash, err
}

// Get returns the content that has a hash.
func (s *Store) Get(ctx context.Context, hash string) ([]byte, error) {
	var packed []byte
	if err := s.readers.QueryRowContext(ctx, "SELECT content FROM blobs WHERE hash = ?", hash).Scan(&packed); err != nil {
		return nil, fmt.Errorf("the database has lost the file %s: %w", hash, err)
	}
	return unpacker.DecodeAll(packed, nil)
}

// Sweep drops the content that the last saved cycle does not refer to: older truth, and provisional nowcasts.
func (s *Store) Sweep(ctx context.Context) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM blobs WHERE hash IN (SELECT hash FROM blobs
		EXCEPT SELECT blob FROM versions EXCEPT SELECT blob FROM outputs EXCEPT SELECT fits_blob FROM outputs EXCEPT SELECT blob FROM inputs
		EXCEPT SELECT blob FROM registrations EXCEPT SELECT value ->> 'sha256' FROM documents, json_each(manifest, '$.files'))`)
	return err
}
