package offline

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
)

// A StatedReport is a report's folder, as someone has published it.
type StatedReport struct {
	*evaluation.Report
	Dir string
}

// ReadReport reads the report in a folder.
func ReadReport(dir string) (StatedReport, error) {
	content, err := os.ReadFile(filepath.Join(dir, evaluation.ReportFile))
	if err != nil {
		return StatedReport{}, fmt.Errorf("%w; name a folder that report --out has written, or one under reports/ in a hub's record", err)
	}
	report, err := evaluation.ReadReport(content)
	return StatedReport{report, dir}, err
}

// WriteReport replaces an earlier report in a folder, so that no file of that one stays behind, but touches no other file.
func WriteReport(dir string, report *evaluation.Report, render evaluation.Renderer) error {
	files, err := report.Files(render)
	if err != nil {
		return err
	}
	earlier, notAReport := ReadReport(dir)
	if notAReport == nil {
		for _, name := range earlier.fileNames() {
			if !slices.ContainsFunc(files, func(file evaluation.File) bool { return file.Name == name }) {
				err = errors.Join(err, os.RemoveAll(filepath.Join(dir, name)))
			}
		}
	} else if i := slices.IndexFunc(files, func(file evaluation.File) bool { return exists(filepath.Join(dir, file.Name)) }); i >= 0 {
		return fmt.Errorf("--out: %s is no report, and already has a file %s; name another folder", dir, files[i].Name)
	}
	for _, file := range files {
		err = errors.Join(err, atomicfile.Write(filepath.Join(dir, file.Name), file.Content))
	}
	return err
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

func (r StatedReport) fileNames() (names []string) {
	files, _ := r.Files(nil) // it has been read from JSON
	for _, file := range files {
		names = append(names, file.Name)
	}
	for _, e := range r.exclusions() {
		if e.File != "" {
			names = append(names, e.Copy())
		}
	}
	return names
}

func (r StatedReport) exclusions() []evaluation.Exclusion {
	if r.Registered == nil {
		return r.Current.Exclusions
	}
	return slices.Concat(r.Current.Exclusions, r.Registered.Exclusions)
}

// Record returns the record that the report was made with, or that it lies in.
func (r StatedReport) Record() string {
	if around := filepath.Join(r.Dir, "..", ".."); r.Manifest.ByHub && exists(filepath.Join(around, "manifests")) {
		return around
	}
	return r.Manifest.Record
}

// Source returns the folder of the report's source. A hub's report names none that is on this machine.
func (r StatedReport) Source() (string, error) {
	dir := r.Manifest.Source
	if !exists(dir) && filepath.IsLocal(dir) { // a relative path most likely started where the report's folder is
		dir = filepath.Join(r.Dir, "..", dir)
	}
	if !exists(dir) || r.Manifest.ByHub {
		return "", fmt.Errorf("the report's source is not at hand here; get a copy of %s, and name its folder with --source",
			cmp.Or(r.Manifest.Source, "the hub's repository"))
	}
	return dir, nil
}
