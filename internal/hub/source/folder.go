package source

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

// OpenFolder reads the files that are in a folder now, even if it is also a repository. Links that lead out of the
// folder are not followed.
func (b Bounds) OpenFolder(dir string) (*Tree, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, fmt.Errorf("the source cannot be opened (%w); give the folder of a hub", err)
	}
	tree := &Tree{closer: root, read: func(file File) ([]byte, error) { return b.readFile(root, file.Path) }}
	seen := -1 // the root does not count
	err = fs.WalkDir(root.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		hidden := path != "." && strings.HasPrefix(entry.Name(), ".")
		switch {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case err != nil || hidden:
			return err
		}
		seen++
		if err := b.checkCount(seen); err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		if entry.Type() == fs.ModeSymlink {
			if target, err := root.Stat(path); err == nil {
				info = target
			}
		}
		if err == nil {
			tree.Files = append(tree.Files, File{path, fmt.Sprintf("%d@%d:%o", info.Size(), info.ModTime().UnixNano(), info.Mode())})
		}
		return nil // a file that has just gone is not there
	})
	if err != nil {
		return nil, errors.Join(fmt.Errorf("the source %s cannot be listed: %w", dir, err), root.Close())
	}
	sortFiles(tree.Files)
	return tree, nil
}

func (b Bounds) readFile(root *os.Root, path string) ([]byte, error) {
	info, err := root.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, &UnreadableError{"this is not a file within the source; put the file itself here, not a link"}
	}
	if err := b.checkSize(info.Size()); err != nil {
		return nil, err
	}
	file, err := root.Open(path)
	if err != nil {
		return nil, &UnreadableError{fmt.Sprintf("the file cannot be opened (%v); check its permissions", errors.Unwrap(err))}
	}
	defer file.Close()
	return readAll(file, info.Size())
}
