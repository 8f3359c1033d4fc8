package replace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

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

// rename is [os.Rename], but waits for a moment where some program has either file open, as a virus
// scanner or a single search may. Windows then refuses, unless that program has allowed deleting, which Go does not.
func rename(from, to string) (err error) {
	const patience, pause = 2 * time.Second, 50 * time.Millisecond
	for range patience / pause {
		err = os.Rename(from, to)
		if !errors.Is(err, windows.ERROR_ACCESS_DENIED) && !errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
			return err
		}
		time.Sleep(pause)
	}
	return fmt.Errorf("the old index stays, since Windows replaces no file that is open or read-only; stop any program that uses it, such as a server (%w)", errors.Unwrap(err))
}

// syncFolder does nothing: Windows syncs only what is open for writing, which Go's folders are not.
// After a power loss the target may then be the old index still, but it is a whole one.
func syncFolder(string) error { return nil }
