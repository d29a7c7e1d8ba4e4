package source

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

func TestAFetchWithAHugeObjectIsRefusedAndLeavesTheMirrorSound(t *testing.T) {
	w, mirror := newWorkTree(t), filepath.Join(t.TempDir(), "mirror")
	w.commit(1, "x", "one")
	url := hubtest.Serve(t, filepath.Join(w.dir, ".git")).URL
	fetch := func(b Bounds) error {
		tree, err := listed(b.Fetch(t.Context(), url, Git{}, mirror))
		if err != nil {
			return err
		}
		return tree.Close()
	}
	must(t, fetch(Bounds{GitObjectMiB: 1}))
	w.commit(2, "x", strings.Repeat("0", 1<<20+1))
	if err := fetch(Bounds{GitObjectMiB: 1}); !strings.Contains(fmt.Sprint(err), "more than 1 MiB; remove it from the history, or raise limits.git_object_mib") {
		t.Errorf("got %v", err)
	}
	if files, _ := filepath.Glob(filepath.Join(mirror, "objects", "pack", "*")); len(files) != 2 || checkMirror(mirror) != nil {
		t.Errorf("the mirror should have its first pack and index alone: %v", files)
	}
	must(t, fetch(Bounds{GitObjectMiB: 2}))
}

func TestSizesThatAPackOnlyClaimsOrHidesAreRefusedCheaply(t *testing.T) {
	packOf := func(header, content []byte) func() error {
		pack := bytes.NewBuffer(append([]byte("PACK\x00\x00\x00\x02\x00\x00\x00\x01"), header...))
		deflater := zlib.NewWriter(pack)
		_, _ = deflater.Write(content)
		must(t, deflater.Close())
		return func() error { return Bounds{}.screen(bytes.NewReader(pack.Bytes())) }
	}
	// The first byte has the type and the size's low four bits.
	const blob, deltaOnHash, more = 3 << 4, 7 << 4, 1 << 7
	sharedtest.RefusedCheaply(t, "limits.git_object_mib", packOf(binary.AppendUvarint([]byte{more | blob}, 100<<30>>4), nil))
	delta := binary.AppendUvarint([]byte{1}, 100<<30)
	sharedtest.RefusedCheaply(t, "limits.git_object_mib", packOf(append([]byte{deltaOnHash | byte(len(delta))}, make([]byte, 20)...), delta))
	sharedtest.RefusedCheaply(t, "size", packOf([]byte{blob | 1}, make([]byte, 1<<20)))
	must(t, packOf([]byte{blob | 1}, []byte("x"))())
}
