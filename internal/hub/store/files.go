package store

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/zstd"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
)

// With valid options and no stream, these constructors cannot fail. Each frame has a checksum.
var (
	packer, _   = zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithZeroFrames(true), zstd.WithWindowSize(1<<19))
	unpacker, _ = zstd.NewReader(nil, zstd.WithDecoderMaxMemory(8<<30))
)

// ErrLostFile marks the error of content that is missing from the files, or has changed.
var ErrLostFile = errors.New("a stored file is missing or damaged")

// Hash returns the name under which content is kept.
func Hash(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

func fileName(hash string) string { return filepath.Join(FilesName, hash[:min(2, len(hash))], hash) }

// Put keeps content, and returns its hash. Nobody sees it until a saved cycle refers to it.
func (s *Store) Put(content []byte) (string, error) {
	hash := Hash(content)
	_, err, _ := s.putting.Do(hash, func() (any, error) {
		path := filepath.Join(s.dir, fileName(hash))
		if _, err := os.Stat(path); err == nil {
			return hash, nil
		}
		s.untidy.Store(true)
		return hash, atomicfile.Write(path, packer.EncodeAll(content, nil))
	})
	return hash, err
}

// Get returns the content that has a hash. It does not need the database.
func (s *Store) Get(hash string) ([]byte, error) {
	packed, err := os.ReadFile(filepath.Join(s.dir, fileName(hash)))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	content, err := unpacker.DecodeAll(packed, nil)
	if err != nil || len(packed) == 0 {
		return nil, fmt.Errorf("%w: %s", ErrLostFile, fileName(hash))
	}
	return content, nil
}
