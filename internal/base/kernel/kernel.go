// Package kernel holds the innermost loops of a build. Each has a file, with its
// portable version and the choice of any other. Those are in assembly files named for
// the loop and the processor: AVX2 on amd64 and NEON on arm64. GODEBUG=cpu.avx2=off
// turns AVX2 off at start-up, and the build tag purego leaves out all assembly.
package kernel

import "unsafe"

// Slack is the number of elements past its results that a kernel may
// overwrite. Output slices must have that much room to spare.
const Slack = 16

// useAVX2 and useNEON say which kernels run. Only tests change them.
var useAVX2, useNEON = hasAVX2(), hasNEON

// bit compiles to a flag read, not a branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// data is the address of a slice that may be empty.
func data(s []uint32) *uint32 { return unsafe.SliceData(s) }

// at is &s[i] with no check. It is for the few loops that a check would slow by a third, whose callers have made room.
func at(s []uint32, i int) *uint32 { return (*uint32)(unsafe.Add(unsafe.Pointer(data(s)), 4*i)) }
