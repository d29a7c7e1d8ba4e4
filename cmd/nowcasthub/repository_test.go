package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ProtonMail/go-crypto/openpgp"
	"github.com/ProtonMail/go-crypto/openpgp/armor"
	"github.com/ProtonMail/go-crypto/openpgp/packet"
	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/plumbing/object"
)

// A repository is a copy of testdata/hub, whose commits are all in time for its round.
type repository struct {
	t    *testing.T
	dir  string
	tree *git.Worktree
}

func newRepository(t *testing.T) repository {
	t.Helper()
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata/hub")))
	made, err := git.PlainInit(dir, false)
	check(t, err)
	tree, err := made.Worktree()
	check(t, err)
	return repository{t, dir, tree}
}

// commit commits all files, with a signature unless the key is nil.
func (r repository) commit(key *openpgp.Entity) string {
	r.t.Helper()
	check(r.t, r.tree.AddWithOptions(&git.AddOptions{All: true}))
	author := &object.Signature{Name: "test", When: time.Date(2022, time.January, 15, 12, 0, 0, 0, time.UTC)}
	hash, err := r.tree.Commit("Change", &git.CommitOptions{Author: author, SignKey: key})
	check(r.t, err)
	return hash.String()
}

func (r repository) replace(file, old, with string) {
	r.t.Helper()
	content, err := os.ReadFile(filepath.Join(r.dir, file))
	check(r.t, err)
	writeFile(r.t, r.dir, file, bytes.ReplaceAll(content, []byte(old), []byte(with)))
}

func newKey(t *testing.T) (key *openpgp.Entity, public []byte) {
	t.Helper()
	key, err := openpgp.NewEntity("test", "", "", &packet.Config{Algorithm: packet.PubKeyAlgoEdDSA})
	check(t, err)
	var file bytes.Buffer
	w, err := armor.Encode(&file, openpgp.PublicKeyType, nil)
	check(t, err)
	check(t, key.Serialize(w))
	check(t, w.Close())
	return key, file.Bytes()
}

const oneRoundProtocol = "period: {from: 2022-01-15, to: 2022-01-15}\nprimary: {truth: maturity:2}\n"

func TestCommandsRefuseTheUnsignedFilesThatTheHubRefuses(t *testing.T) {
	t.Parallel()
	r, operator := newRepository(t), t.TempDir()
	key, public := newKey(t)
	writeFile(t, operator, "team.asc", public)
	writeFile(t, operator, "config.yaml", []byte("team_keys: {team-a: [team.asc], team-b: [team.asc]}\nhub: {models: [{model: frozen}]}\n"))
	writeFile(t, r.dir, "protocols/study.yaml", []byte(oneRoundProtocol+"models: [team-a, team-b, team-c]\n"))
	r.commit(key)
	withKeys := []string{"--source", r.dir, "--config", filepath.Join(operator, "config.yaml")}
	commands, signed := [][]string{{"ensemble", "--date", "2022-01-15", "--method", "mean"}, {"score"}, {"report", "study"}}, map[string]string{}
	for _, command := range commands {
		signed[command[0]] = string(succeed(t, append(command, "--source", r.dir)...))
	}

	r.replace("data-processed/team-a/2022-01-15-team-a.csv", "0.75,1", "0.75,9")
	check(t, os.RemoveAll(filepath.Join(r.dir, "data-processed", "team-b")))
	r.commit(nil)
	for _, command := range commands {
		got, notes, status := invoke(t, append(command, withKeys...)...)
		if status != 0 || got != signed[command[0]] {
			t.Errorf("%s gives\n%s%s\nbut from the signed files\n%s", command[0], got, notes, signed[command[0]])
		}
		refused := "is not signed with a key of team-a"
		if command[0] == "report" {
			refused = "invalid versions of data-processed/team-a/2022"
		}
		for _, note := range []string{refused, "deletion of data-processed/team-b/2022", "metadata-team-b.txt is not signed"} {
			if !strings.Contains(notes, note) {
				t.Errorf("%s does not say %q:\n%s", command[0], note, notes)
			}
		}
		if without, _, _ := invoke(t, append(command, "--source", r.dir)...); without == got {
			t.Errorf("%s gives the same without the keys", command[0])
		}
	}

	state := t.TempDir()
	succeed(t, append([]string{"run", "--state", state}, withKeys...)...)
	recorded, err := os.ReadFile(filepath.Join(state, "record/data-processed/ensemble-mean/2022-01-15-ensemble-mean.csv"))
	if err != nil || string(recorded) != signed["ensemble"] {
		t.Errorf("the hub's own ensemble is\n%s%v", recorded, err)
	}
	succeed(t, append([]string{"report", "--verify", filepath.Join(state, "record/reports/study")}, withKeys...)...)

	if _, notes, status := invoke(t, append([]string{"score"}, append(withKeys, "--source", "testdata/hub")...)...); status != 0 || !strings.Contains(notes, "not checked") {
		t.Errorf("a plain folder gives the status %d, and the notes\n%s", status, notes)
	}
}

func TestOnlyFilesThatAreNotCommittedAreCalledSo(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	writeFile(t, r.dir, "protocols/study.yaml", []byte(oneRoundProtocol))
	first := r.commit(nil)
	writeFile(t, r.dir, "data-processed/team-a/2022-01-16-team-a.csv", nil)
	if _, notes, _ := invoke(t, "report", "--source", r.dir, "study"); !strings.Contains(notes, "not committed") {
		t.Errorf("before the commit, the notes are %q", notes)
	}
	r.commit(nil)
	if _, notes, status := invoke(t, "report", "--source", r.dir, "study", "--commit", first); status != 0 || notes != "" {
		t.Errorf("at the commit before, the status is %d and the notes are %q", status, notes)
	}
	if _, notes, status := invoke(t, "report", "--source", "testdata/hub", filepath.Join(r.dir, "protocols/study.yaml"), "--commit", first); status != 1 {
		t.Errorf("for a commit of a plain folder, the status is %d and the notes are %q", status, notes)
	}
}
