package replace

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAccessListCarriesOver(t *testing.T) {
	want := []byte{
		2, 0, 0, 0, // version; then tag, permissions and id for each entry
		1, 0, 6, 0, 255, 255, 255, 255, // user::rw-
		2, 0, 4, 0, 77, 0, 0, 0, // user:77:r--
		4, 0, 0, 0, 255, 255, 255, 255, // group::---
		16, 0, 4, 0, 255, 255, 255, 255, // mask::r--
		32, 0, 0, 0, 255, 255, 255, 255, // other::---
	}
	path := filepath.Join(t.TempDir(), "file")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), unix.Setxattr(path, aclAttribute, want, 0)); err != nil {
		t.Skipf("no access lists here: %v", err)
	}
	f, err := Begin(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(f.Sync(), f.Commit()); err != nil {
		t.Fatal(err)
	}
	got := make([]byte, len(want))
	if _, err := unix.Getxattr(path, aclAttribute, got); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
