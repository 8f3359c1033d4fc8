package blockfile

import "golang.org/x/sys/unix"

// Evict takes the pages read so far out of the process's resident set. The
// mapping is shared and read-only, so reading them again brings them back.
func (f *File) Evict() {
	_ = unix.Madvise(f.pages.data, unix.MADV_DONTNEED) // only advice
}
