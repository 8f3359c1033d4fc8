// Package memory allocates the large flat arrays of a build.
//
// The first touch of fresh memory and TLB misses are a large part of a build's
// time, so arrays ask for huge pages, and those that are done with hand their
// pages on to the next. They live on the Go heap and need no freeing.
package memory

import (
	"os"
	"runtime"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// worthAdvice is the size of the smallest array worth a system call.
	// Neighbouring small arrays share a huge page.
	worthAdvice = 128 << 10
	// worthReleasing is the size of the smallest array worth breaking up a huge page for.
	worthReleasing = 1 << 20
)

// Make returns a zeroed slice of n elements, backed by huge pages where the
// system offers them. T must hold no pointers.
func Make[T any](n int) []T {
	s := make([]T, n)
	if start, end := extent(s); end-start >= worthAdvice {
		adviseHuge(roundDown(start, hugePage), roundDown(end+hugePage-1, hugePage))
	}
	return s
}

// Release gives the pages of s back to the system without
// waiting for the garbage collector. It leaves the contents of s, up to its
// capacity, undefined. T must hold no pointers.
func Release[T any](s []T) {
	if start, end := extent(s); end-start >= worthReleasing {
		page := uintptr(os.Getpagesize())
		adviseUnused(roundDown(start+page-1, page), roundDown(end, page))
	}
	runtime.KeepAlive(s)
}

func extent[T any](s []T) (start, end uintptr) {
	var element T
	start = uintptr(unsafe.Pointer(unsafe.SliceData(s)))
	return start, start + uintptr(cap(s))*unsafe.Sizeof(element)
}

func roundDown(address, unit uintptr) uintptr { return address &^ (unit - 1) }
