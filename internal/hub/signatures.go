package hub

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
)

// unsignedStamp sets a refused version apart from the same content in a signed commit, which may follow it.
const unsignedStamp = "unsigned:"

// teamKeys are the keys of the models whose folders accept only signed commits.
type teamKeys map[string]source.Keys

// owner returns the model of a path such as data-processed/MODEL/FILE or model-metadata/MODEL.yml, if it has keys.
func (t teamKeys) owner(file string) (model string, found bool) {
	parts := strings.Split(file, "/")
	if n := len(parts); n > 1 {
		if model = parts[n-2]; model == "model-metadata" {
			model = strings.TrimSuffix(parts[n-1], path.Ext(file))
		}
	}
	_, found = t[model]
	return model, found
}

func (c *cycle) readTeamKeys() (teamKeys, error) {
	keys, err := c.options.Config.Keys()
	if len(keys) > 0 && c.tree.Commit == "" {
		return nil, errors.New("team_keys needs signed commits, but the source is a plain folder; use a repository, or remove team_keys")
	}
	return keys, err
}

// refuseUnsigned makes an unsigned version invalid, and ignores an unsigned deletion. What the hub took in before stands.
func (c *cycle) refuseUnsigned(keys teamKeys, known []round.Version) error {
	if len(keys) == 0 {
		return nil
	}
	var accepted []round.Version
	for _, version := range c.Arrivals {
		if model, guarded := keys.owner(version.Path); guarded {
			signed, err := c.isSigned(keys[model], version, slices.Concat(known, accepted))
			if err != nil {
				return err
			}
			if !signed && version.Deleted() {
				c.options.Log.Warn("an unsigned deletion is ignored", "path", version.Path, "commit", version.Commit)
				continue
			}
			if !signed {
				version.Stamp, version.Blob = unsignedStamp+version.Stamp, ""
				version.Unreadable = fmt.Sprintf("the commit %.8s is not signed with a key of %s; commit the file anew with git commit -S, "+
					"or send the hub's operator your key", version.Commit, model)
			}
		}
		accepted = append(accepted, version)
	}
	c.Arrivals = accepted
	c.versions, c.strays = round.SortIn(c.def.Spec, slices.Concat(known, accepted))
	return nil
}

// isSigned lets a signature serve once. Anyone could bring an old signed version back, with a merge or a force push.
func (c *cycle) isSigned(keys source.Keys, version round.Version, before []round.Version) (bool, error) {
	signer, err := c.tree.SignedBy(keys, version.Commit, version.Path)
	replayed := slices.ContainsFunc(before, func(v round.Version) bool {
		return v.File == version.File && (signer != version.Commit || v.Commit == version.Commit)
	})
	return signer != "" && !replayed, err
}

// revertUnsignedMetadata puts, in the cycle's view of the source, the newest signed or already accepted version in the place
// of each file that describes a model with keys.
func (c *cycle) revertUnsignedMetadata(ctx context.Context, keys teamKeys) (problems []string, err error) {
	if len(keys) == 0 {
		return nil, nil
	}
	accepted, err := c.store.InputHashes(ctx)
	if err != nil {
		return nil, err
	}
	isAccepted := func(file source.File) bool {
		if file.Stamp == "" {
			return false
		}
		content, err := c.tree.Read(file)
		return err == nil && store.Hash(content) == accepted[file.Path]
	}
	files := slices.Clone(c.tree.Files)
	for path := range accepted {
		if _, stands := c.tree.Find(path); !stands {
			files = append(files, source.File{Path: path})
		}
	}
	slices.SortFunc(files, func(a, b source.File) int { return cmp.Compare(a.Path, b.Path) })
	for i, file := range files {
		model, guarded := keys.owner(file.Path)
		if !guarded || definition.IsSubmission(file.Path) || !strings.Contains(strings.ToLower(file.Path), "metadata") || isAccepted(file) {
			continue
		}
		if files[i].Stamp, err = c.lastTrusted(keys[model], file.Path, isAccepted); err != nil {
			return nil, err
		}
		if files[i] != file {
			problems = append(problems, fmt.Sprintf("The last change to %s is not signed with a key of %s, and is ignored.", file.Path, model))
		}
	}
	c.tree.Files = slices.DeleteFunc(files, func(f source.File) bool { return f.Stamp == "" })
	return problems, nil
}

// lastTrusted returns the stamp of a path's newest version that is signed or accepted. It is empty if that is a deletion.
func (c *cycle) lastTrusted(keys source.Keys, path string, isAccepted func(source.File) bool) (string, error) {
	changes, _, err := c.tree.Changes("", func(other string) bool { return other == path })
	for _, change := range slices.Backward(changes) {
		if signer, err := c.tree.SignedBy(keys, change.Commit, path); err != nil || signer != "" || isAccepted(change.File) {
			return change.Stamp, err
		}
	}
	return "", err
}
