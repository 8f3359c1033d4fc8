//go:build unix

package store

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/cks-graph/cks/index"
)

func TestPermissionsCarryOver(t *testing.T) {
	b := build(t, numbered(groups(1, 50)), index.Exact)
	path := b.write(t)
	owner, group := os.Getuid(), os.Getgid()
	if owner == 0 {
		owner, group = 12345, 23456
	}
	for _, mode := range []fs.FileMode{0o640, 0o444, 0o666} {
		must(t, os.Chmod(path, mode))
		must(t, os.Chown(path, owner, group))
		b.writeTo(t, path)
		stat, err := os.Stat(path)
		must(t, err)
		if ids := stat.Sys().(*syscall.Stat_t); stat.Mode() != mode || int(ids.Uid) != owner || int(ids.Gid) != group {
			t.Errorf("got %v %d:%d, want %v %d:%d", stat.Mode(), ids.Uid, ids.Gid, mode, owner, group)
		}
	}
}

func TestSymlinkStaysAndItsTargetIsReplaced(t *testing.T) {
	b, dir := build(t, numbered(groups(1, 50)), index.Exact), t.TempDir()
	link, target := filepath.Join(dir, "live.cks"), filepath.Join(dir, "data", "graph.cks")
	must(t, os.Mkdir(filepath.Dir(target), 0o700))
	must(t, os.Symlink("data/graph.cks", link))
	for range 2 { // dangling, then not
		written := b.writeTo(t, link)
		equal(t, "build id", 0, open(t, target).Info().BuildID, written.BuildID)
	}
	if _, err := os.Readlink(link); err != nil {
		t.Error(err)
	}
	w, err := Create(link, Options{})
	must(t, err)
	defer w.Abort()
	_, err = Create(target, Options{})
	wantError(t, err, ErrBusy, "")
}

func TestPipeIsNeitherOpenedNorReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	_, err := Open(path)
	wantError(t, err, ErrNotIndex, "not a regular file")
	_, err = Create(path, Options{Force: true})
	wantError(t, err, ErrNotIndex, "not a regular file")
}
