package offline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/words"
)

// Recompute makes a stated report again. Of that it takes only what the source cannot tell: the times at which a hub saw
// files, and the versions of the protocol and its lists that were never committed. The source must be open at the report's commit.
func (s *Source) Recompute(ctx context.Context, stated StatedReport, record string) (*evaluation.Report, error) {
	material, err := s.material(record)
	if err != nil {
		return nil, err
	}
	if record == "" && slices.ContainsFunc(stated.Arrivals, func(a evaluation.Arrival) bool { return a.SHA256 != "" }) {
		return nil, errors.New("the report scores the hub's own models; name the hub's record with --record")
	}
	material.Own = s.withoutLater(material.Own, stated)
	material.HasRecord = stated.Manifest.ByHub || stated.Manifest.Record != ""
	history, err := s.statedHistory(stated)
	if err != nil {
		return nil, err
	}
	s.adoptArrivals(stated)
	material.ReadList = func(name string) ([]byte, error) {
		content, err := s.readList(history, "", name)
		for _, e := range stated.exclusions() {
			if e.File == name && (err != nil || history[len(history)-1].Commit == "") {
				return os.ReadFile(filepath.Join(stated.Dir, e.Copy()))
			}
		}
		return content, err
	}
	report, err := material.Report(ctx, history, stated.Manifest)
	if err == nil && report.Manifest.Version != stated.Manifest.Version {
		s.Notes = append(s.Notes, fmt.Sprintf("the report was made by version %s, and this is %s", stated.Manifest.Version, report.Manifest.Version))
	}
	return report, err
}

// withoutLater leaves out the nowcasts that the record has gained since the report, and says so.
func (s *Source) withoutLater(all []evaluation.Own, stated StatedReport) []evaluation.Own {
	// The report was made no earlier than the newest thing that it names.
	made, later := stated.TruthDate.Start(time.UTC), 0
	for _, a := range stated.Arrivals {
		if a.Arrived.After(made) {
			made = a.Arrived
		}
	}
	period, _ := stated.Registration.Versions.Scope()
	all = slices.DeleteFunc(all, func(own evaluation.Own) bool {
		if own.Computed.After(made) && period.Has(own.Round) && evaluation.Settled(s.Hub, own.Round) {
			later++
		}
		return own.Computed.After(made)
	})
	if later > 0 {
		s.Notes = append(s.Notes, "left out: "+words.Count(later, "nowcast")+" in the record that the hub computed after all that the report names")
	}
	return all
}

// clockSkew is how far a commit may be dated after the fetch that brought it.
const clockSkew = time.Hour

// statedHistory takes the committed versions from the source, so that none can be left out or invented.
func (s *Source) statedHistory(stated StatedReport) (evaluation.History, error) {
	claimed := stated.Registration.Versions
	var paths []string
	for _, v := range claimed {
		paths = append(paths, v.Path)
	}
	versions, err := s.committedProtocols(paths...)
	if err != nil {
		return nil, err
	}
	for _, v := range claimed {
		i := slices.IndexFunc(versions, func(own evaluation.Version) bool { return own.Commit == v.Commit && own.SHA256 == v.SHA256 })
		if i < 0 && v.Commit == "" {
			i, versions = len(versions), append(versions, evaluation.Version{Path: v.Path, Content: v.Content})
			if !v.Deleted() {
				versions[i].SHA256 = store.Hash(v.Content)
			}
		}
		// A hub's fetch can make a version later than its commit, but not earlier.
		if i >= 0 && stated.Manifest.ByHub && !v.Arrived.Add(clockSkew).Before(versions[i].Arrived) {
			versions[i].Arrived, versions[i].Seen = v.Arrived, v.Seen
		}
	}
	for _, history := range evaluation.Histories(versions) {
		if history.Path() == claimed.Path() {
			return history, nil
		}
	}
	return nil, fmt.Errorf("the source has no protocol %s at the report's commit; name the right one with --source", claimed.Path())
}

// adoptArrivals gives files the times of a hub's report, and tells the user what rests on its word.
func (s *Source) adoptArrivals(stated StatedReport) {
	claimed, moved := map[[2]string]time.Time{}, 0
	for _, a := range stated.Arrivals {
		if a.Commit != "" {
			claimed[[2]string{a.Path, a.Commit}] = a.Arrived
		}
	}
	for _, versions := range s.rounds {
		for i, v := range versions {
			arrived, has := claimed[[2]string{v.Path, v.Commit}]
			if delete(claimed, [2]string{v.Path, v.Commit}); has && stated.Manifest.ByHub && !arrived.Equal(v.Arrived) {
				versions[i].Arrived, moved = arrived, moved+1
			}
		}
	}
	if stated.Manifest.ByHub {
		s.Notes = append(s.Notes, fmt.Sprintf("taken on the hub's word: when it first saw the protocol, and the arrival of %s at another time than the commit's",
			words.Count(moved, "file")))
	}
	if len(claimed) > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("this copy of the source lacks the commits that brought %s: it is a shallow clone, or its history was rewritten",
			words.Count(len(claimed), "file")))
	}
}

// Differences names each number of the stated files that is not as recomputed. Another version of the program may draw
// the page otherwise, so that is compared only within one.
func (r StatedReport) Differences(recomputed *evaluation.Report, render evaluation.Renderer) (found []string, compared int, err error) {
	same := *recomputed
	if same.Manifest.Version != r.Manifest.Version {
		same.Manifest.Version, render = r.Manifest.Version, nil
	}
	files, err := same.Files(render)
	if err != nil {
		return nil, 0, err
	}
	for _, file := range files {
		switch stated, err := os.ReadFile(filepath.Join(r.Dir, file.Name)); {
		case errors.Is(err, fs.ErrNotExist):
			found = append(found, file.Name+" is missing")
		case err != nil:
			return nil, 0, err
		default:
			found = append(found, evaluation.Differences(file, stated)...)
		}
	}
	return found, len(files), nil
}
