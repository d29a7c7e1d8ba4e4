package hub

import (
	"context"
	"errors"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/hub/evaluation"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

// operatorsFolder stands before the name of a protocol that lies beside the operator's config, whose place is nobody else's business.
const operatorsFolder = "(operator)/"

func operatorsPath(p yamlfile.Path) string { return operatorsFolder + filepath.Base(p.Name) }

// namedProtocols returns the protocols that the settings name, by the paths under which they are registered.
func (c *cycle) namedProtocols() map[string]yamlfile.Path {
	named := map[string]yamlfile.Path{}
	for _, p := range c.def.Settings.Protocols {
		if _, _, isLocal := source.Local(p); isLocal {
			named[operatorsPath(p)] = p
		} else if named[path.Clean(p.Name)] = p; c.tree.StampOf(p) == "" {
			c.Status.Problems = append(c.Status.Problems, "There is no protocol "+p.Name+"; add it, or correct protocols in the settings.")
		}
	}
	return named
}

// register gives the new versions of protocols their arrival times, and returns the history of each protocol.
func (c *cycle) register(ctx context.Context) ([]evaluation.History, error) {
	known, err := c.store.Registrations(ctx)
	if err != nil {
		return nil, err
	}
	named := c.namedProtocols()
	arrivals, err := c.protocolArrivals(known, named)
	if err != nil {
		return nil, err
	}
	for _, version := range arrivals {
		r := store.Registration{Version: version, Seen: c.Status.Fetch.Finished.Truncate(time.Second).UTC()}
		if r.Arrived.IsZero() {
			r.Arrived = r.Seen
		}
		if r.Blob, err = c.keepProtocol(version, named); err != nil {
			return nil, err
		}
		known, c.Registrations = append(known, r), append(c.Registrations, r.Version)
	}
	var versions []evaluation.Version
	for _, r := range known {
		version := evaluation.Version{Path: r.Path, Commit: r.Commit, Arrived: r.Arrived, Seen: r.Seen, SHA256: r.Blob}
		if !version.Deleted() {
			if version.Content, err = c.store.Get(r.Blob); err != nil {
				return nil, err
			}
		}
		versions = append(versions, version)
	}
	return evaluation.Histories(versions), nil
}

// keepProtocol keeps a file that cannot be read, such as a link, as an empty one.
func (c *cycle) keepProtocol(version round.Version, named map[string]yamlfile.Path) (blob string, err error) {
	var content []byte
	switch {
	case version.Deleted():
		return "", nil
	case strings.HasPrefix(version.Path, operatorsFolder):
		content, err = c.tree.ReadNamed(named[version.Path])
	default:
		content, err = c.tree.Read(version.File)
	}
	if _, isUnreadable := errors.AsType[*source.UnreadableError](err); err != nil && !isUnreadable {
		return "", err
	}
	return c.store.Put(content)
}

// protocolArrivals follows the source's history. What that does not account for has arrived, or gone, just now: an
// operator's file, or one that the settings have begun or ceased to name.
func (c *cycle) protocolArrivals(known []store.Registration, named map[string]yamlfile.Path) (arrivals []round.Version, err error) {
	wanted := func(file string) bool {
		return evaluation.IsProtocol(file) || named[file].Name != "" && !strings.HasPrefix(file, operatorsFolder)
	}
	now, stamps := map[string]string{}, map[string]string{}
	for _, file := range c.tree.Files {
		if wanted(file.Path) {
			now[file.Path] = file.Stamp
		}
	}
	for file, p := range named {
		now[file] = c.tree.StampOf(p)
	}
	var inSource []round.Version
	for _, r := range known {
		if stamps[r.Path] = r.Stamp; wanted(r.Path) {
			inSource = append(inSource, r.Version)
		}
	}
	if len(now)+len(known) == 0 {
		return nil, nil
	}
	if arrivals, err = evaluation.Arrivals(c.tree, wanted, inSource, c.last.Fetch, c.Status.Fetch); err != nil {
		return nil, err
	}
	for _, version := range arrivals {
		stamps[version.Path] = version.Stamp
	}
	for _, file := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Keys(now)), slices.Collect(maps.Keys(stamps)))))) {
		if now[file] != stamps[file] {
			arrivals = append(arrivals, round.Version{File: source.File{Path: file, Stamp: now[file]}})
		}
	}
	return arrivals, nil
}
