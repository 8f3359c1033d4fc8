// Package memory allocates the large flat arrays of a build.
//
// The first touch of fresh memory and TLB misses are a large part of a build's
// time, so large arrays ask for huge pages. They live on the Go heap and need
// no freeing.
package memory

import "unsafe"

// hugePage is the size of a huge page, and of the smallest array worth a system call.
const hugePage = 2 << 20

// Make returns a zeroed slice of n elements, backed by huge pages where the
// system offers them. T must hold no pointers.
func Make[T any](n int) []T {
	s := make([]T, n)
	if b := bytesOf(s); len(b) >= hugePage {
		adviseHuge(b)
	}
	return s
}

// Release gives the pages of s back to the system without waiting for the
// garbage collector. It leaves the contents of s, up to its capacity,
// undefined. T must hold no pointers.
func Release[T any](s []T) {
	if b := bytesOf(s); len(b) >= releaseMin {
		adviseUnused(b)
	}
}

// releaseMin is the size below which an array is left to the collector, which
// can hand it out again without another page fault.
const releaseMin = 4 * hugePage

func bytesOf[T any](s []T) []byte {
	var element T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), cap(s)*int(unsafe.Sizeof(element)))
}
