//go:build unix

package sharedtest

import (
	"runtime"
	"strings"
	"testing"
)

// RefusedCheaply checks that read fails with a message that holds want, and stays under a cap on all the memory that it
// allocates and on its CPU time. The latter is far above what a refusal takes. The test must not be parallel.
func RefusedCheaply(t *testing.T, want string, read func() error) {
	t.Helper()
	const mostMiB, mostSeconds = 256, 20
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	var err error
	seconds := CPUSeconds(func() { err = read() })
	runtime.ReadMemStats(&after)
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %.300v, want %q", err, want)
	}
	mebibytes := (after.TotalAlloc - before.TotalAlloc) >> 20
	t.Logf("%s: %d MiB, %.2f s", want, mebibytes, seconds)
	if mebibytes > mostMiB || seconds > mostSeconds {
		t.Errorf("%s: the refusal took more than %d MiB or %d s", want, mostMiB, mostSeconds)
	}
}
