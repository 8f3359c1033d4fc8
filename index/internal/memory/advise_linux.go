package memory

import (
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cks-graph/cks/internal/base/ceiling"
)

// Under a limit on address space, [Release] unmaps. Those arrays then lie one after another
// in a region of their own, so that no address serves twice and a second Release does no harm.
const regionStart, regionEnd = 1 << 44, 1 << 45

var regionUsed atomic.Uint64

// mapped returns at least n bytes outside the heap, which start a huge page.
func mapped(n int) []byte {
	page := hugePage
	if ceiling.Frugal() {
		page = unix.Getpagesize()
	}
	n = (n + page - 1) / page * page
	var hint uint64
	size := uintptr(n + hugePage)
	if ceiling.ClaimAddresses(int64(size)) {
		hint = regionStart + regionUsed.Add(uint64(roundUp(size))) - uint64(roundUp(size))
	}
	const flags = unix.MAP_PRIVATE | unix.MAP_ANONYMOUS | unix.MAP_NORESERVE
	first, err := unix.MmapPtr(-1, 0, unsafe.Add(nil, hint), size, unix.PROT_READ|unix.PROT_WRITE, flags)
	if err == nil && uint64(uintptr(first)) == hint { // which needs no room to be aligned in
		size, err = uintptr(n), unix.MunmapPtr(unsafe.Add(first, n), hugePage)
	}
	if err != nil {
		ceiling.Exhausted()
	}
	return hugePart(unsafe.Slice((*byte)(first), size), n)
}

func adviseHuge(start, end uintptr) { advise(start, end, unix.MADV_HUGEPAGE) }

func adviseUnused(start, end uintptr) {
	if regionStart <= uint64(start) && uint64(end) <= min(regionStart+regionUsed.Load(), regionEnd) {
		_, _, _ = unix.Syscall(unix.SYS_MUNMAP, start, end-start, 0) // pages that stay cost only room
		return
	}
	advise(start, end, unix.MADV_DONTNEED)
}

// advise drops the kernel's error: advice that it refuses costs only speed.
func advise(start, end, advice uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, advice)
}
