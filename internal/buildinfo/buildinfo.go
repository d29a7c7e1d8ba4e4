// Package buildinfo tells which build is running.
package buildinfo

import (
	"crypto/sha256"
	"fmt"
	"hash/fnv"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

// release is set by packaging/release, through the linker.
var release string

// Version returns the release's or the module's version, or "devel" for a build that has none.
func Version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// Commit returns the commit that was built and its time, or nothing for a build made outside a clone.
func Commit() (hash, time string) { return setting("vcs.revision"), setting("vcs.time") }

func setting(key string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == key {
				return s.Value
			}
		}
	}
	return ""
}

// Identity is the same for two processes only if they compute the same bytes: it has the version, the compiler, the
// architecture and how the processor rounds. Where the version does not pin the source down, the program's hash does.
func Identity() string { return identity() }

var identity = sync.OnceValue(func() string {
	version := Version()
	if version == "devel" || strings.HasSuffix(version, "+dirty") {
		version += "." + programHash()
	}
	return fmt.Sprintf("%s %s %s/%s", version, runtime.Version(), runtime.GOARCH, rounding())
})

func programHash() string {
	path, _ := os.Executable() // if it is unknown, it cannot be opened
	program, err := os.Open(path)
	if err != nil {
		return "unknown"
	}
	defer program.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, program); err != nil {
		return "unknown"
	}
	return fmt.Sprintf("%.6x", hash.Sum(nil))
}

// rounding shows fused multiply-adds: the compiler makes them for some targets, and math.Exp uses them on some processors.
func rounding() string {
	hash := fnv.New32a()
	for x := 0.1; x < 100; x += 0.1 {
		fmt.Fprintln(hash, math.Exp(x), math.Log(x), x*x+x)
	}
	return fmt.Sprintf("%08x", hash.Sum32())
}
