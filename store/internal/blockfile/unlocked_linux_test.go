package blockfile

import (
	"bytes"
	"os"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cks-graph/cks/store/internal/replace"
)

// withoutFlock runs work on a thread of its own, for which flock fails as it
// does on a file system that has none.
func withoutFlock(t *testing.T, failure unix.Errno, work func()) {
	t.Helper()
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}, // the system call's number
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FLOCK, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(failure)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	done := make(chan unix.Errno)
	go func() {
		runtime.LockOSThread() // for good: the thread ends with its filter
		_ = unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
		program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
		_, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&program)))
		if errno == 0 {
			work()
		}
		done <- errno
	}()
	if errno := <-done; errno != 0 {
		t.Skipf("cannot make flock fail here: %v", errno)
	}
}

func TestFileSystemWithoutLocks(t *testing.T) {
	for failure, length := range map[unix.Errno]int{unix.ENOLCK: 10, unix.ENOSYS: 2 * batchBlocks * Payload, unix.EOPNOTSUPP: 5 << 20} {
		path, stream := write(t, ID{3}, length)
		var f *File
		var err, buildErr error
		withoutFlock(t, failure, func() {
			f, _, err = Open(path)
			_, buildErr = replace.Begin(path)
		})
		must(t, err)
		must(t, f.Guard(func() error { return f.CheckAll(t.Context()) }))
		if !bytes.Equal(f.Append(nil, 0, f.Len()), stream) {
			t.Errorf("%v: the stream does not read back", failure)
		}
		wantAsBbolt(t, f)
		must(t, f.Close())
		if buildErr == nil || !strings.Contains(buildErr.Error(), "build on another") {
			t.Errorf("%v: a build got %v", failure, buildErr)
		}
	}
}

func TestDamagedFirstPagesAreJudgedAlikeWithoutLocks(t *testing.T) {
	path, _ := write(t, ID{}, 10)
	sound, err := os.ReadFile(path)
	must(t, err)
	const pageSize = 4 << 10
	contents := [][]byte{sound[:200], sound[:pageSize], sound[:3*pageSize]}
	for at := pageHeaderSize; at < 80; at += 4 {
		for page := range 2 {
			content := bytes.Clone(sound)
			content[page*pageSize+at] ^= 1
			contents = append(contents, content)
		}
	}
	opens := func() bool {
		f, _, err := Open(path)
		return err == nil && f.Close() == nil
	}
	for i, content := range contents {
		must(t, os.WriteFile(path, content, 0o600))
		var got bool
		withoutFlock(t, unix.ENOLCK, func() { got = opens() })
		if want := opens(); got != want {
			t.Errorf("case %d: opens is %t without locks, and %t through bbolt", i, got, want)
		}
	}
}
