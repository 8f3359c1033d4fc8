package memory

import "golang.org/x/sys/unix"

func adviseHuge(start, end uintptr)   { advise(start, end, unix.MADV_HUGEPAGE) }
func adviseUnused(start, end uintptr) { advise(start, end, unix.MADV_DONTNEED) }

// advise drops the kernel's error: advice that it refuses costs only speed.
func advise(start, end, advice uintptr) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, advice)
}
