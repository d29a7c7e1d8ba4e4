package demo

import (
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

func runSeasonalityExample(t testing.TB) []analysis.File {
	t.Helper()
	example := seasonalityExample()
	var settings analysis.Settings
	node, err := yamlfile.Parse("example", []byte(example.settings))
	if err == nil {
		err = yamlfile.Decode(node, &settings)
	}
	if err != nil {
		t.Fatal(err)
	}
	job := settings.Seasonality
	files, err := job.Run(t.Context(), analysis.Inputs{Content: map[yamlfile.Path][]byte{job.File: example.files[0].content}})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestTemperatureExplainsAPartOfTheSimulatedSeason(t *testing.T) {
	files := runSeasonalityExample(t)
	r, _, err := analysis.ReadSeasonality(files[0].Content, files[2].Content)
	if err != nil {
		t.Fatal(err)
	}
	if r.Change.PTRCI[1] >= 1 || r.Adjusted.PTRCI[0] <= 1 || len(r.Warnings) > 0 {
		t.Errorf("change %+v, adjusted %+v, warnings %v", r.Change, r.Adjusted.Summary, r.Warnings)
	}
}

func BenchmarkSeasonalityExample(b *testing.B) {
	seconds := sharedtest.CPUSeconds(func() {
		for b.Loop() {
			runSeasonalityExample(b)
		}
	})
	b.ReportMetric(seconds/float64(b.N), "cpu-s/op")
}
