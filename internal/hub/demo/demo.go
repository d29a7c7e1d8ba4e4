// Package demo simulates the git repository of a small hub: an epidemic with late and revised reports, and teams of
// different quality.
package demo

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/stats"
	"github.com/nowcasthub/nowcasthub/submissions"
	"github.com/nowcasthub/nowcasthub/truth"
)

//go:embed nowcasthub.yaml
var settings []byte

// These agree with nowcasthub.yaml.
const window, horizons, maturity = 7, 21, 28

const (
	truthPath = "data-truth/simulated-admissions.csv"
	// A new demo has this many days of counts, and this many rounds.
	pastDays, pastRounds = 200, 63
)

// Advance brings the repository in a folder up to the present, and makes it if there is none. A new one has one late file
// and one invalid file.
func Advance(dir string, now time.Time) error {
	repository, err := gitwrite.Open(dir)
	if err != nil {
		return err
	}
	today := calendar.Of(now.UTC())
	first, from, isNew := today-pastDays, today-pastRounds+1, true
	if content, err := repository.Read(truthPath); err == nil {
		counts, err := truth.Read(truthPath, content)
		if err != nil || counts.Date() >= today {
			return err
		}
		first, from, isNew = counts.FirstReference(), max(from, counts.Date()+1), false
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	s := simulation{repository, epidemic{}, now}
	if isNew {
		if err := s.found(from - 1); err != nil {
			return err
		}
	}
	for date := from; date <= today; date++ {
		for i, team := range teams {
			if err := s.submit(team, date, isNew && i == 2 && date == today-2, isNew && i == 4 && date == today); err != nil {
				return err
			}
		}
	}
	// The truth comes last: it tells the next call how far the simulation has got.
	if err := repository.Write(truthPath, s.epidemic.triangle(first, today)); err != nil {
		return err
	}
	return repository.Commit("Add the simulated report of "+today.String(), now)
}

// An example is the input of an analysis. Its settings are lines of the section "analyses", indented.
type example struct {
	settings string
	files    []file
}

type file struct {
	path    string
	content []byte
}

type simulation struct {
	repository *gitwrite.Repository
	epidemic   epidemic
	now        time.Time
}

func (s simulation) found(date calendar.Date) error {
	err := s.repository.Write("other_data/population_sizes.csv", populationFile())
	err = errors.Join(err, s.repository.Write("other_data/regions.geojson", mapFile()))
	all := append(bytes.Clone(settings), "analyses:\n"...)
	for _, e := range []example{seasonalityExample(), mortalityExample(), pandemicExample(), protocolExample(date)} {
		all = append(all, e.settings...)
		for _, f := range e.files {
			err = errors.Join(err, s.repository.Write(f.path, f.content))
		}
	}
	err = errors.Join(err, s.repository.Write(config.SettingsFile, all))
	for _, team := range teams {
		err = errors.Join(err, s.repository.Write(submissions.MetadataPath(team.id), team.metadata().Marshal()))
	}
	if err != nil {
		return err
	}
	return s.repository.Commit("Start the simulated hub", date.Start(time.UTC))
}

func (s simulation) submit(t team, date calendar.Date, late, broken bool) error {
	spec := submissions.Spec{
		StratumColumns: []string{"location", "age_group"}, Step: calendar.Daily, Horizons: submissions.HorizonsBack(horizons),
		Levels: stats.UsualLevels(), Target: "inc hosp", Pathogen: "simulated",
	}
	file, err := spec.Marshal(t.nowcast(s.epidemic, spec, date))
	if err != nil {
		return err
	}
	if broken {
		file = bytes.ReplaceAll(file, []byte("\nhighlands,"), []byte("\nhighland,"))
	}
	when := date.Start(time.UTC).Add(t.submitsAt + time.Duration(date%23)*time.Minute)
	if late {
		when = when.Add(22 * time.Hour)
	}
	if when.After(s.now) {
		when = s.now
	}
	if err := s.repository.Write(submissions.Name{Model: t.id, Round: date}.Path(), file); err != nil {
		return err
	}
	return s.repository.Commit(fmt.Sprintf("Add the nowcast of %s for %s", t.id, date), when)
}
