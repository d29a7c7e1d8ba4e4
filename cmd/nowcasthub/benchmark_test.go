//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/nowcasthub/nowcasthub/internal/gitwrite"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

type cost struct{ seconds, cpuSeconds, megabytes float64 }

// measure runs the command as a process of its own, so that start-up and peak memory count.
func measure(b *testing.B, args ...string) cost {
	b.Helper()
	command := exec.CommandContext(b.Context(), "nowcasthub", args...)
	started := time.Now()
	if output, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%v: %v\n%s", args, err, output)
	}
	state, perMegabyte := command.ProcessState, 1024.0
	if runtime.GOOS == "darwin" {
		perMegabyte *= 1024
	}
	usage, _ := state.SysUsage().(*syscall.Rusage)
	return cost{time.Since(started).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), float64(usage.Maxrss) / perMegabyte}
}

func BenchmarkScoreGermanHub(b *testing.B) {
	_, folder := sharedtest.GermanHub(b)
	var ours, yardstick, megabytes float64
	for b.Loop() {
		c := measure(b, "score", "--source", folder, "--truth", "maturity:40", "--baseline", "frozen")
		ours, yardstick, megabytes = ours+c.cpuSeconds, yardstick+sharedtest.Yardstick(b), max(megabytes, c.megabytes)
	}
	b.ReportMetric(ours/float64(b.N), "cpu-s")
	b.ReportMetric(ours/yardstick, "x-encoding/csv")
	b.ReportMetric(megabytes, "peak-MB")
}

func BenchmarkCyclesOnGermanHub(b *testing.B) {
	original, _ := sharedtest.GermanHub(b)
	model, err := os.ReadFile(filepath.Join(original, "data-processed/RIVM-KEW/2022-04-29-RIVM-KEW.csv"))
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		source := b.TempDir()
		if err := os.CopyFS(filepath.Join(source, ".git"), os.DirFS(filepath.Join(original, ".git"))); err != nil {
			b.Fatal(err)
		}
		args := []string{"run", "--source", source, "--state", b.TempDir()}
		first, idle := measure(b, args...), measure(b, args...)
		repository, err := gitwrite.Open(source)
		if err == nil {
			err = repository.Write("data-processed/new-team/2022-04-29-new-team.csv", bytes.ReplaceAll(model, []byte("\n"), []byte("\r\n")))
		}
		if err != nil || repository.Commit("Add a file", time.Now()) != nil {
			b.Fatal(err)
		}
		b.ReportMetric(measure(b, args...).seconds, "one-file-s")
		b.ReportMetric(first.seconds, "first-s")
		b.ReportMetric(first.megabytes, "first-MB")
		b.ReportMetric(idle.seconds, "idle-s")
	}
}

func BenchmarkPooledBacktestOnGermanHub(b *testing.B) {
	_, folder := sharedtest.GermanHub(b)
	for b.Loop() {
		c := measure(b, "nowcast", "--source", folder, "--model", "pooled", "--date", "2021-11-22", "--to", "2022-04-29", "--out", b.TempDir())
		b.ReportMetric(c.cpuSeconds, "cpu-s")
	}
}
