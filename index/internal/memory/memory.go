// Package memory allocates the large flat arrays of a build.
//
// The first touch of fresh memory and TLB misses are a large part of a build's
// time, so arrays ask for huge pages, and those that are done with hand their
// pages on to the next. They live on the Go heap and need no freeing. But while a
// command's build owns the process, the largest are mapped apart from the heap,
// so that the collector neither clears them nor lets garbage grow to their size.
// Only [Release] frees those. Under a low ceiling, no array shares or rounds up
// to a huge page, and small pages are given back too.
package memory

import (
	"context"
	"os"
	"runtime"
	"sync"
	"unsafe"

	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/crew"
)

const (
	hugePage = 2 << 20
	// From sharedPages bytes on, an array is cut from huge pages that it shares
	// with others. From ownPages on, it has whole pages to itself.
	sharedPages = 16 << 10
	ownPages    = 3 << 19
	// sharedChunk is how much is taken at once for the arrays that share.
	sharedChunk = 2 * hugePage
	cacheLine   = 64
)

// shared is what is left of the latest chunk. The collector frees a chunk with its last array.
var shared struct {
	sync.Mutex
	free []byte
}

// Make returns a zeroed slice of n elements, backed by huge pages where the
// system offers them. Its capacity may be larger. T must hold no pointers.
func Make[T any](n int) []T {
	var element T
	size := int(unsafe.Sizeof(element))
	var bytes []byte
	switch {
	case n*size < sharedPages, n*size < ownPages && ceiling.Frugal():
		return make([]T, n)
	case n*size < ownPages:
		bytes = cut(n * size)
	case ceiling.Owned():
		bytes = mapped(n * size)
	default:
		bytes = pages(int(roundUp(uintptr(n * size))))
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), len(bytes)/size)[:n]
}

// Touched returns s, fresh from [Make], once some threads have each touched a share of its huge
// pages. It is for an array that they will fill together: all that meet at an untouched page clear one.
func Touched[T any](threads int, s []T) []T {
	start, _ := extent(s)
	size := len(s) * int(unsafe.Sizeof(s[0]))
	if threads > 1 && size >= ownPages && start%hugePage == 0 {
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size)
		_ = crew.For(context.Background(), threads, size, hugePage, func(_, at, _ int) { bytes[at] = 0 }) // which only the context can fail
	}
	return s
}

// pages returns n bytes that start a huge page.
func pages(n int) []byte { return hugePart(make([]byte, n+hugePage), n) }

// hugePart returns n bytes of b, from the first huge page on. Those that do not
// fill a huge page get small ones.
func hugePart(b []byte, n int) []byte {
	start, _ := extent(b)
	adviseHuge(roundUp(start), roundDown(roundUp(start)+uintptr(n)))
	return b[roundUp(start)-start:][:n:n]
}

func cut(n int) []byte {
	shared.Lock()
	defer shared.Unlock()
	whole := (n + cacheLine - 1) &^ (cacheLine - 1)
	if len(shared.free) <= whole {
		shared.free = pages(sharedChunk)
	}
	b := shared.free[:n:n]
	shared.free = shared.free[whole:]
	return b
}

// Release gives the whole huge pages within s back to the system without
// waiting for the garbage collector. No element of s, up to its
// capacity, may be used again. T must hold no pointers.
func Release[T any](s []T) {
	start, end := extent(s)
	page := uintptr(hugePage)
	if end-start >= sharedPages && ceiling.Frugal() {
		page = uintptr(os.Getpagesize())
	}
	if start, end = (start+page-1)&^(page-1), end&^(page-1); start < end {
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
func roundUp(address uintptr) uintptr   { return roundDown(address + hugePage - 1) }
