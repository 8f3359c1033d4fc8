package memory

import (
	"errors"

	"golang.org/x/sys/unix"

	"github.com/cks-graph/cks/internal/base/ceiling"
)

// heapRoom is the address space that each mapping must leave. Under a limit on
// it, a refusal here is an error, and a refusal to the heap is a crash.
const heapRoom = 192 << 20

// mapped returns at least n bytes outside the heap, which start a huge page.
func mapped(n int) []byte {
	page := hugePage
	if ceiling.Frugal() {
		page = unix.Getpagesize()
	}
	n = (n + page - 1) / page * page
	const flags = unix.MAP_PRIVATE | unix.MAP_ANONYMOUS | unix.MAP_NORESERVE
	spare, err := unix.Mmap(-1, 0, heapRoom, unix.PROT_READ|unix.PROT_WRITE, flags)
	if err != nil {
		ceiling.Exhausted()
	}
	b, err := unix.Mmap(-1, 0, n+hugePage, unix.PROT_READ|unix.PROT_WRITE, flags)
	if errors.Join(err, unix.Munmap(spare)) != nil {
		ceiling.Exhausted()
	}
	return hugePart(b, n)
}

func adviseHuge(start, end uintptr)   { advise(start, end, unix.MADV_HUGEPAGE) }
func adviseUnused(start, end uintptr) { advise(start, end, unix.MADV_DONTNEED) }

// advise drops the kernel's error: advice that it refuses costs only speed.
func advise(start, end, advice uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, advice)
}
