package source

import (
	"cmp"
	"fmt"
	"maps"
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
	t.Watch(p)
	file, _ := t.Find(path.Clean(p.Name))
	return cmp.Or(localStamp(p), file.Stamp)
}

func localStamp(p yamlfile.Path) string {
	if _, info, isLocal := Local(p); isLocal {
		return fmt.Sprintf("%d@%d", info.Size(), info.ModTime().UnixNano())
	}
	return ""
}

// LocalStamps are those of the operator's files, which change without a commit. A file that is not there has an empty one.
type LocalStamps map[yamlfile.Path]string

// Hold reports whether all of the files are as they were.
func (l LocalStamps) Hold() bool {
	for p, stamp := range l {
		if localStamp(p) != stamp {
			return false
		}
	}
	return true
}

// Watch adds a file that is about to be read to [Tree.LocalStamps], if the operator's config has named it.
func (t *Tree) Watch(p yamlfile.Path) {
	t.watching.Lock()
	defer t.watching.Unlock()
	if t.watched == nil {
		t.watched = LocalStamps{}
	}
	if _, known := t.watched[p]; !known && p.Dir != "" {
		t.watched[p] = localStamp(p)
	}
}

// LocalStamps returns the stamps that the operator's files had when they were first watched, stamped or read.
func (t *Tree) LocalStamps() LocalStamps {
	t.watching.Lock()
	defer t.watching.Unlock()
	return maps.Clone(t.watched)
}

// ReadNamed reads a file that settings name: from beside the operator's config if that named it, or else from the source.
func (t *Tree) ReadNamed(p yamlfile.Path) (content []byte, err error) {
	t.Watch(p)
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
