package main

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
)

const germanStudy = "../../docs/german-study.yaml"

func TestGermanStudyAsAProtocol(t *testing.T) {
	t.Parallel()
	repository, _ := sharedtest.GermanHub(t)
	out := t.TempDir()
	succeed(t, "report", "--source", repository, germanStudy, "--out", out)
	overall, err := os.ReadFile(filepath.Join(out, "overall.csv"))
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]sharedtest.Row{}
	for _, row := range sharedtest.ParseRows(t, overall) {
		if row["scale"] == "natural" && row["analysis"] != "newest week" {
			got[row.Key("truth", "group", "model")] = row
		}
	}
	for _, want := range sharedtest.Rows(t, "germany/expected/scores-published.csv") {
		for _, column := range []string{"wis", "dispersion", "overprediction", "underprediction"} {
			key := want.Key("truth", "level", "model")
			if value := got[key].Number(column); want["reproducible"] == "yes" && !sharedtest.Close(value, want.Number(column), 1e-6) {
				t.Errorf("%s %s = %v, want %s", key, column, value, want[column])
			}
		}
	}
}

// BenchmarkGermanReport also checks that one core gives the bytes that all do.
func BenchmarkGermanReport(b *testing.B) {
	repository, _ := sharedtest.GermanHub(b)
	all, one := b.TempDir(), b.TempDir()
	for b.Loop() {
		b.ReportMetric(sharedtest.CPUSeconds(func() { succeed(b, "report", "--source", repository, germanStudy, "--out", all) }), "cpu-s")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	succeed(b, "report", "--source", repository, germanStudy, "--out", one)
	files, _ := filepath.Glob(filepath.Join(all, "*")) // the pattern is well formed
	for _, file := range files {
		first, _ := os.ReadFile(file)
		if second, err := os.ReadFile(filepath.Join(one, filepath.Base(file))); err != nil || !bytes.Equal(first, second) {
			b.Errorf("%s differs on one core", filepath.Base(file))
		}
	}
}
