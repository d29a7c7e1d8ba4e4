package definition

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/config"
	"github.com/nowcasthub/nowcasthub/internal/table"
	"github.com/nowcasthub/nowcasthub/internal/words"
	"github.com/nowcasthub/nowcasthub/truth"
)

func isStacked(inputPath string) bool { return strings.HasSuffix(inputPath, "/") }

// StackSnapshots makes one input of the dated tables among the paths that are in a folder. Its path ends in a slash.
func StackSnapshots(folder string, paths []string, read func(path string) ([]byte, error), tables config.Tables) (Input, error) {
	type snapshot struct {
		date calendar.Date
		path string
	}
	var found []snapshot
	folder = strings.TrimSuffix(folder, "/") + "/"
	for _, file := range paths {
		if name, isInside := strings.CutPrefix(file, folder); isInside {
			if date, isSnapshot := truth.SnapshotDate(name); isSnapshot {
				found = append(found, snapshot{date, file})
			}
		}
	}
	if len(found) == 0 {
		return Input{}, fmt.Errorf("the folder %s has no snapshots; name each table by the date of its report, as in 2022-02-15.csv", folder)
	}
	slices.SortStableFunc(found, func(a, b snapshot) int { return cmp.Compare(a.date, b.date) })
	stack := truth.Snapshots{Limits: truthLimits(tables)}
	for _, s := range found {
		content, err := read(s.path)
		if err != nil {
			return Input{}, fmt.Errorf("%s: %w", s.path, err)
		}
		if err := stack.Add(s.path, s.date, tables.Apply(s.path, content)); err != nil {
			return Input{}, err
		}
	}
	return Input{Role: TruthRole, Path: folder, Content: stack.Marshal()}, nil
}

// stackedStrata returns the columns between the two dates and the count. Reading the input reports its faults.
func stackedStrata(in Input) []string {
	r, err := table.Open(in.Path, in.Content)
	if err != nil || len(r.Columns()) < 3 {
		return nil
	}
	return r.Columns()[2 : len(r.Columns())-1]
}

func (l *loader) useSnapshots(folder string, parse func(Input) error) (err error) {
	in := Input{Role: TruthRole, Path: folder + "/"}
	if slices.Contains(l.paths, in.Path) { // among the last good inputs
		in.Content, err = l.read(in.Path)
	} else {
		in, err = StackSnapshots(folder, l.paths, l.read, l.hub.Settings.Tables)
	}
	if err != nil {
		return err
	}
	return l.keep(in, parse)
}

// findSnapshots returns the one folder of the truth that has dated tables, or dated folders with them. Without any, its error is none.
func findSnapshots(paths []string, none error) (string, error) {
	folders := map[string]bool{}
	for _, file := range paths {
		if isStacked(file) {
			return path.Clean(file), nil
		}
		if _, isSnapshot := truth.SnapshotDate(file); isSnapshot && strings.HasPrefix(file, truthFolder+"/") {
			folder := path.Dir(file)
			for isDated(folder) {
				folder = path.Dir(folder)
			}
			folders[folder] = true
		}
	}
	switch names := slices.Sorted(maps.Keys(folders)); len(names) {
	case 0:
		return "", none
	case 1:
		return names[0], nil
	default:
		return "", fmt.Errorf("the truth could be the snapshots in any of %s; name one folder as files.truth in %s", words.List(names, 5), config.SettingsFile)
	}
}

func isDated(folder string) bool {
	_, dated := truth.SnapshotDate(folder + "/counts.csv")
	return dated
}
