//go:build unix

package sharedtest

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// CPUSeconds returns the processor time, user and system, that the process spends on some work.
func CPUSeconds(work func()) float64 {
	used := func() time.Duration {
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail for this process
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	before := used()
	work()
	return (used() - before).Seconds()
}

// Yardstick returns the CPU seconds that encoding/csv needs merely to read the German hub's submissions. Speeds are
// given as ratios to it, since machines differ and are noisy.
func Yardstick(b *testing.B) float64 {
	b.Helper()
	_, folder := GermanHub(b)
	paths, _ := filepath.Glob(filepath.Join(folder, "data-processed", "*", "*.csv"))
	return CPUSeconds(func() {
		for _, path := range paths {
			file, err := os.Open(path)
			if err != nil {
				b.Fatal(err)
			}
			reader := csv.NewReader(bufio.NewReaderSize(file, 1<<16))
			reader.ReuseRecord = true
			for err == nil {
				_, err = reader.Read()
			}
			if _ = file.Close(); !errors.Is(err, io.EOF) {
				b.Fatal(err)
			}
		}
	})
}
