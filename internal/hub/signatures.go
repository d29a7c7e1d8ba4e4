package hub

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/nowcasthub/nowcasthub/internal/hub/round"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
	"github.com/nowcasthub/nowcasthub/internal/hub/store"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

func (c *cycle) readTeamKeys() (round.TeamKeys, error) {
	for _, files := range c.options.Config.TeamKeys {
		for _, file := range files {
			c.tree.Watch(yamlfile.Path{Name: file, Dir: "."})
		}
	}
	keys, err := c.options.Config.Keys()
	if len(keys) > 0 && c.tree.Commit == "" {
		return nil, errors.New("team_keys needs signed commits, but the source is a plain folder; use a repository, or remove team_keys")
	}
	return keys, err
}

// refuseUnsigned applies the keys to this cycle's arrivals. What the hub took in before stands.
func (c *cycle) refuseUnsigned(keys round.TeamKeys, known []round.Version) error {
	if len(keys) == 0 {
		return nil
	}
	accepted, ignored, err := keys.RefuseUnsigned(c.tree, known, c.Arrivals)
	if err != nil {
		return err
	}
	for _, deletion := range ignored {
		c.options.Log.Warn("an unsigned deletion is ignored", "path", deletion.Path, "commit", deletion.Commit)
	}
	c.Arrivals = accepted
	c.versions, c.strays = round.SortIn(c.def.Spec, slices.Concat(known, accepted))
	return nil
}

// revertUnsignedMetadata accepts, besides what is signed, the metadata that the last cycle read.
func (c *cycle) revertUnsignedMetadata(ctx context.Context, keys round.TeamKeys) (problems []string, err error) {
	if len(keys) == 0 {
		return nil, nil
	}
	accepted, err := c.store.InputHashes(ctx)
	if err != nil {
		return nil, err
	}
	return keys.RevertUnsignedMetadata(c.tree, slices.Collect(maps.Keys(accepted)), func(file source.File) bool {
		if file.Stamp == "" {
			return false
		}
		content, err := c.tree.Read(file)
		return err == nil && store.Hash(content) == accepted[file.Path]
	})
}
