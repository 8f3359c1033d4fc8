package replace

import (
	"os"

	"golang.org/x/sys/unix"
)

// copyACL copies the old file's POSIX access list, if it has one.
func copyACL(file *os.File, oldPath string) {
	const name, maxSize = "system.posix_acl_access", 64 << 10
	acl := make([]byte, maxSize)
	if n, err := unix.Getxattr(oldPath, name, acl); err == nil {
		_ = unix.Fsetxattr(int(file.Fd()), name, acl[:n], 0)
	}
}
