//go:build unix

package replace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// lock takes the lock file at path. Its holder removes it before letting go,
// so a lock counts only if it is on the file that still has the name.
func lock(path string) (unlock func(), err error) {
	for {
		file, err := openLock(path)
		if err != nil {
			return nil, err
		}
		if err := unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); err != nil {
			file.Close()
			if errors.Is(err, unix.EWOULDBLOCK) {
				return nil, ErrBusy
			}
			return nil, fmt.Errorf("a build needs file locks, and this file system gives none (%w): "+
				"build on another, then copy the index here", os.NewSyscallError("flock", err))
		}
		held, err := file.Stat()
		if err != nil {
			file.Close()
			return nil, err
		}
		if named, err := os.Lstat(path); err == nil && os.SameFile(held, named) {
			return func() { os.Remove(path); file.Close() }, nil
		}
		file.Close()
	}
}

// openLock opens for writing, which NFS needs, and settles for reading a lock
// file that another user has left.
func openLock(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|unix.O_NOFOLLOW, 0o666)
	if errors.Is(err, fs.ErrPermission) {
		if file, err := os.OpenFile(path, os.O_RDONLY|unix.O_NOFOLLOW, 0); err == nil {
			return file, nil
		}
	}
	return file, err
}

// copyAccess copies the access list, and what it may of the owner and the group.
// It returns the permissions that the new file should have.
func copyAccess(file *os.File, oldPath string, old fs.FileInfo) (fs.FileMode, error) {
	sameGroup := true
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
		now, err := file.Stat()
		if err != nil {
			return 0, err
		}
		sameGroup = now.Sys().(*syscall.Stat_t).Gid == stat.Gid
	}
	mode := old.Mode().Perm()
	hasACL, err := copyACL(file, oldPath)
	if !sameGroup && !hasACL { // with a list, the group's bits limit its named readers too
		mode &^= 0o070 &^ (mode << 3) // another group gets no more than everyone had
	}
	return mode, err
}

func rename(from, to string) error { return os.Rename(from, to) }

func syncFolder(path string) error {
	dir, err := os.Open(path)
	if err == nil {
		defer dir.Close()
		err = dir.Sync()
	}
	// A folder may be writable but not readable, and some file systems sync none.
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, unix.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}
