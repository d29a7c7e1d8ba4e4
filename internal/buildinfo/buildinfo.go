// Package buildinfo tells which build is running.
package buildinfo

import "runtime/debug"

// Version returns the module's version, or "devel" for a build that has none.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
