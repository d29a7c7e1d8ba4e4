package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

type cleanedUp struct{ *testing.M }

func (m cleanedUp) Run() int {
	defer sharedtest.CleanUp()
	return m.M.Run()
}

func TestMain(m *testing.M) { testscript.Main(cleanedUp{m}, map[string]func(){"nowcasthub": main}) }

// TestScripts runs the command lines in testdata. Each starts in a copy of testdata/hub, with no git on the PATH.
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir: "testdata", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", filepath.SplitList(env.Getenv("PATH"))[0])
			return os.CopyFS(env.WorkDir+"/hub", os.DirFS("testdata/hub"))
		},
	})
}

// invoke runs a command in this process.
func invoke(t testing.TB, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	var out, notes strings.Builder
	status = execute(t.Context(), args, &out, &notes)
	return out.String(), notes.String(), status
}

// succeed returns the standard output of a command that must not fail.
func succeed(t testing.TB, args ...string) []byte {
	t.Helper()
	stdout, stderr, status := invoke(t, args...)
	if status != 0 {
		t.Fatalf("%v: exit status %d\n%s%s", args, status, stdout, stderr)
	}
	return []byte(stdout)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, dir, file string, content []byte) {
	t.Helper()
	path := filepath.Join(dir, file)
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, content, 0o644))
}

func TestExitStatus(t *testing.T) {
	t.Parallel()
	const hub = "testdata/hub"
	for want, commands := range [][][]string{
		0: {{"--help"}, {"score", "--help"}, {"validate", "--source", hub}},
		1: {
			{"score", "--source", "nowhere"}, {"validate", "--source", hub, "nothing.csv"}, {"run", "--config", "nothing.yaml"},
			{"ensemble", "--source", hub, "--date", "2020-01-01", "--method", "mean"},
		},
		2: {
			{"dance"}, {"score"}, {"init"}, {"score", "--source", hub, "--bogus"}, {"score", "--source", hub, "--truth", "soon"},
			{"nowcast", "--model", "frozen", "--date", "2022-01-05"}, {"nowcast", "--source", hub, "--model", "oracle", "--date", "2022-01-05"},
			{"nowcast", "--source", hub, "--model", "frozen", "--date", "2022-01-04", "--to", "2022-01-05"}, {"serve", "--addr", "8080"},
		},
	} {
		for _, args := range commands {
			if stdout, stderr, got := invoke(t, args...); got != want || stdout+stderr == "" {
				t.Errorf("%v: exit status %d, want %d\n%s", args, got, want, stderr)
			}
		}
	}
}
