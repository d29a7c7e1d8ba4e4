package offline

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A ReportRequest names a report's inputs as they were typed.
type ReportRequest struct {
	// Protocol is a file, a path within the source, or the name of one of the source's protocols.
	Protocol string
	// Record is a hub's record, whose models then take part, and Config an operator's config. Either may be empty.
	Record, Config string
	// CommittedOnly passes over changes to the protocol that are not committed.
	CommittedOnly bool
}

// Report evaluates a protocol.
func (s *Source) Report(ctx context.Context, request ReportRequest) (*evaluation.Report, error) {
	if request.CommittedOnly && s.tree.Commit == "" {
		return nil, fmt.Errorf("--commit: %s is a plain folder, and has no commits; name the repository with --source", s.dir)
	}
	history, onDisk, err := s.findProtocol(request)
	if err != nil {
		return nil, err
	}
	material, err := s.material(request.Record)
	if err != nil {
		return nil, err
	}
	material.ReadList = func(name string) ([]byte, error) { return s.readList(history, onDisk, name) }
	manifest := evaluation.Manifest{Source: s.dir, SourceCommit: s.tree.Commit, Record: request.Record, Config: request.Config}
	manifest.Command = rebuildCommand(manifest, history, onDisk)
	report, err := material.Report(ctx, history, manifest)
	if err == nil {
		s.noteInvalid(report.Arrivals)
	}
	return report, err
}

func (s *Source) noteInvalid(arrivals []evaluation.Arrival) {
	var paths []string
	for _, a := range arrivals {
		if a.Status == string(round.Invalid) && !slices.Contains(paths, a.Path) {
			paths = append(paths, a.Path)
		}
	}
	if len(paths) > 0 {
		s.Notes = append(s.Notes, "left out: invalid versions of "+words.List(paths, 3)+"; score says why")
	}
}

var plainWord = regexp.MustCompile(`^[\w./:@+=,-]+$`)

func rebuildCommand(m evaluation.Manifest, history evaluation.History, onDisk string) string {
	command := "nowcasthub report"
	add := func(flag, value string) {
		if value != "" && !plainWord.MatchString(value) {
			value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
		}
		if value != "" {
			command += " " + flag + value
		}
	}
	add("--source ", m.Source)
	add("--commit ", m.SourceCommit)
	add("--record ", m.Record)
	add("--config ", m.Config)
	if last := history[len(history)-1]; last.Commit == "" && len(history) > 1 {
		// Only the report itself holds the version that was not committed.
		return command + " --verify REPORT --out rebuilt"
	} else if last.Commit == "" {
		add("", onDisk)
	} else {
		add("", last.Path)
	}
	return command + " --out rebuilt"
}

func (s *Source) material(record string) (*evaluation.Material, error) {
	m := &evaluation.Material{Hub: s.Hub, Tree: s.tree, Rounds: s.rounds, Read: s.read, Progress: s.Progress}
	if record == "" {
		return m, nil
	}
	manifests, _ := fs.Glob(os.DirFS(record), "manifests/*/*.json") // the pattern is well formed
	if len(manifests) == 0 {
		return nil, fmt.Errorf("--record: %s has no manifests; name the folder record in a hub's state, or a clone of it", record)
	}
	for _, name := range manifests {
		var output round.Output
		content, err := os.ReadFile(filepath.Join(record, name))
		if err == nil {
			err = json.Unmarshal(content, &output)
		}
		if err != nil {
			return nil, fmt.Errorf("--record: %s: %w", name, err)
		}
		m.Own = append(m.Own, evaluation.OwnOf(output)...)
	}
	m.HasRecord, m.ReadOwn = true, func(own evaluation.Own) ([]byte, error) {
		name := filepath.Join(record, s.Hub.Spec.Path(submissions.Name{Model: own.Model, Round: own.Round}))
		content, err := os.ReadFile(name)
		if err == nil && evaluation.Hash(content) != own.SHA256 {
			err = fmt.Errorf("%s has changed: its SHA-256 was %s; restore it from the record's history", name, own.SHA256)
		}
		return content, err
	}
	return m, nil
}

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
			version.SHA256 = evaluation.Hash(version.Content)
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
		versions = append(versions, evaluation.Version{Path: file, SHA256: evaluation.Hash(content), Content: content})
	}
	var names []string
	for _, h := range evaluation.Histories(versions) {
		if h.Path() == file {
			return h, onDisk, nil
		}
	}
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
