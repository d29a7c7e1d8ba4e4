package gitwrite

import (
	"bytes"
	"crypto/sha1"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/object"
	"github.com/klauspost/compress/zlib"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// ErrDamaged marks the error of a repository whose objects are missing or have changed.
var ErrDamaged = errors.New("the repository is damaged")

func header(kind plumbing.ObjectType, content []byte) []byte {
	return fmt.Appendf(nil, "%s %d\x00", kind, len(content))
}

func hashOf(kind plumbing.ObjectType, content []byte) plumbing.Hash {
	hash := sha1.New()
	hash.Write(header(kind, content))
	hash.Write(content)
	return plumbing.Hash(hash.Sum(nil))
}

func (r *Repository) loose(hash plumbing.Hash) string {
	return filepath.Join(r.dir, ".git", "objects", hash.String()[:2], hash.String()[2:])
}

// has does not count an empty file, which is what a power cut leaves.
func (r *Repository) has(hash plumbing.Hash) bool {
	if info, err := os.Stat(r.loose(hash)); err == nil {
		return info.Size() > 0
	}
	return r.git.Storer.HasEncodedObject(hash) == nil
}

// store writes a loose object itself, because go-git syncs nothing.
func (r *Repository) store(kind plumbing.ObjectType, content []byte) (plumbing.Hash, error) {
	hash := hashOf(kind, content)
	if r.has(hash) {
		return hash, nil
	}
	var packed bytes.Buffer
	if r.packer == nil {
		r.packer = zlib.NewWriter(nil)
	}
	r.packer.Reset(&packed)
	// Memory cannot fail to be written.
	_, _ = r.packer.Write(header(kind, content))
	_, _ = r.packer.Write(content)
	_ = r.packer.Close()
	return hash, r.writer(r.Durable).Write(r.loose(hash), packed.Bytes())
}

func (r *Repository) storeObject(o object.Object) (plumbing.Hash, error) {
	var encoded plumbing.MemoryObject
	if err := o.Encode(&encoded); err != nil {
		return plumbing.ZeroHash, err
	}
	content, err := contentOf(&encoded)
	if err != nil {
		return plumbing.ZeroHash, err
	}
	return r.store(o.Type(), content)
}

func contentOf(o plumbing.EncodedObject) ([]byte, error) {
	reader, err := o.Reader()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	return io.ReadAll(reader)
}

// Read returns a file as it is staged or committed, or [fs.ErrNotExist].
func (r *Repository) Read(path string) (content []byte, err error) {
	hash, found := r.files[path]
	if !found {
		return nil, fs.ErrNotExist
	}
	err = parallel.Guard(func() error {
		blob, err := r.git.Storer.EncodedObject(plumbing.BlobObject, hash)
		if err == nil {
			content, err = contentOf(blob)
		}
		return err
	})
	if err != nil || hashOf(plumbing.BlobObject, content) != hash {
		return nil, fmt.Errorf("%w: it has lost %s", ErrDamaged, path)
	}
	return content, nil
}

// Mend checks that the objects of the last commit are there, and puts back the files that the work tree has lost.
// To be thorough, it also reads them all, and puts back the files that have changed.
func (r *Repository) Mend(thorough bool) error {
	for path, hash := range r.files {
		_, err := os.Stat(r.place(path))
		if !thorough && err == nil && r.has(hash) {
			continue
		}
		content, err := r.Read(path)
		if err == nil {
			err = r.Write(path, content)
		}
		if err != nil {
			return err
		}
	}
	if _, err := os.Stat(filepath.Join(r.dir, ".git", "index")); thorough || err != nil {
		return r.writeIndex(r.Paths())
	}
	return nil
}
