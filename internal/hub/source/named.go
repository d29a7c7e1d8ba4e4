package source

import (
	"fmt"
	"os"
	"path"
	"path/filepath"

	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

// Local returns the place on this machine of a file that the operator's config names, if it is there. What the source's
// own settings name is only ever looked for in the source.
func Local(p yamlfile.Path) (name string, info os.FileInfo, found bool) {
	if name = filepath.FromSlash(p.Name); !filepath.IsAbs(name) {
		name = filepath.Join(p.Dir, name)
	}
	if p.Dir == "" {
		return "", nil, false
	}
	info, err := os.Stat(name)
	return name, info, err == nil && info.Mode().IsRegular()
}

// StampOf returns the stamp of a file that settings name, or "" if there is no such file.
func (t *Tree) StampOf(p yamlfile.Path) string {
	if _, info, isLocal := Local(p); isLocal {
		return fmt.Sprintf("%d@%d", info.Size(), info.ModTime().UnixNano())
	}
	file, _ := t.Find(path.Clean(p.Name))
	return file.Stamp
}

// ReadNamed reads a file that settings name: from beside the operator's config if that named it, or else from the source.
func (t *Tree) ReadNamed(p yamlfile.Path) (content []byte, err error) {
	if name, _, isLocal := Local(p); isLocal {
		content, err = os.ReadFile(name)
	} else if file, found := t.Find(path.Clean(p.Name)); found {
		content, err = t.Read(file)
	} else {
		return nil, fmt.Errorf("there is no file %s; add it, or correct its name in the settings", words.Quote(p.Name))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.Name, err)
	}
	return content, nil
}
