//go:build unix

package blockfile

import (
	"encoding/binary"
	"errors"
	"hash/fnv"
	"os"

	"golang.org/x/sys/unix"
)

// bbolt opens no file that it cannot lock, and some network and FUSE file
// systems have no locks. An index is never changed and so needs none. There, the
// meta page is chosen and the file is mapped here, as bbolt would do it.

// canLock reports whether the file's file system has flock.
func canLock(file *os.File) bool {
	err := unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB)
	return err == nil || errors.Is(err, unix.EWOULDBLOCK)
}

// meta follows the header of each of bbolt's first two pages.
type meta struct {
	Magic, Version, PageSize, Flags              uint32
	Root, Sequence, Freelist, Pages, Transaction uint64
	Checksum                                     uint64 // FNV-1a of the fields above
}

const boltVersion = 2

// readMeta reports whether a sound meta page starts at the offset.
func readMeta(file *os.File, offset int64) (m meta, sound bool) {
	raw := make([]byte, binary.Size(m))
	if _, err := file.ReadAt(raw, offset+pageHeaderSize); err != nil {
		return m, false
	}
	_, err := binary.Decode(raw, binary.NativeEndian, &m)
	sum := fnv.New64a()
	sum.Write(raw[:len(raw)-sum.Size()])
	return m, err == nil && m.Magic == boltMagic && m.Version == boltVersion && m.PageSize > 0 && m.Checksum == sum.Sum64()
}

// newestMeta returns the sound meta page of the later transaction. The second
// page is sought at every page size, since the first may be too damaged to tell it.
func newestMeta(file *os.File) (newest meta, found bool) {
	newest, found = readMeta(file, 0)
	for size := int64(1 << 10); size <= 16<<20; size *= 2 {
		if second, sound := readMeta(file, size); sound && int64(second.PageSize) == size {
			if !found || second.Transaction > newest.Transaction {
				return second, true
			}
			break
		}
	}
	return newest, found
}

func (f *File) mapUnlocked() error {
	m, found := newestMeta(f.file)
	if !found {
		return damaged("the file is cut short or its first pages are corrupt")
	}
	size := int64(m.Pages) * int64(m.PageSize)
	if err := f.checkSize(size); err != nil {
		return err
	}
	data, err := unix.Mmap(int(f.file.Fd()), 0, int(size), unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return os.NewSyscallError("mmap", err)
	}
	_ = unix.Madvise(data, unix.MADV_RANDOM) // only advice
	f.pages, f.root = pages{data: data, size: uint64(m.PageSize)}, m.Root
	f.unmap = func() error { return errors.Join(unix.Munmap(data), f.file.Close()) }
	return nil
}
