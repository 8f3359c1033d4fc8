//go:build !unix

package speed

import (
	"os"
	"os/exec"
)

func cancelAsGroup(*exec.Cmd) {}

func peakBytes(*os.ProcessState) int64 { return 0 }
