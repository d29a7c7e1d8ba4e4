//go:build !unix

package external

import "os/exec"

// stopChildrenToo has no process groups to use here; only the command itself is stopped.
func stopChildrenToo(*exec.Cmd) {}
