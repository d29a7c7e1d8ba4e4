package source

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/config"

	"github.com/nowcasthub/nowcasthub/internal/parallel"
)

const (
	mirrorBranch = "source"
	// Every fetch that brings something adds a pack, and go-git has no gc. Past this many, the server is asked for one.
	mostPacks = 200
)

// ErrDamaged marks an error of a repository whose files are missing or have changed.
var ErrDamaged = errors.New("it is damaged")

// fetchMirror keeps a bare mirror. One that is there has always been fetched whole, so a fault in opening it is damage.
func (b Bounds) fetchMirror(ctx context.Context, url string, g Git, mirror string) (*Tree, error) {
	if _, err := os.Stat(mirror); os.IsNotExist(err) {
		if err := b.clone(ctx, g, url, mirror); err != nil {
			return nil, err
		}
		return b.openRepository(mirror, mirrorBranch)
	}
	leftovers, _ := filepath.Glob(filepath.Join(mirror, "objects", "pack", "tmp_*"))
	for _, leftover := range leftovers {
		_ = os.Remove(leftover) // of a fetch that was killed; it only takes room
	}
	// If the clone fails, the old mirror still serves.
	if packs, _ := filepath.Glob(filepath.Join(mirror, "objects", "pack", "*.pack")); len(packs) <= mostPacks || b.clone(ctx, g, url, mirror) != nil {
		if err := b.fetch(ctx, g, url, mirror); err != nil {
			if damage := checkMirror(mirror); damage != nil {
				return nil, fmt.Errorf("the mirror %s cannot be read: %w (%w)", mirror, ErrDamaged, damage)
			}
			return nil, err
		}
	}
	tree, err := b.openRepository(mirror, mirrorBranch)
	if err != nil && !errors.Is(err, ErrDamaged) {
		err = fmt.Errorf("%w: %w", err, ErrDamaged)
	}
	return tree, err
}

// clone fetches into a new folder, which takes the mirror's place only when it is whole.
func (b Bounds) clone(ctx context.Context, g Git, url, mirror string) error {
	fresh := mirror + ".new"
	defer os.RemoveAll(fresh) //nolint:errcheck // the next clone tries again
	if err := os.RemoveAll(fresh); err != nil {
		return err
	}
	if _, err := git.PlainInit(fresh, true); err != nil {
		return fmt.Errorf("the mirror %s cannot be made: %w", mirror, err)
	}
	if err := b.fetch(ctx, g, url, fresh); err != nil {
		return err
	}
	if err := os.RemoveAll(mirror); err != nil {
		return err
	}
	return os.Rename(fresh, mirror)
}

// fetch forces the update, since a pull fails after history was rewritten.
func (b Bounds) fetch(ctx context.Context, g Git, url, mirror string) error {
	branch := "HEAD"
	if g.Branch != "" {
		branch = "refs/heads/" + g.Branch
	}
	return g.contact(ctx, url, "fetched", mirror, b, func(ctx context.Context, remote *git.Remote, access access) error {
		return remote.FetchContext(ctx, &git.FetchOptions{
			RefSpecs: []config.RefSpec{config.RefSpec("+" + branch + ":refs/heads/" + mirrorBranch)},
			Tags:     git.NoTags, Auth: access.auth, CABundle: access.certificates,
		})
	})
}

// checkMirror tells a fetch that failed over the mirror from one that failed over the source. It reads what a fetch reads:
// the newest commits, which it offers to the server, and the tree.
func checkMirror(mirror string) error {
	return parallel.Guard(func() error {
		tree, err := listed(Bounds{}.openRepository(mirror, mirrorBranch))
		if _, tooMany := errors.AsType[tooManyError](err); tooMany {
			return nil
		}
		if err != nil {
			return err
		}
		defer tree.Close()
		return tree.history.checkAncestors(100)
	})
}
