package endtoend

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/atomicfile"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

// Real git and ssh-keygen make these commits.
func TestAFolderWithKeysAcceptsOnlySignedCommits(t *testing.T) {
	w := newQuickWorld(t)
	keys := t.TempDir()
	run := func(program string, args ...string) string {
		t.Helper()
		if _, err := exec.LookPath(program); err != nil {
			sharedtest.Missing(t, program)
		}
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir = w.source
		command.Env = append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull, "SSH_AUTH_SOCK=", "GIT_COMMITTER_DATE="+w.now.Format(time.RFC3339))
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", args, output)
		}
		return strings.TrimSpace(string(output))
	}
	git := func(args ...string) string {
		t.Helper()
		return run("git", append([]string{"-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "gpg.format=ssh"}, args...)...)
	}
	commit := func(signer, path, content string) {
		t.Helper()
		if path = filepath.Join(w.source, path); content == "" {
			w.must(os.Remove(path))
		} else {
			w.must(atomicfile.Write(path, []byte(content)))
		}
		git("add", "-A")
		git("commit", "-m", "Change", map[bool]string{true: "--no-gpg-sign", false: "-S" + filepath.Join(keys, signer)}[signer == ""])
	}
	counts := func(median int) {
		t.Helper()
		w.cycle()
		w.expect("/?model=team-a", fmt.Sprintf("About %d cases", median))
	}
	for _, name := range []string{"team", "stranger"} {
		run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", filepath.Join(keys, name))
	}
	w.operator.TeamKeys = map[string][]string{"team-a": {filepath.Join(keys, "team.pub")}}
	w.restart()
	file, metadata := pathOf("team-a"), "data-processed/team-a/metadata-team-a.txt"

	commit("team", metadata, "team_name: The rightful team\n")
	commit("team", file, nowcastAround(100))
	first := git("rev-parse", "HEAD")
	commit("", pathOf("team-b"), nowcastAround(104))
	commit("", file, nowcastAround(201))
	commit("stranger", file, nowcastAround(202))
	commit("", metadata, "team_name: Somebody else\n")
	counts(100)
	w.expect("/submissions", "2 files counted", "is not signed with a key of team-a")
	w.expect("/models/team-a", "The rightful team", "!Somebody else", "metadata-team-a.txt is not signed")

	commit("", file, "")
	commit("", metadata, "")
	counts(100)
	w.expect("/models/team-a", "The rightful team")

	git("checkout", "-b", "request")
	commit("team", file, nowcastAround(110))
	commit("", "README.md", "A later commit of the same pull request.")
	git("checkout", "main")
	git("merge", "--no-ff", "--no-gpg-sign", "request")
	counts(110)

	// A merge that brings the first version back, whose commit is signed.
	git("checkout", first, "--", file)
	git("reset", "--hard", git("commit-tree", "-m", "Merge", "-p", "HEAD", "-p", first, git("write-tree")))
	counts(110)

	commit("", file, nowcastAround(120))
	counts(110)
	git("commit", "--amend", "--no-edit", "-S"+filepath.Join(keys, "team"))
	counts(120)

	commit("team", file, "")
	w.cycle()
	w.expect("/submissions", "1 file counted")
}
