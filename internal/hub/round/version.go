// Package round applies the rules of a round: when a file arrived, which version counts, who is in the ensembles, and
// what is scored. The daemon and the commands share it, so that they cannot disagree.
package round

import (
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/submissions"
)

// A Version is one arrival of a file, or its deletion.
type Version struct {
	source.File
	Commit string
	// Arrived is zero where the source has no times. Such a version is on time.
	Arrived time.Time
	// Blob is the hash under which the store keeps the content, and Unreadable says why it keeps none.
	Blob, Unreadable string
}

// Deleted reports whether the version is the file's deletion.
func (v Version) Deleted() bool { return v.Stamp == "" }

// A Fetch is one look at the source.
type Fetch struct {
	Commit   string    `json:"commit"`
	Started  time.Time `json:"started"`
	Finished time.Time `json:"finished"`
}

// Arrivals returns the versions of the wanted files that came after the known ones, oldest first.
//
// A version arrived at the time of the first-parent commit that brought it, but no earlier than the last fetch that did not
// see it, and no later than the fetch that did. So nobody can backdate past a fetch, and downtime makes nobody late.
// Either fetch may be zero.
func Arrivals(tree *source.Tree, wanted func(path string) bool, known []Version, last, this Fetch) ([]Version, error) {
	changes, followsOn, err := tree.Changes(last.Commit, wanted)
	if err != nil {
		return nil, err
	}
	if !followsOn && (len(known) > 0 || tree.Commit == "") {
		changes = netChanges(tree, wanted, known, changes, this)
	}
	versions := make([]Version, len(changes))
	for i, change := range changes {
		arrived := change.Time
		if tree.Commit != "" && arrived.Before(last.Started) {
			arrived = last.Started
		}
		if !this.Finished.IsZero() && arrived.After(this.Finished) {
			arrived = this.Finished
		}
		versions[i] = Version{File: change.File, Commit: change.Commit, Arrived: arrived.Truncate(time.Second).UTC()}
	}
	return versions, nil
}

// netChanges compares the tree with what is known, where no history leads from one to the other: in a plain folder, and
// after a force push. A file that is unchanged keeps its arrival.
func netChanges(tree *source.Tree, wanted func(string) bool, known []Version, history []source.Change, this Fetch) (changes []source.Change) {
	stamps, brought := map[string]string{}, map[string]source.Change{}
	for _, version := range known {
		stamps[version.Path] = version.Stamp
	}
	for _, change := range history {
		brought[change.Path] = change
	}
	for _, version := range known {
		if _, stands := tree.Find(version.Path); !stands && stamps[version.Path] != "" {
			deletion := source.Change{File: source.File{Path: version.Path}, Commit: tree.Commit}
			if tree.Commit != "" {
				deletion.Time = this.Finished
			}
			changes, stamps[version.Path] = append(changes, deletion), ""
		}
	}
	for _, file := range tree.Files {
		if stamps[file.Path] != file.Stamp && wanted(file.Path) {
			change := brought[file.Path]
			change.File = file
			changes = append(changes, change)
		}
	}
	return changes
}

// SortIn puts versions into their rounds, in the same order. The strays are the files that stand in the source now but
// whose paths are not those of submissions.
func SortIn(spec submissions.Spec, versions []Version) (rounds map[calendar.Date][]Version, strays []Verdict) {
	rounds = map[calendar.Date][]Version{}
	for _, version := range versions {
		name, findings := spec.ParseName(version.Path)
		if len(findings) == 0 {
			rounds[name.Round] = append(rounds[name.Round], version)
			continue
		}
		strays = slices.DeleteFunc(strays, func(stray Verdict) bool { return stray.Path == version.Path })
		if !version.Deleted() {
			strays = append(strays, newVerdict(version, name, Invalid, findings))
		}
	}
	return rounds, strays
}

// Standing returns the number of paths whose newest version is not a deletion.
func Standing(versions []Version) int {
	paths := map[string]bool{}
	for _, version := range versions {
		if paths[version.Path] = true; version.Deleted() {
			delete(paths, version.Path)
		}
	}
	return len(paths)
}
