// Package replace writes a file beside its target and renames it into place,
// so that the target is at every moment either the old file or the new one.
//
// For a target NAME it uses .NAME.lock and .NAME.tmp in the same folder. The
// lock dies with its process, and whoever takes it next removes the leftovers.
package replace

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// ErrBusy says that another process is replacing the same target.
var ErrBusy = errors.New("another build is writing this index")

const (
	maxLinks = 40  // as many as Linux follows
	maxName  = 240 // leaves room for the affixes within the usual 255 bytes
)

// File is a replacement in the making.
type File struct {
	// Temp is the new file, empty at first.
	Temp *os.File
	// Target is the path to be replaced, with symbolic links followed.
	Target string
	unlock func()
}

// Begin locks the target and creates the new file. If path is a symbolic link,
// the target is the file that it leads to, and the link stays.
func Begin(path string) (*File, error) {
	target, err := resolve(path)
	if err != nil {
		return nil, err
	}
	dir, name := filepath.Split(target)
	if len(name) > maxName {
		name = fmt.Sprintf("%x", sha256.Sum256([]byte(name)))
	}
	stem := filepath.Join(dir, "."+name)
	unlock, err := lock(stem + ".lock")
	if err != nil {
		return nil, err
	}
	temp, err := createTemp(stem+".tmp", target)
	if err != nil {
		unlock()
		return nil, err
	}
	return &File{Temp: temp, Target: target, unlock: unlock}, nil
}

// resolve follows symbolic links, even to a file that does not exist yet.
func resolve(path string) (string, error) {
	for range maxLinks {
		dir, name := filepath.Split(path)
		if name == "" {
			return "", errors.New("the path names no file")
		}
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil //nolint:nilerr // not a link; any other trouble shows when the folder is written
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link // Join would fold ".." over a linked folder
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

// createTemp keeps the new file private while there is an old one, whose
// permissions it gets at Commit.
func createTemp(path, target string) (*os.File, error) {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	mode := fs.FileMode(0o666)
	if _, err := os.Stat(target); err == nil {
		mode = 0o600
	}
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
}

// Sync gives the new file the old one's permissions and, where the process may,
// its owner and group, and waits until it is on the disk.
func (f *File) Sync() error {
	if old, err := os.Stat(f.Target); err == nil {
		mode, err := copyAccess(f.Temp, f.Target, old)
		if err != nil {
			return err
		}
		if err := f.Temp.Chmod(mode); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
	}
	return f.Temp.Sync()
}

// Commit renames the synced file over the target and releases the lock.
func (f *File) Commit() error {
	if err := f.Temp.Close(); err != nil {
		return err
	}
	if err := rename(f.Temp.Name(), f.Target); err != nil {
		return err
	}
	defer f.release()
	return syncFolder(filepath.Dir(f.Target))
}

// Abort removes the new file and releases the lock. After Commit it does nothing.
func (f *File) Abort() {
	if f.unlock == nil {
		return
	}
	f.Temp.Close()
	os.Remove(f.Temp.Name())
	f.release()
}

func (f *File) release() {
	f.unlock()
	f.unlock = nil
}
