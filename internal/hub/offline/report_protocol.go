package offline

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// committedProtocols returns the versions of the source's protocols, and of one more path. A plain folder has none.
func (s *Source) committedProtocols(also ...string) (versions []evaluation.Version, err error) {
	if s.tree.Commit == "" {
		return nil, nil
	}
	wanted := func(file string) bool { return evaluation.IsProtocol(file) || slices.Contains(also, file) }
	arrivals, err := evaluation.Arrivals(s.tree, wanted, nil, round.Fetch{}, round.Fetch{})
	for _, a := range arrivals {
		version := evaluation.Version{Path: a.Path, Commit: a.Commit, Arrived: a.Arrived}
		if !a.Deleted() {
			version.Content, _ = s.tree.Read(a.File) // one that cannot be read is empty, as in a running hub
			version.SHA256 = store.Hash(version.Content)
		}
		versions = append(versions, version)
	}
	return versions, err
}

// locate returns a protocol's path within the source, if it is there, and the file to read, if there is one.
func (s *Source) locate(typed string) (within, onDisk string) {
	isFile := func(name string) bool {
		info, err := os.Stat(name)
		return err == nil && !info.IsDir()
	}
	if isFile(typed) {
		root, _ := filepath.Abs(s.dir)
		file, _ := filepath.Abs(typed)
		if relative, err := filepath.Rel(root, file); err == nil && filepath.IsLocal(relative) {
			within = filepath.ToSlash(relative)
		}
		return within, typed
	}
	named := path.Join(evaluation.ProtocolFolder, typed)
	for _, within := range []string{path.Clean(filepath.ToSlash(typed)), named, named + ".yaml", named + ".yml"} {
		if file := filepath.Join(s.dir, within); isFile(file) {
			return within, file
		} else if _, committed := s.tree.Find(within); committed {
			return within, ""
		}
	}
	return path.Clean(filepath.ToSlash(typed)), ""
}

func (s *Source) findProtocol(request ReportRequest) (history evaluation.History, onDisk string, err error) {
	within, onDisk := s.locate(request.Protocol)
	versions, err := s.committedProtocols(within)
	if err != nil {
		return nil, "", err
	}
	file := cmp.Or(within, filepath.Base(onDisk))
	isCommitted := slices.ContainsFunc(versions, func(v evaluation.Version) bool { return v.Path == within })
	if onDisk != "" && (!isCommitted || !request.CommittedOnly) {
		content, err := os.ReadFile(onDisk)
		if err != nil {
			return nil, "", err
		}
		// A checkout may have changed the line ends.
		if i := slices.IndexFunc(versions, func(v evaluation.Version) bool { return sameLines(v.Content, content) }); i >= 0 {
			content = versions[i].Content
		}
		versions = append(versions, evaluation.Version{Path: file, SHA256: store.Hash(content), Content: content})
	}
	for _, h := range evaluation.Histories(versions) {
		if h.Path() == file {
			return h, onDisk, nil
		}
	}
	var names []string
	for _, f := range s.tree.Files {
		if evaluation.IsProtocol(f.Path) {
			names = append(names, evaluation.NameOf(f.Path))
		}
	}
	if len(names) == 0 {
		return nil, "", fmt.Errorf("there is no protocol %s; name a YAML file, such as the example that init writes", words.Quote(request.Protocol))
	}
	return nil, "", fmt.Errorf("there is no protocol %s; %s", words.Quote(request.Protocol), words.Choose(evaluation.NameOf(request.Protocol), names))
}

func sameLines(a, b []byte) bool {
	return len(a) > 0 && strings.ReplaceAll(string(a), "\r\n", "\n") == strings.ReplaceAll(string(b), "\r\n", "\n")
}

// readList looks for an exclusion list beside its protocol, and then from the root of the source.
func (s *Source) readList(history evaluation.History, onDisk, name string) ([]byte, error) {
	if onDisk != "" && history[len(history)-1].Commit == "" {
		beside := name
		if !filepath.IsAbs(name) {
			beside = filepath.Join(filepath.Dir(onDisk), name)
		}
		if content, err := os.ReadFile(beside); !errors.Is(err, fs.ErrNotExist) {
			return content, err
		}
	}
	for _, within := range []string{path.Join(path.Dir(history.Path()), name), path.Clean(name)} {
		if file, found := s.tree.Find(within); found {
			return s.tree.Read(file)
		}
	}
	return nil, fmt.Errorf("there is no file %s; put it beside the protocol, or give its path from the root of the source", words.Quote(name))
}
