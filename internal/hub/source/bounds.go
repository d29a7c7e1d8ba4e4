package source

import (
	"cmp"
	"errors"
	"io"

	"github.com/nowcasthub/nowcasthub/internal/limits"
)

// Bounds limit what is read of a source. A field that is 0 stands for its default.
type Bounds struct {
	FileMiB int `yaml:"file_mib" min:"1" max:"1000000"`
	// GitObjectMiB holds for all that a fetch brings. A file past FileMiB costs only itself, but one past this fails the fetch.
	GitObjectMiB int `yaml:"git_object_mib" min:"1" max:"1000000"`
	// Files counts folders too.
	Files int `yaml:"files" min:"1"`
}

// DefaultBounds are several times any real truth file, and a hundred teams' daily files for over twenty years.
func DefaultBounds() Bounds { return Bounds{FileMiB: 256, GitObjectMiB: 1024, Files: 1_000_000} }

// longestPath is that of Linux. It also limits how deep folders nest.
const longestPath = 4096

// An UnreadableError says why a file's content is not to be had. Reading it again will not help.
type UnreadableError struct{ Reason string }

func (e *UnreadableError) Error() string { return e.Reason }

func (b Bounds) checkSize(size int64) error {
	if most := cmp.Or(b.FileMiB, DefaultBounds().FileMiB); size > int64(most)<<20 {
		return &UnreadableError{limits.Exceeded("the file has", most, "MiB", "gzip or split it", "file_mib").Error()}
	}
	return nil
}

func (b Bounds) checkObject(size uint64) error {
	if most := cmp.Or(b.GitObjectMiB, DefaultBounds().GitObjectMiB); size > uint64(most)<<20 {
		return limits.Exceeded("a commit has a file of", most, "MiB", "remove it from the history", "git_object_mib")
	}
	return nil
}

// A tooManyError is a fault of the source itself, which fetching it anew would not mend.
type tooManyError struct{ error }

func (b Bounds) checkCount(files int) error {
	if most := cmp.Or(b.Files, DefaultBounds().Files); files > most {
		return tooManyError{limits.Exceeded("it has", most, "files and folders", "remove some", "files")}
	}
	return nil
}

// readAll accepts a file that has shrunk; its stamp has changed too, so it will be read again.
func readAll(reader io.Reader, size int64) ([]byte, error) {
	content := make([]byte, size)
	n, err := io.ReadFull(reader, content)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		err = nil
	}
	return content[:n], err
}
