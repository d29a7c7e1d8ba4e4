package source

import (
	"bytes"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ProtonMail/go-crypto/openpgp"
	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/object"
	"golang.org/x/crypto/ssh"
)

// Keys are the public keys that a team signs its commits with.
type Keys struct {
	ssh []ssh.PublicKey
	pgp openpgp.EntityList
}

// Add adds the keys of a file: armoured OpenPGP keys, or SSH keys one a line.
func (k *Keys) Add(content []byte) error {
	const armour = "-----BEGIN PGP PUBLIC KEY BLOCK-----"
	text := strings.TrimPrefix(string(content), "\ufeff")
	if blocks := strings.Split(text, armour)[1:]; len(blocks) > 0 {
		for _, block := range blocks {
			keys, err := openpgp.ReadArmoredKeyRing(strings.NewReader(armour + block))
			if err != nil {
				return fmt.Errorf("its OpenPGP key cannot be read (%w); write it with gpg --export --armor", err)
			}
			k.pgp = append(k.pgp, keys...)
		}
		return nil
	}
	before := len(k.ssh)
	for i, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(line))
		if err != nil {
			return fmt.Errorf("line %d is not a public key; give lines such as that of id_ed25519.pub, or the output of gpg --export --armor", i+1)
		}
		k.ssh = append(k.ssh, key)
	}
	if len(k.ssh) == before {
		return errors.New("it has no key; add the team's public keys")
	}
	return nil
}

func (k Keys) signed(commit *object.Commit) bool {
	var payload plumbing.MemoryObject
	if commit.PGPSignature == "" || commit.EncodeWithoutSignature(&payload) != nil {
		return false
	}
	reader, _ := payload.Reader() // memory cannot fail to be read
	message, _ := io.ReadAll(reader)
	if block, _ := pem.Decode([]byte(commit.PGPSignature)); block != nil && block.Type == "SSH SIGNATURE" {
		return k.signedWithSSH(message, block.Bytes)
	}
	_, err := openpgp.CheckArmoredDetachedSignature(k.pgp, bytes.NewReader(message), strings.NewReader(commit.PGPSignature), nil)
	return err == nil
}

// signedWithSSH verifies OpenSSH's SSHSIG format, in the namespace that git signs in.
func (k Keys) signedWithSSH(message, blob []byte) bool {
	const magic = "SSHSIG"
	var envelope struct {
		Version                   uint32
		Key                       []byte
		Namespace, Reserved, Hash string
		Signature                 []byte
	}
	var signature ssh.Signature
	blob, marked := bytes.CutPrefix(blob, []byte(magic))
	if !marked || ssh.Unmarshal(blob, &envelope) != nil || ssh.Unmarshal(envelope.Signature, &signature) != nil ||
		envelope.Version != 1 || envelope.Namespace != "git" {
		return false
	}
	short, long := sha256.Sum256(message), sha512.Sum512(message)
	digest, known := map[string][]byte{"sha256": short[:], "sha512": long[:]}[envelope.Hash]
	signed := append([]byte(magic), ssh.Marshal(struct {
		Namespace, Reserved, Hash string
		Digest                    []byte
	}{envelope.Namespace, envelope.Reserved, envelope.Hash, digest})...)
	return known && slices.ContainsFunc(k.ssh, func(key ssh.PublicKey) bool { return key.Verify(signed, &signature) == nil })
}

// SignedBy returns the commit that vouches for what a commit did to a path, or "" if none does. That is the commit itself
// if one of the keys signed it. A merge that took the file unchanged from a branch passes the question on to the branch's
// commit that wrote the file, since whoever merges a pull request does not have the team's keys.
func (t *Tree) SignedBy(keys Keys, commit, path string) (string, error) {
	h := t.history
	h.mutex.Lock()
	defer h.mutex.Unlock()
	current, err := object.GetCommit(h.storage, plumbing.NewHash(commit))
	if err != nil {
		return "", h.damaged(err)
	}
	for {
		var same *object.Commit
		for _, hash := range current.ParentHashes {
			if parent, err := object.GetCommit(h.storage, hash); err == nil && same == nil && stampIn(parent, path) == stampIn(current, path) {
				same = parent
			}
		}
		// A first commit has deleted nothing.
		wrote := same == nil && (len(current.ParentHashes) > 0 || stampIn(current, path) != "")
		if (wrote || current.Hash.String() == commit) && keys.signed(current) {
			return current.Hash.String(), nil
		}
		if current = same; current == nil {
			return "", nil
		}
	}
}

func stampIn(commit *object.Commit, path string) string {
	if tree, err := commit.Tree(); err == nil {
		if entry, err := tree.FindEntry(path); err == nil {
			return stampOf(*entry)
		}
	}
	return ""
}
