// Package memory allocates the large flat arrays of a build.
//
// The first touch of fresh memory and TLB misses are a large part of a build's
// time, so arrays ask for huge pages, and those that are done with hand their
// pages on to the next. They live on the Go heap and need no freeing.
package memory

import (
	"runtime"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// worthAdvice is the size of the smallest array worth a system call.
	// Neighbouring small arrays share a huge page.
	worthAdvice = 128 << 10
)

// Make returns a zeroed slice of n elements, backed by huge pages where the
// system offers them. T must hold no pointers.
func Make[T any](n int) []T {
	s := make([]T, n)
	if start, end := extent(s); end-start >= worthAdvice {
		adviseHuge(roundDown(start), roundDown(end+hugePage-1))
	}
	return s
}

// Release gives the whole huge pages within s back to the system without
// waiting for the garbage collector. It leaves the contents of s, up to its
// capacity, undefined. T must hold no pointers.
func Release[T any](s []T) {
	start, end := extent(s)
	if start, end = roundDown(start+hugePage-1), roundDown(end); start < end {
		adviseUnused(start, end)
	}
	runtime.KeepAlive(s)
}

func extent[T any](s []T) (start, end uintptr) {
	var element T
	start = uintptr(unsafe.Pointer(unsafe.SliceData(s)))
	return start, start + uintptr(cap(s))*unsafe.Sizeof(element)
}

func roundDown(address uintptr) uintptr { return address &^ (hugePage - 1) }
