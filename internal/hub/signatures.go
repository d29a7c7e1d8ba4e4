package hub

import (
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
	c.versions, c.strays = round.Sort(slices.Concat(known, accepted))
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
		content, err := c.tree.Read(file)
		return err == nil && store.Hash(content) == accepted[file.Path]
	}
	for i, file := range c.tree.Files {
		model, guarded := keys.owner(file.Path)
		if !guarded || definition.IsSubmission(file.Path) || !strings.Contains(file.Path, "metadata") || isAccepted(file) {
			continue
		}
		changes, _, err := c.tree.Changes("", func(path string) bool { return path == file.Path })
		if err != nil {
			return nil, err
		}
		c.tree.Files[i].Stamp = ""
		for _, change := range slices.Backward(changes) {
			signer, err := c.tree.SignedBy(keys[model], change.Commit, file.Path)
			if err != nil {
				return nil, err
			}
			if change.Stamp != "" && (signer != "" || isAccepted(change.File)) {
				c.tree.Files[i] = change.File
				break
			}
		}
		if c.tree.Files[i] != file {
			problems = append(problems, fmt.Sprintf("The last change to %s is not signed with a key of %s, and is ignored.", file.Path, model))
		}
	}
	c.tree.Files = slices.DeleteFunc(c.tree.Files, func(f source.File) bool { return f.Stamp == "" })
	return problems, nil
}
