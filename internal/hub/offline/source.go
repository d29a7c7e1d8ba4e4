// Package offline answers the commands that read a hub where it is, without a state folder.
package offline

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/progress"
	"github.com/nowcasthub/nowcasthub/internal/words"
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
	return open(dir, tree, options)
}

// Open opens a repository at its last commit, with the commit times as arrival times, or else a plain folder.
func Open(dir string, operator config.Config) (*Source, error) {
	tree, err := operator.Limits.Open(dir, operator.Git.Branch)
	if err != nil {
		return nil, err
	}
	s, err := open(dir, tree, definition.Options{Operator: operator})
	if err != nil {
		return nil, err
	}
	versions, err := round.Arrivals(tree, s.Hub.IsSubmission, nil, round.Fetch{}, round.Fetch{})
	if err != nil {
		return nil, errors.Join(err, tree.Close())
	}
	var strays []round.Verdict
	s.rounds, strays = round.SortIn(s.Hub.Spec, versions)
	s.noteRejected(strays)
	if tree.Commit != "" {
		s.noteUncommitted()
	}
	return s, nil
}

func open(dir string, tree *source.Tree, options definition.Options) (*Source, error) {
	options.Now = time.Now()
	hub, err := definition.Load(tree, options)
	if err != nil {
		return nil, errors.Join(err, tree.Close())
	}
	return &Source{Hub: hub, Notes: slices.Clone(hub.Problems), dir: dir, tree: tree}, nil
}

// Close releases the source's files.
func (s *Source) Close() error { return s.tree.Close() }

func (s *Source) judge(retrospective bool) round.Judge {
	return round.Judge{
		Hub: s.Hub, OnTimeOnly: !retrospective, ErrorsOnly: true,
		Read: func(v round.Version) ([]byte, error) { return s.tree.Read(v.File) },
	}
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
