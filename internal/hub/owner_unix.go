//go:build unix

package hub

import (
	"cmp"
	"io/fs"
	"os"
	"slices"
	"syscall"
)

// giveToOwner gives what root has made in a state folder to the folder's owner, as whom the hub runs.
func giveToOwner(state string, names ...string) error {
	info, err := os.Stat(state)
	if err != nil || os.Geteuid() != 0 {
		return err
	}
	owner, known := info.Sys().(*syscall.Stat_t)
	if !known || owner.Uid == 0 {
		return nil
	}
	root, err := os.OpenRoot(state) // so that no link of the owner's leads outside
	if err != nil {
		return err
	}
	defer root.Close()
	var paths []string
	for _, name := range names {
		err = cmp.Or(err, fs.WalkDir(root.FS(), name, func(path string, _ fs.DirEntry, err error) error {
			paths = append(paths, path)
			return err
		}))
	}
	for _, path := range slices.Backward(paths) { // a folder after its files, which its new owner could swap
		err = cmp.Or(err, root.Lchown(path, int(owner.Uid), int(owner.Gid)))
	}
	return err
}
