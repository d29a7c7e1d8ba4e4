package offline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A conversion writes a hub in the other layout.
type conversion struct {
	*Source
	out        string
	repository *gitwrite.Repository // nil for a plain folder
	settings   *config.Editor
	// target has the new hub's Spec and, if that is its layout, its hubverse config.
	target definition.Hub
	// file returns a model's table as the new hub takes it, or nil.
	file func(name submissions.Name, t *submissions.Table) (*hubverse.File, error)
	// conclude writes what depends on all submissions.
	conclude func() error
}

// Convert writes the hub into an empty folder, in the other layout, and returns the number of submissions. Those that count are
// written as they were read; a model's late and retrospective files of a round become one retrospective file. A repository becomes
// a repository in which each round is committed by its deadline, so that the same files count.
func (s *Source) Convert(ctx context.Context, out string, now time.Time) (written int, err error) {
	if len(s.rounds) == 0 && s.Hub.Hubverse == nil {
		s.rounds = map[calendar.Date][]round.Version{s.Hub.Truth.Date(): nil}
	}
	c := &conversion{Source: s, out: out}
	if c.settings, err = config.Edit(s.Hub.Inputs[0].Content); err != nil {
		return 0, err
	}
	width := runtime.GOMAXPROCS(0)
	if s.tree.Commit != "" {
		if c.repository, err = gitwrite.Open(out); err != nil {
			return 0, err
		}
		width = 1
	}
	c.keepSettings()
	begin := c.toHubverse
	if s.Hub.Hubverse != nil {
		begin = c.toGerman
	}
	if err := errors.Join(c.copyOthers(), begin()); err != nil {
		return 0, err
	}
	dates := slices.Sorted(maps.Keys(s.rounds))
	counts, verdicts := make([]int, len(dates)), make([][]round.Verdict, len(dates))
	err = s.Progress.EachOf(ctx, "converting rounds", width, len(dates), func(i int) (err error) {
		if counts[i], verdicts[i], err = c.convertRound(dates[i]); err != nil || counts[i] == 0 {
			return err
		}
		deadline, _ := s.Hub.Settings.DeadlineOf(dates[i])
		return c.commit("Add the round "+dates[i].String(), slices.MinFunc([]time.Time{deadline, now}, time.Time.Compare))
	})
	if err == nil {
		err = c.conclude()
	}
	if err != nil {
		return 0, err
	}
	s.noteRejected(slices.Concat(verdicts...))
	for _, n := range counts {
		written += n
	}
	settings, err := c.settings.Marshal()
	if err == nil {
		err = c.write(hubverse.File{Path: config.SettingsFile, Content: settings})
	}
	return written, cmp.Or(err, c.commit("Add the settings", now))
}

func (c *conversion) write(files ...hubverse.File) error {
	for _, file := range files {
		var err error
		if path := filepath.Join(c.out, filepath.FromSlash(file.Path)); c.repository != nil {
			err = c.repository.Write(file.Path, file.Content)
		} else if err = os.MkdirAll(filepath.Dir(path), 0o755); err == nil {
			err = os.WriteFile(path, file.Content, 0o644)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *conversion) commit(message string, when time.Time) error {
	if c.repository == nil {
		return nil
	}
	return c.repository.Commit(message, when)
}

// keepSettings spells out what the old layout implied.
func (c *conversion) keepSettings() {
	hub, e := c.Hub, c.settings
	e.Set("title", hub.Settings.Title)
	e.Set("quantity", hub.Settings.Quantity)
	e.Set("tasks.window", hub.Spec.Window)
	e.Set("tasks.maturity", hub.Maturity)
	e.Set("ensemble.minimum", hub.Settings.Ensemble.Minimum)
	e.Remove("files.truth")
}

// copyOthers copies what belongs to neither layout: populations, holidays, protocols and the like.
func (c *conversion) copyOthers() error {
	folders := []string{submissions.Folder, "data-truth/", "hub-config/", hubverse.MetadataFolder + "/", hubverse.TargetFolder + "/"}
	if c.Hub.Hubverse != nil {
		folders = append(folders, c.Hub.Hubverse.Folder())
	}
	for _, file := range c.tree.Files {
		isOwn := slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(file.Path, folder) }) || c.Hub.IsSubmission(file.Path)
		if at := slices.IndexFunc(c.Hub.Inputs, func(in definition.Input) bool { return in.Path == file.Path }); at >= 0 {
			isOwn = !slices.Contains([]definition.Role{
				definition.PopulationRole, definition.HolidaysRole, definition.ExclusionsRole, definition.AuxiliaryRole, definition.RosterRole,
			}, c.Hub.Inputs[at].Role)
		}
		if isOwn || definition.IsSubmission(file.Path) { // the German layout takes any dated table for a stray
			continue
		}
		content, err := c.tree.Read(file)
		if err != nil {
			c.Notes = append(c.Notes, fmt.Sprintf("not copied: %s: %v", file.Path, err))
		} else if err := c.write(hubverse.File{Path: file.Path, Content: content}); err != nil {
			return err
		}
	}
	return nil
}

func (c *conversion) convertRound(date calendar.Date) (written int, verdicts []round.Verdict, err error) {
	entries, verdicts, err := c.judge(true).Round(date, c.rounds[date])
	if err != nil {
		return 0, nil, err
	}
	for _, entry := range entries {
		later, err := c.mergeLater(entry)
		if err != nil {
			return 0, nil, err
		}
		for i, table := range []*submissions.Table{entry.OnTime, later} {
			if table == nil {
				continue
			}
			file, err := c.file(submissions.Name{Model: entry.Model, Round: date, Retrospective: i == 1}, table)
			if err == nil && file != nil {
				written, err = written+1, c.write(*file)
			}
			if err != nil {
				return 0, nil, fmt.Errorf("%s on %s: %w", entry.Model, date, err)
			}
		}
	}
	return written, verdicts, nil
}

// mergeLater fills the gaps of a late file from the retrospective one, as scoring would.
func (c *conversion) mergeLater(entry round.Entry) (*submissions.Table, error) {
	if entry.Late == nil || entry.Retrospective == nil {
		return cmp.Or(entry.Late, entry.Retrospective), nil
	}
	cases, err := round.Answers(c.Hub, nil, entry.Late, entry.Retrospective)
	b := submissions.NewBuilder(c.Hub.Spec.Columns()...)
	for _, answer := range cases {
		task := b.Task(answer.Values()...)
		for output, value := range answer.Forecast.All() {
			b.Add(task, output, value)
		}
	}
	return b.Table(), err
}

// models returns each model that has metadata or a submission.
func (c *conversion) models() []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(c.modelIDs(), maps.Keys(c.Hub.Metadata)))))
}
