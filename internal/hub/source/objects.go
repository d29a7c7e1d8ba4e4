package source

import (
	"crypto/sha1"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/object"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

// guard gives work the storage to itself, and takes its failure or panic for damage.
func (h *history) guard(work func() error) error {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	err := parallel.Guard(work)
	_, tooMany := errors.AsType[tooManyError](err)
	if _, unreadable := errors.AsType[*UnreadableError](err); err == nil || tooMany || unreadable {
		return err
	}
	return h.damaged(err)
}

func (h *history) damaged(cause error) error {
	err := fmt.Errorf("%w (%w)", ErrDamaged, cause)
	h.damage.CompareAndSwap(nil, &err)
	return err
}

func (h *history) read(file File) (content []byte, err error) {
	switch {
	case strings.HasPrefix(file.Stamp, linkStamp):
		return nil, &UnreadableError{"this is a symbolic link; commit the file itself"}
	case strings.HasPrefix(file.Stamp, submoduleStamp):
		return nil, &UnreadableError{"this is a submodule, which is not fetched; commit the files themselves"}
	}
	err = h.guard(func() (err error) {
		content, err = h.blob(plumbing.NewHash(file.Stamp))
		return err
	})
	// go-git does not check that an object is the one that was asked for.
	if err == nil && blobHash(content) != file.Stamp {
		err = h.damaged(fmt.Errorf("the object %s has other content", file.Stamp))
	}
	if errors.Is(err, ErrDamaged) {
		return nil, fmt.Errorf("%s cannot be read from the repository: %w", file.Path, err)
	}
	return content, err
}

func (h *history) has(stamp string) bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.storage.HasEncodedObject(plumbing.NewHash(stamp)) == nil
}

func (h *history) blob(hash plumbing.Hash) ([]byte, error) {
	size, err := h.storage.EncodedObjectSize(hash)
	if err == nil {
		err = h.bounds.checkSize(size)
	}
	if err != nil {
		return nil, err
	}
	blob, err := h.storage.EncodedObject(plumbing.BlobObject, hash)
	if err != nil {
		return nil, err
	}
	reader, err := blob.Reader()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	return readAll(reader, size)
}

func blobHash(content []byte) string {
	hash := sha1.New()
	fmt.Fprintf(hash, "blob %d\x00", len(content))
	hash.Write(content)
	return hex.EncodeToString(hash.Sum(nil))
}

func (h *history) checkAncestors(n int) (err error) {
	for commit := h.tip; err == nil && n > 0 && len(commit.ParentHashes) > 0; n-- {
		commit, err = object.GetCommit(h.storage, commit.ParentHashes[0])
	}
	return err
}
