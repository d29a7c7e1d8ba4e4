package evaluation

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// ProtocolFolder is where a source keeps its protocols.
const ProtocolFolder = "protocols"

// IsProtocol reports whether a file of the source is a protocol by its place.
func IsProtocol(file string) bool {
	extension := strings.ToLower(path.Ext(file))
	return path.Dir(file) == ProtocolFolder && (extension == ".yaml" || extension == ".yml")
}

var unsafeInName = regexp.MustCompile(`[^\pL\pN_-]+`)

// NameOf returns the name of a protocol's report.
func NameOf(file string) string {
	base := path.Base(strings.ReplaceAll(file, `\`, "/"))
	return unsafeInName.ReplaceAllString(strings.TrimSuffix(base, path.Ext(base)), "-")
}

// Arrivals are [round.Arrivals] of protocols. They also take no commit to be older than one that it builds on, which exposes
// most false dates even without a running hub.
func Arrivals(tree *source.Tree, wanted func(string) bool, known []round.Version, last, this round.Fetch) ([]round.Version, error) {
	versions, err := round.Arrivals(tree, wanted, known, last, this)
	if err != nil || len(versions) == 0 {
		return nil, err
	}
	changes, _, err := tree.Changes(last.Commit, func(string) bool { return true })
	floors, newest := map[string]time.Time{}, time.Time{}
	for _, change := range changes {
		if change.Time.After(newest) {
			newest = change.Time
		}
		if floors[change.Commit] = newest; !this.Finished.IsZero() && newest.After(this.Finished) {
			floors[change.Commit] = this.Finished
		}
	}
	for i, version := range versions {
		if floor := floors[version.Commit].Truncate(time.Second).UTC(); floor.After(version.Arrived) && !version.Arrived.IsZero() {
			versions[i].Arrived = floor
		}
	}
	return versions, err
}

// A Version is one arrival of a protocol, or its deletion.
type Version struct {
	Path   string `json:"path"`
	Commit string `json:"commit,omitempty"`
	// Arrived is zero if nothing tells when. Seen is when a running hub first had it, which nobody can backdate.
	Arrived time.Time `json:"arrived,omitzero"`
	Seen    time.Time `json:"seen,omitzero"`
	// SHA256 is empty for a deletion.
	SHA256  string `json:"sha256,omitempty"`
	Content []byte `json:"content,omitempty"`

	// Difference is a unified diff from the version before, and Fault is why this one could not be used.
	Difference string `json:"difference,omitempty"`
	Fault      string `json:"fault,omitempty"`
}

// Deleted reports whether the version is the protocol's withdrawal.
func (v Version) Deleted() bool { return v.SHA256 == "" }

// A History is the versions of one protocol, oldest first. The first is no deletion.
type History []Version

// Path returns where the protocol was last.
func (h History) Path() string { return h[len(h)-1].Path }

// newest returns the position of the last version that has content.
func (h History) newest() int {
	i := len(h) - 1
	for h[i].Deleted() {
		i--
	}
	return i
}

// Histories sorts arrivals by protocol. It is the content that is registered, so a file that is moved or copied keeps its past:
// all of it, so a content that was deleted and comes back under another name shows that too.
func Histories(versions []Version) (all []History) {
	byPath, copied := map[string]History{}, map[string]string{}
	for _, v := range versions {
		h := byPath[v.Path]
		for _, other := range slices.Sorted(maps.Keys(byPath)) {
			theirs := byPath[other]
			if len(h) > 0 || theirs[theirs.newest()].SHA256 != v.SHA256 {
				continue
			}
			h, copied[other] = slices.Clone(theirs), v.SHA256
			if last := h[len(h)-1]; last.Deleted() && last.Commit == v.Commit && last.Seen.Equal(v.Seen) {
				h = h[:len(h)-1] // a move
			}
			if last := &h[len(h)-1]; !last.Deleted() {
				last.Path = v.Path
			}
		}
		if len(h) == 0 && !v.Deleted() || len(h) > 0 && h[len(h)-1].SHA256 != v.SHA256 {
			h = append(h, v)
		}
		if len(h) > 0 {
			byPath[v.Path] = h
		}
	}
	for _, file := range slices.Sorted(maps.Keys(byPath)) {
		if h := byPath[file]; !h[len(h)-1].Deleted() || copied[file] != h[h.newest()].SHA256 {
			all = append(all, h)
		}
	}
	return all
}

// Identity is the same for histories that differ only in their paths, or in a withdrawal at the end.
func (h History) Identity() string {
	var text []byte
	for _, v := range h[:h.newest()+1] {
		text = fmt.Appendln(text, v.SHA256, v.Arrived.Unix())
	}
	return store.Hash(text)
}

// Scope returns the span of the periods of all versions that can be read, and the exclusion lists that they name.
func (h History) Scope() (period Period, lists []string) {
	for _, v := range h {
		p, err := readProtocol(v.Path, v.Content)
		if err != nil {
			continue
		}
		if period.From == 0 {
			period = p.Period.Value
		}
		period = Period{min(period.From, p.Period.Value.From), max(period.To, p.Period.Value.To)}
		for _, e := range p.Exclusions {
			if e.Value.File.Given() {
				lists = append(lists, e.Value.File.Value)
			}
		}
	}
	return period, lists
}

// Abandoned reports whether the protocol was deleted before its period began. One that was deleted later is still reported on,
// so that nobody can make an unwelcome result go away.
func (h History) Abandoned(zone *time.Location) bool {
	last := h[len(h)-1]
	period, _ := h.Scope()
	return last.Deleted() && (period.From == 0 || last.Arrived.Before(period.From.Start(zone)))
}
