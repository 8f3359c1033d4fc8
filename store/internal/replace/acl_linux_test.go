package replace

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"golang.org/x/sys/unix"
)

// readableBy returns an access list that lets one more user read.
func readableBy(user byte) []byte {
	return []byte{
		2, 0, 0, 0, // version; then tag, permissions and id for each entry
		1, 0, 6, 0, 255, 255, 255, 255, // user::rw-
		2, 0, 4, 0, user, 0, 0, 0, // user:N:r--
		4, 0, 0, 0, 255, 255, 255, 255, // group::---
		16, 0, 4, 0, 255, 255, 255, 255, // mask::r--
		32, 0, 0, 0, 255, 255, 255, 255, // other::---
	}
}

func replaceFile(path string) error {
	f, err := Begin(path)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Commit())
}

func TestAccessListIsTheOldFilesAndNotTheFolders(t *testing.T) {
	dir := t.TempDir()
	listed, plain, fresh := filepath.Join(dir, "listed"), filepath.Join(dir, "plain"), filepath.Join(dir, "fresh")
	if err := errors.Join(os.WriteFile(listed, nil, 0o600), os.WriteFile(plain, nil, 0o640),
		unix.Setxattr(listed, aclAttribute, readableBy(77), 0),
		unix.Setxattr(dir, "system.posix_acl_default", readableBy(88), 0)); err != nil {
		t.Skipf("no access lists here: %v", err)
	}
	for path, want := range map[string][]byte{listed: readableBy(77), plain: nil, fresh: readableBy(88)} {
		if err := replaceFile(path); err != nil {
			t.Fatal(err)
		}
		got := make([]byte, 100)
		if n, err := unix.Getxattr(path, aclAttribute, got); !bytes.Equal(got[:max(n, 0)], want) {
			t.Errorf("%s has the list %v, %v; want %v", filepath.Base(path), got[:max(n, 0)], err, want)
		}
	}
}

func TestAnotherGroupGainsNothing(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root can make a file of a group that the builder is not in")
	}
	const builder, readers = 7001, 7002
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	for old, want := range map[fs.FileMode]fs.FileMode{0o640: 0o600, 0o664: 0o644} {
		if err := errors.Join(os.Chmod(filepath.Dir(dir), 0o755), os.Chmod(dir, 0o777), os.WriteFile(path, nil, old),
			os.Chmod(path, old), os.Chown(path, builder, readers)); err != nil {
			t.Skipf("cannot give a file away here: %v", err)
		}
		done := make(chan error)
		go func() {
			runtime.LockOSThread() // for good: the thread ends with its lesser rights
			done <- errors.Join(unix.Setfsuid(builder), replaceFile(path))
		}()
		if err := <-done; errors.Is(err, fs.ErrPermission) {
			t.Skipf("the temporary folder is closed to other users: %v", err)
		} else if err != nil {
			t.Fatal(err)
		}
		if stat, err := os.Stat(path); err != nil || stat.Mode().Perm() != want {
			t.Errorf("mode %v became %v, %v; want %v", old, stat.Mode(), err, want)
		}
	}
}
