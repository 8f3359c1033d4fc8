// Package kernel holds the innermost loops of a build. Each has a portable
// version and, on amd64, vector versions that are chosen at start-up by what
// the processor offers. GODEBUG=cpu.avx512f=off, with or without
// cpu.avx2=off, selects the narrower ones. Only [Merge], [Shard.Select]
// and [CommonBits] have AVX-512 forms; the others use AVX2 there too.
package kernel

import "unsafe"

// Slack is the number of elements past its results that a kernel may
// overwrite. Output slices must have that much room to spare.
const Slack = 16

// instructionSet names a family of kernels.
type instructionSet int

const (
	portable instructionSet = iota
	avx2
	avx512
	avx512Intersect // with VP2INTERSECT
)

// active is the family in use. Only tests change it.
var active = widest()

// bit compiles to a flag read, not a branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Prefetch starts loading the given number of elements, or the first
// prefetchLines cache lines of them, where the processor has an instruction
// for it. Its own prefetcher takes over from there.
func Prefetch[T any](first *T, elements int) {
	prefetch(unsafe.Pointer(first), min(uintptr(elements)*unsafe.Sizeof(*first), prefetchLines*64))
}

const prefetchLines = 23
