package blockfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback has the disk start on what has been written, without waiting
// for it, so that the final sync has little left to do.
func startWriteback(file *os.File) {
	_ = unix.SyncFileRange(int(file.Fd()), 0, 0, unix.SYNC_FILE_RANGE_WRITE) // only a hint
}
