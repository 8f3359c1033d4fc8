package replace

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// lock opens the lock file at path unshared. Windows removes it on closing.
func lock(path string) (unlock func(), err error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	handle, err := windows.CreateFile(name, windows.GENERIC_WRITE, 0, nil, windows.OPEN_ALWAYS, windows.FILE_FLAG_DELETE_ON_CLOSE, 0)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		return nil, ErrBusy
	}
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return func() { _ = windows.CloseHandle(handle) }, nil
}

// copyAccess leaves the new file with the access that it inherits from its folder.
func copyAccess(_ *os.File, _ string, old fs.FileInfo) (fs.FileMode, error) {
	return old.Mode().Perm(), nil
}

// syncFolder does nothing: Windows cannot sync a folder.
func syncFolder(string) error { return nil }
