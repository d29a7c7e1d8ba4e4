//go:build linux && !race

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/tabletest"
)

// capped runs the program with so many MiB of data and 30 CPU seconds, past which the kernel ends it.
func capped(t *testing.T, mebibytes int, args ...string) (output string, status int) {
	t.Helper()
	script := fmt.Sprintf(`ulimit -d %d && ulimit -t 30 && exec nowcasthub "$@"`, mebibytes<<10)
	command := exec.CommandContext(t.Context(), "sh", append([]string{"-c", script, "sh"}, args...)...)
	command.Env = append(os.Environ(), "GOMAXPROCS=2") // each thread's stack counts as data
	printed, err := command.CombinedOutput()
	if command.ProcessState == nil {
		t.Fatal(err)
	}
	return string(printed), command.ProcessState.ExitCode()
}

func TestFilesPastALimitAreRefusedUnderACap(t *testing.T) {
	t.Parallel()
	const truth, submission, settings = "data-truth/cases.csv", "data-processed/team-a/2022-01-15-team-a.csv", "nowcasthub.yaml"
	const truthHeader = "date,location,value_0d\n"
	hubWith := func(file string, content []byte) string {
		dir := t.TempDir()
		check(t, os.CopyFS(dir, os.DirFS("testdata/hub")))
		writeFile(t, dir, file, content)
		return dir
	}
	strata, laughs := []byte(truthHeader), []byte("a0: &a0 [x]\n")
	for i := range 100_000 {
		strata = fmt.Appendf(strata, "2022-01-15,place-%d,1\n", i)
	}
	for i := range 30 {
		laughs = fmt.Appendf(laughs, "a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 9))
	}
	tooLong := append([]byte("location,value\n"), bytes.Repeat([]byte("a,1\n"), 20_000_001)...)
	for _, c := range []struct {
		limit, file string
		content     []byte
	}{
		{"unpacked_mib", submission, bytes.Repeat(tabletest.Gzip(make([]byte, 1<<20)), 4000)},
		{"rows", submission, tooLong},
		{"columns", submission, bytes.Repeat([]byte("a,"), 1_000_000)},
		{"strata", truth, strata},
		{"span_years", truth, []byte(truthHeader + "1922-01-15,north,1\n2022-01-15,north,1\n")},
		{"yaml_depth", settings, []byte(strings.Repeat("[", 5000) + strings.Repeat("]", 5000))},
		{"yaml_aliases", settings, laughs},
	} {
		if output, status := capped(t, 512, "validate", "--source", hubWith(c.file, c.content)); status != 1 || !strings.Contains(output, "limits."+c.limit) {
			t.Errorf("%s: exit status %d\n%.1000s", c.limit, status, output)
		}
	}
	huge := hubWith(submission, nil)
	check(t, os.Truncate(huge+"/"+submission, 8<<30))
	if output, status := capped(t, 512, "validate", "--source", huge); status != 1 || !strings.Contains(output, "limits.file_mib") {
		t.Errorf("file_mib: exit status %d\n%.1000s", status, output)
	}
	if output, _ := capped(t, 64, "validate", "--source", hubWith(submission, tooLong)); strings.Contains(output, "limits.rows") {
		t.Skip("this kernel does not enforce the cap: a file of 80 MB was read in 64 MiB")
	}
}
