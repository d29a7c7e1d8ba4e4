package source

import (
	"cmp"
	"context"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/config"
	"github.com/go-git/go-git/v5/plumbing/transport/client"
	"github.com/go-git/go-git/v5/plumbing/transport/server"
	"github.com/go-git/go-git/v5/storage/filesystem"
)

// Without this, go-git runs the git program for a remote that is a folder.
func init() { client.InstallProtocol("file", server.DefaultServer) }

// Push pushes the branch main of a repository of the hub's own. It never forces, so it overwrites nothing.
func (g Git) Push(ctx context.Context, dir, url string) error {
	return g.contact(ctx, url, "pushed to", dir, Bounds{}, func(ctx context.Context, remote *git.Remote, access access) error {
		return remote.PushContext(ctx, &git.PushOptions{
			RefSpecs: []config.RefSpec{config.RefSpec("refs/heads/main:refs/heads/" + cmp.Or(g.Branch, "main"))},
			Auth:     access.auth, CABundle: access.certificates,
		})
	})
}

// withoutDeltas keeps go-git from looking for deltas, for which it holds all that it pushes in memory.
type withoutDeltas struct{ *filesystem.Storage }

func (s withoutDeltas) Config() (*config.Config, error) {
	settings, err := s.Storage.Config()
	if err == nil {
		settings.Pack.Window = 0
	}
	return settings, err
}
