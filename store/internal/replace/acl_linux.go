package replace

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

const aclAttribute = "system.posix_acl_access"

// copyACL gives file the old file's POSIX access list, and reports whether there
// is one. If not, it removes the list that file has inherited from its folder.
func copyACL(file *os.File, oldPath string) (copied bool, err error) {
	const maxSize = 64 << 10
	acl := make([]byte, maxSize)
	n, err := unix.Getxattr(oldPath, aclAttribute, acl)
	if copied = err == nil; copied {
		err = unix.Fsetxattr(int(file.Fd()), aclAttribute, acl[:n], 0)
	} else if noACL(err) {
		if _, err = unix.Fgetxattr(int(file.Fd()), aclAttribute, acl); noACL(err) {
			return false, nil
		}
		err = unix.Fremovexattr(int(file.Fd()), aclAttribute)
	}
	if err != nil {
		return false, fmt.Errorf("cannot give the new file the old one's access list: %w", err)
	}
	return copied, nil
}

func noACL(err error) bool {
	return errors.Is(err, unix.ENODATA) || errors.Is(err, unix.ENOENT) || errors.Is(err, errors.ErrUnsupported)
}
