package source

import (
	"bytes"
	"errors"
	"testing"

	"github.com/ProtonMail/go-crypto/openpgp"
	"github.com/ProtonMail/go-crypto/openpgp/armor"
	"github.com/ProtonMail/go-crypto/openpgp/packet"
	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing/object"
)

func TestOpenPGPSignatures(t *testing.T) {
	var file bytes.Buffer
	newKey := func(listed bool) *openpgp.Entity {
		key, err := openpgp.NewEntity("test", "", "", &packet.Config{Algorithm: packet.PubKeyAlgoEdDSA})
		must(t, err)
		if listed {
			armoured, err := armor.Encode(&file, openpgp.PublicKeyType, nil)
			must(t, errors.Join(err, key.Serialize(armoured), armoured.Close(), file.WriteByte('\n')))
		}
		return key
	}
	signers := map[*openpgp.Entity]bool{newKey(true): true, newKey(true): true, newKey(false): false, nil: false}
	var keys Keys
	must(t, keys.Add(file.Bytes()))
	w := newWorkTree(t)
	repository, err := git.PlainOpen(w.dir)
	must(t, err)
	for key, want := range signers {
		hash, err := w.Commit("test", &git.CommitOptions{Author: &object.Signature{Name: "test"}, SignKey: key, AllowEmptyCommits: true})
		must(t, err)
		commit, err := repository.CommitObject(hash)
		must(t, err)
		if keys.signed(commit) != want {
			t.Errorf("signed should be %v", want)
		}
		if commit.Message = "changed"; keys.signed(commit) {
			t.Error("a signature holds for another commit")
		}
	}
	for _, bad := range []string{"", "# none\n", "-----BEGIN OPENSSH PRIVATE KEY-----\nb3BlbnNzaA==\n", file.String()[:80]} {
		if new(Keys).Add([]byte(bad)) == nil {
			t.Errorf("%q was taken for keys", bad)
		}
	}
}
