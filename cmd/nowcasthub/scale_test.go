//go:build unix

package main

import (
	"bufio"
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/calendar"
	"github.com/nowcasthub/nowcasthub/internal/hub/hubtest"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

var germanFolder = flag.String("german-folder", "", "the German hub for BenchmarkTenGermanHubs, if it is unpacked already")

// BenchmarkTenGermanHubs holds a simulated hub, in which each German model has nine siblings, against the German hub itself.
// It needs 3 GB of disk.
func BenchmarkTenGermanHubs(b *testing.B) {
	folder := *germanFolder
	if folder == "" {
		_, folder = sharedtest.GermanHub(b)
	}
	for b.Loop() {
		one, _, _ := cyclesOfCopies(b, folder, 1)
		ten, oneFile, rows := cyclesOfCopies(b, folder, 10)
		b.Logf("first cycle of one hub %+v, of ten %+v; after one new file %+v", one, ten, oneFile)
		b.ReportMetric(float64(rows)/1e6, "million-rows")
		b.ReportMetric(ten.cpuSeconds, "first-cpu-s")
		b.ReportMetric(ten.cpuSeconds/one.cpuSeconds, "x-german")
		b.ReportMetric(ten.megabytes, "first-MB")
		b.ReportMetric(oneFile.cpuSeconds, "one-file-cpu-s")
		b.ReportMetric(oneFile.seconds, "one-file-s")
	}
}

func cyclesOfCopies(b *testing.B, folder string, copies int) (first, oneFile cost, rows int) {
	b.Helper()
	source, state := b.TempDir(), b.TempDir()
	if output, err := exec.CommandContext(b.Context(), "git", "init", "--bare", "--initial-branch=main", source).CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "[do]*", "*", "*"))
	others, _ := filepath.Glob(filepath.Join(folder, "other_data", "*"))
	paths = append(paths, others...)
	slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(filepath.Base(a), filepath.Base(b)) })
	importSiblings(b, source, folder, paths, 0, copies)
	args := []string{"run", "--source", source, "--state", state}
	first = measure(b, args...)
	importSiblings(b, source, folder, []string{filepath.Join(folder, "data-processed/RIVM-KEW/2022-04-29-RIVM-KEW.csv")}, copies, copies+1)
	oneFile = measure(b, args...)
	counted := hubtest.Query(b, state, "SELECT sum(value ->> 'rows') FROM rounds, json_each(verdicts) WHERE value ->> 'status' = 'counted'")
	if _, err := fmt.Sscan(counted[0], &rows); err != nil {
		b.Fatal(err)
	}
	return first, oneFile, rows
}

// importSiblings commits each file on its own, on the morning of its round. Sibling 0 is the file itself; the others have
// other values, so that the hub cannot take them for the same file.
func importSiblings(b *testing.B, repository, folder string, paths []string, from, to int) {
	b.Helper()
	git := exec.CommandContext(b.Context(), "git", "-C", repository, "-c", "pack.compression=1", "fast-import", "--quiet", "--big-file-threshold=1")
	git.Stderr = os.Stderr
	pipe, err := git.StdinPipe()
	if err = cmp.Or(err, git.Start()); err != nil {
		b.Fatal(err)
	}
	stream := bufio.NewWriterSize(pipe, 1<<20)
	if from > 0 {
		fmt.Fprintf(stream, "reset refs/heads/main\nfrom refs/heads/main^0\n")
	}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		name, model := filepath.ToSlash(path[len(folder)+1:]), filepath.Base(filepath.Dir(path))
		date, undated := calendar.Parse(filepath.Base(path)[:10])
		for sibling := from; sibling < to && (sibling == 0 || strings.HasPrefix(name, "data-processed")); sibling++ {
			name, content := name, content
			if sibling > 0 {
				if name = strings.ReplaceAll(name, model, fmt.Sprint(model, sibling)); undated == nil {
					content = withDigit(content, '0'+byte(sibling%10))
				}
			}
			fmt.Fprintf(stream, "commit refs/heads/main\ncommitter test <test@localhost> %d +0000\ndata 0\nM 644 inline %s\ndata %d\n%s\n",
				date.Start(time.UTC).Add(9*time.Hour).Unix(), name, len(content), content)
		}
	}
	if err := cmp.Or(stream.Flush(), pipe.Close(), git.Wait()); err != nil {
		b.Fatal(err)
	}
}

// withDigit adds a last decimal to every value.
func withDigit(file []byte, digit byte) []byte {
	header, body, _ := bytes.Cut(file, []byte("\n"))
	column := slices.Index(strings.Split(strings.NewReplacer(`"`, "", "\r", "").Replace(string(header)), ","), "value")
	changed := append(append(make([]byte, 0, len(file)*11/10), header...), '\n')
	for line := range bytes.Lines(body) {
		start := 0
		for range column {
			start += bytes.IndexByte(line[start:], ',') + 1
		}
		value := bytes.TrimLeft(line[start:], `"`)
		rest := bytes.TrimLeft(value, "0123456789.")
		number := value[:len(value)-len(rest)]
		if changed = append(changed, line[:len(line)-len(rest)]...); len(number) > 0 {
			if !bytes.Contains(number, []byte(".")) {
				changed = append(changed, '.', '0')
			}
			changed = append(changed, digit)
		}
		changed = append(changed, rest...)
	}
	return changed
}
