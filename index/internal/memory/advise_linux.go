package memory

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

func adviseHuge(b []byte)   { advise(b, unix.MADV_HUGEPAGE) }
func adviseUnused(b []byte) { advise(b, unix.MADV_DONTNEED) }

// advise applies advice to the whole pages inside b. Advice that the kernel
// refuses costs only speed, so its error is dropped.
func advise(b []byte, advice int) {
	page := os.Getpagesize()
	b = b[int(-uintptr(unsafe.Pointer(unsafe.SliceData(b)))&uintptr(page-1)):]
	_ = unix.Madvise(b[:len(b)&^(page-1)], advice)
}
