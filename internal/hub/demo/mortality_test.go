package demo

import (
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/hub/analysis"
	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/internal/yamlfile"
)

func BenchmarkMortality(b *testing.B) {
	seconds := 0.0
	for b.Loop() {
		seconds += sharedtest.CPUSeconds(func() {
			files := mortalityExample().files
			job := analysis.Mortality{File: yamlfile.Path{Name: files[0].path}, Adjacency: yamlfile.Path{Name: files[1].path}}
			content := map[yamlfile.Path][]byte{job.File: files[0].content, job.Adjacency: files[1].content}
			if _, err := job.Run(b.Context(), analysis.Inputs{Content: content}); err != nil {
				b.Fatal(err)
			}
		})
	}
	b.ReportMetric(seconds/float64(b.N), "cpu-s/op")
}
