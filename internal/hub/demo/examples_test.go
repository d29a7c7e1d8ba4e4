package demo

import (
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

// runExample runs the job that an example's settings ask for.
func runExample(t testing.TB, e example) []analysis.File {
	t.Helper()
	var settings analysis.Settings
	node, err := yamlfile.Parse("example", []byte(e.settings))
	if err == nil {
		err = yamlfile.Decode(node, &settings)
	}
	if err != nil {
		t.Fatal(err)
	}
	inputs := analysis.Inputs{Content: map[yamlfile.Path][]byte{}, Seed: 1}
	for _, f := range e.files {
		inputs.Content[yamlfile.Path{Name: f.path}] = f.content
	}
	for _, job := range settings.Jobs() {
		if _, applies := job.Needs(nil); applies {
			files, err := job.Run(t.Context(), inputs)
			if err != nil {
				t.Fatal(err)
			}
			return files
		}
	}
	t.Fatal("the settings ask for no job")
	return nil
}

func TestTemperatureExplainsAPartOfTheSimulatedSeason(t *testing.T) {
	files := runExample(t, seasonalityExample())
	r, _, err := analysis.ReadSeasonality(files[0].Content, files[2].Content)
	if err != nil {
		t.Fatal(err)
	}
	if r.Change.PTRCI[1] >= 1 || r.Adjusted.PTRCI[0] <= 1 || len(r.Warnings) > 0 {
		t.Errorf("change %+v, adjusted %+v, warnings %v", r.Change, r.Adjusted.Summary, r.Warnings)
	}
}

func benchmarkExample(b *testing.B, e example) {
	b.Helper()
	seconds := sharedtest.CPUSeconds(func() {
		for b.Loop() {
			runExample(b, e)
		}
	})
	b.ReportMetric(seconds/float64(b.N), "cpu-s/op")
}

func BenchmarkSeasonalityJob(b *testing.B) { benchmarkExample(b, seasonalityExample()) }
func BenchmarkMortalityJob(b *testing.B)   { benchmarkExample(b, mortalityExample()) }
func BenchmarkPandemicJob(b *testing.B)    { benchmarkExample(b, pandemicExample()) }
