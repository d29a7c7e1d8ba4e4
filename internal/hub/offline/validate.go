package offline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// farAhead is how many days in advance a forecast date is taken for a slip.
const farAhead = 14

// A FileReport is the result of validating one file.
type FileReport struct {
	Path     string               `json:"path"`
	Valid    bool                 `json:"valid"`
	Findings submissions.Findings `json:"findings"`
}

// Validate checks submissions and metadata files, or all of the source's if none is named. A name is a path as typed, or
// relative to the source. Deadlines are checked only if now is not zero.
func (s *Source) Validate(ctx context.Context, names []string, now time.Time) ([]FileReport, error) {
	load := s.loadNamed
	if len(names) == 0 {
		load = s.loadOwn
		for _, file := range s.tree.Files {
			if s.Hub.IsMetadata(file.Path) || s.Hub.IsSubmission(file.Path) {
				names = append(names, file.Path)
			}
		}
	}
	validator := s.Hub.Validator()
	reports := make([]FileReport, len(names))
	if s.Hub.Hubverse != nil {
		for _, check := range s.Hub.Hubverse.NotRun {
			s.Notes = append(s.Notes, "not run: "+check)
		}
	}
	return reports, s.Progress.Each(ctx, "validating", len(names), func(i int) error {
		findings := submissions.Findings{}
		switch place, content, err := load(names[i]); {
		case errors.Is(err, os.ErrNotExist):
			findings = append(findings, submissions.Finding{Check: s.existenceCheck(names[i]), Severity: submissions.Error,
				Message: "there is no such file; give a path from here, or from the root of the source"})
		case err != nil:
			findings = round.Unreadable(err)
		default:
			findings = append(findings, s.check(validator, place, content, now)...)
		}
		reports[i] = FileReport{names[i], findings.Valid(), findings}
		return nil
	})
}

func (s *Source) check(validator submissions.Validator, place string, content []byte, now time.Time) submissions.Findings {
	if s.Hub.IsMetadata(place) {
		_, findings := s.Hub.ReadMetadata(place, content)
		return findings
	}
	if s.Hub.Hubverse != nil {
		return s.checkHubverse(validator, place, content, now)
	}
	name, misplaced := submissions.ParseName(place)
	findings := round.CheckID(s.Hub, name.Model)
	for i := range findings { // only a running hub refuses them, and a backtest is not meant for one
		findings[i].Severity = submissions.Warning
	}
	if !now.IsZero() && len(misplaced) == 0 && !name.Retrospective {
		deadline, _ := s.Hub.Settings.DeadlineOf(name.Round)
		findings = append(findings, validator.CheckArrival(name.Round, now.Truncate(time.Second), deadline)...)
	}
	if today := calendar.Of(cmp.Or(now, time.Now())); name.Round > today+farAhead {
		findings = append(findings, submissions.Finding{Check: "round_id_valid", Severity: submissions.Warning,
			Message: fmt.Sprintf("the forecast date %s is more than %d days ahead; check the year and the month", name.Round, farAhead)})
	}
	_, others := validator.Validate(place, s.Hub.Prepare(place, content))
	return append(findings, others...)
}

// loadOwn reads a file of the source, and returns its place in the hub.
func (s *Source) loadOwn(name string) (place string, content []byte, err error) {
	file, found := s.tree.Find(path.Clean(filepath.ToSlash(name)))
	if format := s.Hub.Hubverse; !found && format != nil { // hubValidations takes paths from the folder of their kind
		if file, found = s.tree.Find(path.Join(format.Folder(), filepath.ToSlash(name))); !found {
			file, found = s.tree.Find(path.Join(hubverse.MetadataFolder, filepath.ToSlash(name)))
		}
	}
	if !found {
		return "", nil, os.ErrNotExist
	}
	content, err = s.tree.Read(file)
	return file.Path, content, err
}

func (s *Source) loadNamed(name string) (place string, content []byte, err error) {
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return "", nil, errors.New("this is a folder; name the files in it, or none to check the whole hub")
	}
	if content, err = os.ReadFile(name); errors.Is(err, os.ErrNotExist) {
		return s.loadOwn(name)
	}
	if err != nil {
		return "", nil, err
	}
	return s.placeOf(name), content, nil
}

// placeOf returns a file's path within the source. A file from elsewhere is judged as if it were put where it belongs.
func (s *Source) placeOf(name string) string {
	folder := resolve(filepath.Dir(name))
	base := filepath.Base(name)
	if inside, err := filepath.Rel(resolve(s.dir), folder); err == nil && filepath.IsLocal(inside) {
		return path.Join(filepath.ToSlash(inside), base)
	}
	if s.Hub.Hubverse != nil {
		return s.Hub.Hubverse.Place(base)
	}
	if top := filepath.Base(filepath.Dir(folder)); top == submissions.Folder || top == submissions.RetrospectiveFolder {
		return path.Join(top, filepath.Base(folder), base)
	}
	if model, isMetadata := strings.CutPrefix(strings.TrimSuffix(base, ".txt"), "metadata-"); isMetadata {
		return path.Join(submissions.Folder, model, base)
	}
	if parsed, _ := submissions.ParseName(base); parsed.Model != "" {
		return path.Join(submissions.Folder, parsed.Model, base)
	}
	return base
}

// resolve returns the absolute path without links, as far as that can be found.
func resolve(dir string) string {
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	if direct, err := filepath.EvalSymlinks(dir); err == nil {
		dir = direct
	}
	return dir
}
