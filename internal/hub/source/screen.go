package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/go-git/go-git/v5/plumbing/format/packfile"
)

// A screenedStorage looks a fetched pack over before go-git gets it, since that unpacks each object in memory, whatever its size.
type screenedStorage struct {
	withoutDeltas
	bounds Bounds
}

func (s screenedStorage) PackfileWriter() (io.WriteCloser, error) {
	file, err := os.CreateTemp(filepath.Join(s.Filesystem().Root(), "objects", "pack"), "tmp_")
	return waitingPack{file, s}, err
}

type waitingPack struct {
	*os.File
	storage screenedStorage
}

func (p waitingPack) Close() error {
	size, err := p.Seek(0, io.SeekCurrent)
	if err == nil {
		err = p.storage.bounds.screen(io.NewSectionReader(p, 0, size))
	}
	if err == nil {
		err = packfile.WritePackfileToObjectStorage(p.storage.Storage, io.NewSectionReader(p, 0, size))
	}
	return errors.Join(err, p.File.Close(), os.Remove(p.Name()))
}

func (b Bounds) screen(pack io.Reader) error {
	scanner := packfile.NewScanner(pack)
	_, objects, err := scanner.Header()
	for ; objects > 0 && err == nil; objects-- {
		err = b.screenObject(scanner)
	}
	return err
}

func (b Bounds) screenObject(scanner *packfile.Scanner) error {
	header, err := scanner.NextObjectHeader()
	if err != nil {
		return err
	}
	if err := b.checkObject(uint64(header.Length)); err != nil {
		return err
	}
	var start opening
	if _, _, err := scanner.NextObject(&start); err != nil || !header.Type.IsDelta() {
		return err
	}
	// A delta opens with the sizes of its base and of its result.
	sizes := bytes.NewReader(start)
	_, _ = binary.ReadUvarint(sizes) // if it fails, so does the next
	size, err := binary.ReadUvarint(sizes)
	if err != nil {
		return err
	}
	return b.checkObject(size)
}

// An opening keeps as much of what is written as two sizes take.
type opening []byte

func (o *opening) Write(p []byte) (int, error) {
	*o = append(*o, p[:min(len(p), 2*binary.MaxVarintLen64-len(*o))]...)
	return len(p), nil
}
