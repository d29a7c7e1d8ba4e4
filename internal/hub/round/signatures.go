package round

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/hub/definition"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubverse"
	"github.com/nowcasthub/nowcasthub/internal/hub/source"
)

// unsignedStamp sets a refused version apart from the same content in a signed commit, which may follow it.
const unsignedStamp = "unsigned:"

// TeamKeys are the keys of the models whose folders accept only signed commits. Its methods need a repository's tree.
type TeamKeys map[string]source.Keys

// owner returns the model of a path such as data-processed/MODEL/FILE or model-metadata/MODEL.yml, if it has keys.
func (t TeamKeys) owner(file string) (model string, found bool) {
	parts := strings.Split(file, "/")
	if n := len(parts); n > 1 {
		if model = parts[n-2]; model == hubverse.MetadataFolder {
			model = strings.TrimSuffix(parts[n-1], path.Ext(file))
		}
	}
	_, found = t[model]
	return model, found
}

// RefuseUnsigned makes each unsigned arrival unreadable, and sets unsigned deletions aside as ignored. The known versions stand.
func (t TeamKeys) RefuseUnsigned(tree *source.Tree, known, arrivals []Version) (accepted, ignored []Version, err error) {
	for _, version := range arrivals {
		if model, guarded := t.owner(version.Path); guarded {
			signed, err := isSigned(tree, t[model], version, slices.Concat(known, accepted))
			if err != nil {
				return nil, nil, err
			}
			if !signed && version.Deleted() {
				ignored = append(ignored, version)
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
	return accepted, ignored, nil
}

// isSigned lets a signature serve once. Anyone could bring an old signed version back, with a merge or a force push.
func isSigned(tree *source.Tree, keys source.Keys, version Version, before []Version) (bool, error) {
	signer, err := tree.SignedBy(keys, version.Commit, version.Path)
	replayed := slices.ContainsFunc(before, func(v Version) bool {
		return v.File == version.File && (signer != version.Commit || v.Commit == version.Commit)
	})
	return signer != "" && !replayed, err
}

func (t TeamKeys) guardsMetadata(file string) bool {
	_, guarded := t.owner(file)
	return guarded && !definition.IsSubmission(file) && strings.Contains(strings.ToLower(file), "metadata")
}

// RevertUnsignedMetadata puts, among the tree's files, the newest signed or accepted version in the place of each file that
// describes a model with keys. A running hub gives the paths that it has read before, and tells the contents that it accepted.
// Without any such path, all of history is searched for files that were deleted.
func (t TeamKeys) RevertUnsignedMetadata(tree *source.Tree, readBefore []string, isAccepted func(source.File) bool) (problems []string, err error) {
	if len(t) == 0 {
		return nil, nil
	}
	if len(readBefore) == 0 {
		changes, _, err := tree.Changes("", t.guardsMetadata)
		if err != nil {
			return nil, err
		}
		for _, change := range changes {
			readBefore = append(readBefore, change.Path)
		}
	}
	files := slices.Clone(tree.Files)
	for _, path := range slices.Compact(slices.Sorted(slices.Values(readBefore))) {
		if _, stands := tree.Find(path); !stands {
			files = append(files, source.File{Path: path})
		}
	}
	slices.SortFunc(files, func(a, b source.File) int { return cmp.Compare(a.Path, b.Path) })
	for i, file := range files {
		if !t.guardsMetadata(file.Path) || isAccepted(file) {
			continue
		}
		model, _ := t.owner(file.Path)
		if files[i].Stamp, err = lastTrusted(tree, t[model], file.Path, isAccepted); err != nil {
			return nil, err
		}
		if files[i] != file {
			problems = append(problems, fmt.Sprintf("The last change to %s is not signed with a key of %s, and is ignored.", file.Path, model))
		}
	}
	tree.Files = slices.DeleteFunc(files, func(f source.File) bool { return f.Stamp == "" })
	return problems, nil
}

// lastTrusted returns the stamp of a path's newest version that is signed or accepted. It is empty if that is a deletion.
func lastTrusted(tree *source.Tree, keys source.Keys, path string, isAccepted func(source.File) bool) (string, error) {
	changes, _, err := tree.Changes("", func(other string) bool { return other == path })
	for _, change := range slices.Backward(changes) {
		if signer, err := tree.SignedBy(keys, change.Commit, path); err != nil || signer != "" || isAccepted(change.File) {
			return change.Stamp, err
		}
	}
	return "", err
}
