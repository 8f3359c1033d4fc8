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
	// From sharedPages bytes on, an array asks for huge pages and shares them
	// with its neighbours. From ownPages on, it has whole pages to itself.
	sharedPages = 128 << 10
	ownPages    = 3 << 19
)

// Make returns a zeroed slice of n elements, backed by huge pages where the
// system offers them. T must hold no pointers, and its size must be a power of two.
func Make[T any](n int) []T {
	var element T
	size := unsafe.Sizeof(element)
	var s []T
	switch bytes := uintptr(n) * size; {
	case bytes < sharedPages:
		return make([]T, n)
	case bytes < ownPages:
		s = make([]T, n)
	default:
		s = make([]T, (roundUp(bytes)+hugePage)/size)
		start, _ := extent(s)
		s = s[(roundUp(start)-start)/size:][: n : roundUp(bytes)/size]
	}
	start, end := extent(s)
	adviseHuge(roundDown(start), roundUp(end))
	return s
}

// Release gives the whole huge pages within s back to the system without
// waiting for the garbage collector. It leaves the contents of s, up to its
// capacity, undefined. T must hold no pointers.
func Release[T any](s []T) {
	if start, end := extent(s); roundUp(start) < roundDown(end) {
		adviseUnused(roundUp(start), roundDown(end))
	}
	runtime.KeepAlive(s)
}

func extent[T any](s []T) (start, end uintptr) {
	var element T
	start = uintptr(unsafe.Pointer(unsafe.SliceData(s)))
	return start, start + uintptr(cap(s))*unsafe.Sizeof(element)
}

func roundDown(address uintptr) uintptr { return address &^ (hugePage - 1) }
func roundUp(address uintptr) uintptr   { return roundDown(address + hugePage - 1) }
