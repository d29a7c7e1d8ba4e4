package main

import (
	"bytes"
	"os"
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
			env.Setenv("PATH", string(bytes.Split([]byte(env.Getenv("PATH")), []byte{os.PathListSeparator})[0]))
			return os.CopyFS(env.WorkDir+"/hub", os.DirFS("testdata/hub"))
		},
	})
}

// succeed runs a command in this process, and returns its standard output.
func succeed(t testing.TB, args ...string) []byte {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if status := execute(t.Context(), args, &stdout, &stderr); status != 0 {
		t.Fatalf("%v: exit status %d\n%s", args, status, &stderr)
	}
	return stdout.Bytes()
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
			var stdout, stderr bytes.Buffer
			if got := execute(t.Context(), args, &stdout, &stderr); got != want || stdout.Len()+stderr.Len() == 0 {
				t.Errorf("%v: exit status %d, want %d\n%s", args, got, want, &stderr)
			}
		}
	}
}
