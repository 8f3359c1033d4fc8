package replace

import (
	"os"

	"golang.org/x/sys/unix"
)

const aclAttribute = "system.posix_acl_access"

// copyACL copies the old file's POSIX access list, if it has one.
func copyACL(file *os.File, oldPath string) {
	const maxSize = 64 << 10
	acl := make([]byte, maxSize)
	if n, err := unix.Getxattr(oldPath, aclAttribute, acl); err == nil {
		_ = unix.Fsetxattr(int(file.Fd()), aclAttribute, acl[:n], 0)
	}
}
