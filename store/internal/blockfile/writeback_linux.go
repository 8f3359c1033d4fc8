package blockfile

import (
	"os"

	bolt "go.etcd.io/bbolt"
	"golang.org/x/sys/unix"
)

// startWriteback has the disk start on what has been written, without waiting
// for it, so that the final sync has little left to do.
func startWriteback(file *os.File) {
	_ = unix.SyncFileRange(int(file.Fd()), 0, 0, unix.SYNC_FILE_RANGE_WRITE) // only a hint
}

// forgetMapped takes the pages that bbolt has read back out of the resident
// size. Each read maps its neighbours too, which would add up to the whole file.
func forgetMapped(tx *bolt.Tx) error {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, tx.DB().Info().Data, uintptr(tx.Size()), unix.MADV_DONTNEED) // only advice
	return nil
}
