package kernel

import "unsafe"

// Prefetch starts loading the given number of elements, or the first
// prefetchLines cache lines of them, where the processor has an instruction
// for it. Its own prefetcher takes over from there.
func Prefetch[T any](first *T, elements int) {
	prefetch(unsafe.Pointer(first), min(uintptr(elements)*unsafe.Sizeof(*first), prefetchLines*64))
}

const prefetchLines = 23
