package demo

import (
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

func BenchmarkPandemicJob(b *testing.B) {
	e, inputs := pandemicExample(), analysis.Inputs{Content: map[yamlfile.Path][]byte{}, Seed: 1}
	var settings analysis.Settings
	node, err := yamlfile.Parse("settings", []byte(e.settings))
	if err == nil {
		err = yamlfile.Decode(node, &settings)
	}
	if err != nil {
		b.Fatal(err)
	}
	for _, f := range e.files {
		inputs.Content[yamlfile.Path{Name: f.path}] = f.content
	}
	seconds := sharedtest.CPUSeconds(func() {
		for b.Loop() {
			if _, err := settings.Pandemic.Run(b.Context(), inputs); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.ReportMetric(seconds/float64(b.N), "cpu-s/op")
}
