// Package offline answers the commands that read a hub where it is, without a state folder. Each command has its files
// here: backtest and nowcast go by a [Nowcaster], and convert, ensemble, report, score and validate are methods of a [Source].
package offline

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Source is an open hub.
type Source struct {
	Hub      *definition.Hub
	Progress progress.Display
	// Notes tell the user of what was left out, and why.
	Notes []string

	dir    string
	tree   *source.Tree
	rounds map[calendar.Date][]round.Version
}

// OpenFolder opens the files that are in a folder now, committed or not.
func OpenFolder(dir string, operator config.Config) (*Source, error) {
	return openFolder(dir, definition.Options{Operator: operator})
}

// OpenRules is [OpenFolder] for validation alone.
func OpenRules(dir string, operator config.Config) (*Source, error) {
	return openFolder(dir, definition.Options{Operator: operator, RulesOnly: true})
}

func openFolder(dir string, options definition.Options) (*Source, error) {
	tree, err := options.Operator.Limits.OpenFolder(dir)
	if err != nil {
		return nil, err
	}
	s := &Source{dir: dir, tree: tree}
	if err := s.load(options); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Open opens a repository at its last commit, with the commit times as arrival times, or else a plain folder. It refuses
// the commits that a hub with the operator's team keys would refuse from a new state folder.
func Open(dir string, operator config.Config) (*Source, error) {
	tree, err := operator.Limits.Open(dir, operator.Git.Branch)
	if err != nil {
		return nil, err
	}
	s := &Source{dir: dir, tree: tree}
	if err := s.loadWithRounds(operator); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Source) load(options definition.Options) (err error) {
	options.Now = time.Now()
	if s.Hub, err = definition.Load(s.tree, options); err == nil {
		s.Notes = append(s.Notes, s.Hub.Problems...)
	}
	return err
}

func (s *Source) loadWithRounds(operator config.Config) error {
	keys, err := s.teamKeys(operator)
	if err != nil {
		return err
	}
	reverted, err := keys.RevertUnsignedMetadata(s.tree, nil, func(source.File) bool { return false })
	if err != nil {
		return err
	}
	s.Notes = append(s.Notes, reverted...)
	if err := s.load(definition.Options{Operator: operator}); err != nil {
		return err
	}
	versions, err := round.Arrivals(s.tree, s.Hub.IsSubmission, nil, round.Fetch{}, round.Fetch{})
	if err != nil {
		return err
	}
	versions, ignored, err := keys.RefuseUnsigned(s.tree, nil, versions)
	if err != nil {
		return err
	}
	for _, deletion := range ignored {
		s.Notes = append(s.Notes, fmt.Sprintf("ignored: the unsigned deletion of %s, in the commit %.8s", deletion.Path, deletion.Commit))
	}
	var strays []round.Verdict
	s.rounds, strays = round.SortIn(s.Hub.Spec, versions)
	s.noteRejected(strays)
	if s.tree.Commit != "" && operator.Git.Branch == "" { // otherwise the folder need not show what was read
		s.noteUncommitted()
	}
	return nil
}

func (s *Source) teamKeys(operator config.Config) (keys round.TeamKeys, err error) {
	if s.tree.Commit != "" {
		return operator.Keys()
	}
	if len(operator.TeamKeys) > 0 {
		s.Notes = append(s.Notes, "not checked: team_keys, since a plain folder has no signatures; name the repository with --source")
	}
	return keys, nil
}

// Close releases the source's files.
func (s *Source) Close() error { return s.tree.Close() }

func (s *Source) judge(retrospective bool) round.Judge {
	return round.Judge{Hub: s.Hub, OnTimeOnly: !retrospective, ErrorsOnly: true, Read: s.read}
}

func (s *Source) read(v round.Version) ([]byte, error) {
	if v.Unreadable != "" {
		return nil, &source.UnreadableError{Reason: v.Unreadable}
	}
	return s.tree.Read(v.File)
}

func (s *Source) noteUncommitted() {
	folder, err := source.OpenFolder(s.dir)
	if err != nil {
		return
	}
	defer folder.Close()
	var paths []string
	for _, file := range folder.Files {
		if _, committed := s.tree.Find(file.Path); !committed && s.Hub.IsSubmission(file.Path) {
			paths = append(paths, file.Path)
		}
	}
	if len(paths) > 0 {
		s.Notes = append(s.Notes, "not committed, and so not read: "+words.List(paths, 3))
	}
}

// noteRejected gives the reason for each of the first few invalid files.
func (s *Source) noteRejected(verdicts []round.Verdict) {
	const shown = 10
	rejected := 0
	for _, verdict := range verdicts {
		if verdict.Status != round.Invalid {
			continue
		}
		if rejected++; rejected <= shown {
			s.Notes = append(s.Notes, "left out: "+verdict.Reason().In(verdict.Path))
		}
	}
	if rejected > shown {
		s.Notes = append(s.Notes, fmt.Sprintf("left out: %s more; validate lists them all", words.Count(rejected-shown, "invalid file")))
	}
}

func (s *Source) modelIDs() []string {
	ids := map[string]bool{}
	for _, versions := range s.rounds {
		for _, version := range versions {
			ids[modelOf(version)] = true
		}
	}
	return slices.Sorted(maps.Keys(ids))
}

// modelOf returns the model of a version that is in a round, and so in its model's folder.
func modelOf(version round.Version) string { return path.Base(path.Dir(version.Path)) }

// OwnBaseline returns the hub's own baseline model if that has submitted, or else "".
func (s *Source) OwnBaseline() string {
	if id := s.Hub.Baseline(); slices.Contains(s.modelIDs(), id) {
		return id
	}
	return ""
}

func (s *Source) noRoundError() error {
	dates := slices.Sorted(maps.Keys(s.rounds))
	if folder := submissions.Folder; len(dates) == 0 {
		if s.Hub.Hubverse != nil {
			folder = s.Hub.Hubverse.Folder()
		}
		return fmt.Errorf("the source has no submissions; add them as %s/MODEL/YYYY-MM-DD-MODEL.csv", folder)
	}
	return fmt.Errorf("nobody submitted for those dates; the rounds run from %s to %s", dates[0], dates[len(dates)-1])
}
