//go:build unix

package endtoend

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub"
)

func TestWhatRootRestoresBelongsToTheFoldersOwner(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can give files away")
	}
	const service = 61234
	w := newQuickWorld(t)
	w.submitThree()
	w.cycle()
	file, state := w.backup(), t.TempDir()
	w.must(os.Chown(state, service, service))
	for _, replace := range []bool{false, true} {
		_, err := hub.Restore(t.Context(), file, state, replace)
		w.must(err)
	}
	files := 0
	w.must(filepath.Walk(state, func(path string, info fs.FileInfo, err error) error {
		w.must(err)
		if strings.HasPrefix(info.Name(), "replaced-") {
			return fs.SkipDir // the hub never opens it
		}
		if owner, _ := info.Sys().(*syscall.Stat_t); owner.Uid != service || owner.Gid != service {
			t.Errorf("%s belongs to %d:%d", path, owner.Uid, owner.Gid)
		}
		files++
		return nil
	}))
	if files < 20 {
		t.Errorf("only %d files were restored", files)
	}
}
