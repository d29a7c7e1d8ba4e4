//go:build unix

package external

import (
	"os/exec"
	"syscall"
)

// stopChildrenToo gives the command a process group of its own, so that its workers end with it.
func stopChildrenToo(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
