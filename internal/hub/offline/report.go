package offline

import (
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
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
		if err == nil && store.Hash(content) != own.SHA256 {
			err = fmt.Errorf("%s has changed: its SHA-256 was %s; restore it from the record's history", name, own.SHA256)
		}
		return content, err
	}
	return m, nil
}
