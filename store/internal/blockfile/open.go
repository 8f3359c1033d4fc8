package blockfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync/atomic"
	"time"
	"unsafe"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// lockWait bounds the wait for a file that some other program has locked. A
// build never locks the index that it replaces.
const lockWait = time.Second

// bbolt's magic number follows the header of its first page.
const boltMagic = 0xED0CDAED

// Open opens a complete file and returns its manifest, whose checksum it has
// checked. The cost does not grow with the stream.
func Open(path string) (_ *File, manifest []byte, err error) {
	file, stat, err := openRegular(path)
	if err != nil {
		return nil, nil, err
	}
	f := &File{file: file, stat: stat, stampAt: stampOffset}
	defer func() {
		if err != nil {
			f.Close()
		}
	}()
	head, err := readHead(file)
	if err != nil {
		return nil, nil, err
	}
	if !isStamped(head) && !isBolt(head) {
		return nil, nil, foreign(head)
	}
	copy(f.stamp[:], head[min(stampOffset, len(head)):])
	if err := f.mapPages(); err != nil {
		return nil, nil, err
	}
	err = f.Guard(func() (err error) {
		manifest, err = f.readRecords(isStamped(head))
		return err
	})
	return f, manifest, err
}

// IsStamped reports whether the file at path began life as an index, of any
// version and in any state of repair.
func IsStamped(path string) (bool, error) {
	file, _, err := openRegular(path)
	if err != nil {
		return false, err
	}
	defer file.Close()
	head, err := readHead(file)
	return isStamped(head), err
}

// openRegular looks before it opens, since opening a pipe can wait for ever.
func openRegular(path string) (*os.File, os.FileInfo, error) {
	stat, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, nil, err
	case stat.IsDir():
		return nil, nil, fmt.Errorf("%w: it is a folder", ErrNotIndex)
	case !stat.Mode().IsRegular():
		return nil, nil, fmt.Errorf("%w: it is not a regular file", ErrNotIndex)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	if stat, err = file.Stat(); err != nil {
		file.Close()
		return nil, nil, err
	}
	return file, stat, nil
}

func readHead(file *os.File) ([]byte, error) {
	head := make([]byte, stampOffset+stampSize)
	n, err := file.ReadAt(head, 0)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head[:n], err
}

func isStamped(head []byte) bool {
	return len(head) > stampOffset && bytes.HasPrefix(head[stampOffset:], []byte(magic))
}

func isBolt(head []byte) bool {
	return len(head) >= pageHeaderSize+4 && binary.NativeEndian.Uint32(head[pageHeaderSize:]) == boltMagic
}

// foreign says what a file is that is not an index.
func foreign(head []byte) error {
	switch {
	case len(head) == 0:
		return fmt.Errorf("%w: the file is empty", ErrNotIndex)
	case len(bytes.Trim(head, "\x00")) == 0:
		return fmt.Errorf("%w: the file starts with zeros", ErrNotIndex)
	}
	return fmt.Errorf("%w: if it is a graph, index it with cks-index build", ErrNotIndex)
}

// mapPages has bbolt choose a sound meta page and map the file. It never loads
// the free list, whose length bbolt would trust.
func (f *File) mapPages() (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil {
			err = damaged("its first pages cannot be read")
		}
	}()
	if !canLock(f.file) {
		return f.mapUnlocked()
	}
	db, err := bolt.Open(f.file.Name(), 0, &bolt.Options{
		ReadOnly:     true,
		NoStatistics: true,
		Timeout:      lockWait,
		OpenFile:     func(string, int, os.FileMode) (*os.File, error) { return f.file, nil },
	})
	if err != nil {
		return openFailure(err)
	}
	tx, err := db.Begin(false)
	if err != nil {
		return errors.Join(err, db.Close())
	}
	f.unmap = func() error { return errors.Join(tx.Rollback(), db.Close()) }
	if err := f.checkSize(tx.Size()); err != nil {
		return err
	}
	info := db.Info()
	start := *(**byte)(unsafe.Pointer(&info.Data)) // the mapping lasts as long as tx
	f.pages = pages{data: unsafe.Slice(start, tx.Size()), size: uint64(info.PageSize)}
	f.root = uint64(tx.Cursor().Bucket().Root())
	return nil
}

// checkSize checks that the file is as long as its meta page says.
func (f *File) checkSize(size int64) error {
	if size <= 0 || size > f.stat.Size() {
		return damaged("the file is cut short, at %d of %d bytes", f.stat.Size(), size)
	}
	return nil
}

func openFailure(err error) error {
	var system interface{ Timeout() bool } // system call and path errors
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return errors.New("another program holds a lock on the file")
	case errors.As(err, &system):
		return err
	}
	return damaged("the file is cut short or its first pages are corrupt (%v)", err)
}

// readRecords checks the version and the completion marker, and returns a copy
// of the manifest.
func (f *File) readRecords(stamped bool) ([]byte, error) {
	root := f.pages.page(f.root)
	head := f.pages.bucket(root, headBucket)
	if head == 0 && !stamped {
		return nil, fmt.Errorf("%w: it is some other bbolt database", ErrNotIndex)
	}
	if head == 0 {
		return nil, damaged("its records are missing")
	}
	record := func(key []byte) []byte { return f.pages.bytes(f.pages.get(head, key)) }

	format := record(formatKey)
	if len(format) != 8 || !bytes.Equal(format, formatRecord(binary.LittleEndian.Uint32(format))) {
		return nil, damaged("its format version is unreadable")
	}
	if version := binary.LittleEndian.Uint32(format); version != Version {
		return nil, fmt.Errorf("%w: the file has version %d and this program reads version %d; upgrade CKS or rebuild the index",
			ErrVersion, version, Version)
	}

	complete, manifest := record(completeKey), record(manifestKey)
	if len(complete) < len(f.id)+8 {
		return nil, damaged("it has no completion marker")
	}
	f.id = ID(complete)
	f.length = binary.LittleEndian.Uint64(complete[len(f.id):])
	if !bytes.Equal(complete, completeRecord(&f.id, f.length, manifest)) {
		return nil, damaged("the manifest fails its checksum")
	}
	if f.blockRoot = f.pages.bucket(root, blockBucket); f.blockRoot == 0 || f.length > uint64(len(f.pages.data)) {
		return nil, damaged("its blocks are missing")
	}
	if f.stamp == [stampSize]byte{} {
		// bbolt compact copies the keys and values, and so no stamp. The completion
		// marker is as long, and tells builds apart as well.
		f.stampAt, f.stamp = f.pages.get(head, completeKey).start, [stampSize]byte(complete)
	}
	f.blocks = make([]atomic.Uint64, (f.length+Payload-1)/Payload)
	return bytes.Clone(manifest), nil
}
