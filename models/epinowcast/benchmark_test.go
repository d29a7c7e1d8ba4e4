//go:build unix

package epinowcast_test

import (
	"fmt"
	"testing"

	"github.com/nowcasthub/nowcasthub/internal/sharedtest"
	"github.com/nowcasthub/nowcasthub/models"
	"github.com/nowcasthub/nowcasthub/models/epinowcast"
	"github.com/nowcasthub/nowcasthub/truth"
)

func TestMain(m *testing.M) {
	defer sharedtest.CleanUp()
	m.Run()
}

// cpuSeconds returns the mean CPU time of a fit, with a new seed each time.
func cpuSeconds(b *testing.B, m epinowcast.Model, request models.Request) float64 {
	b.Helper()
	request.Describe = false
	seconds := 0.0
	for b.Loop() {
		request.Seed++
		seconds += sharedtest.CPUSeconds(func() { run(b, m, request) })
	}
	b.ReportMetric(seconds/float64(b.N), "cpu-s")
	return seconds / float64(b.N)
}

// Stan took 583 CPU seconds for the national series, on a machine where the yardstick took 2.7.
const stanInYardsticks = 583 / 2.7

func BenchmarkAgainstStan(b *testing.B) {
	for _, method := range []string{"nuts", "laplace"} {
		b.Run(method, func(b *testing.B) {
			request := germanRequest(b)
			request.Strata = []truth.Stratum{national}
			seconds := cpuSeconds(b, referenceModel("hub", method == "nuts"), request)
			b.ReportMetric(stanInYardsticks*sharedtest.Yardstick(b)/seconds, "x-Stan")
		})
	}
}

func BenchmarkAllStrata(b *testing.B) {
	for _, method := range []string{"nuts", "laplace"} {
		b.Run(method, func(b *testing.B) { cpuSeconds(b, referenceModel("hub", method == "nuts"), germanRequest(b)) })
	}
}

func BenchmarkJointAges(b *testing.B) {
	for _, method := range []string{"nuts", "laplace"} {
		for _, n := range []int{2, 4, 6} {
			b.Run(fmt.Sprintf("%s/%d", method, n), func(b *testing.B) {
				m, request := jointAges(b, n, method == "nuts")
				cpuSeconds(b, m, request)
			})
		}
	}
}
