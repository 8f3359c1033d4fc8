//go:build unix

package speed

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// cancelAsGroup makes cancellation end cmd's children too, such as the program
// that a peer's shell started.
func cancelAsGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}

// peakBytes returns the largest resident size of a process or any of its children.
func peakBytes(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return unit * int64(usage.Maxrss) //nolint:unconvert // it has 32 bits on some systems
}
