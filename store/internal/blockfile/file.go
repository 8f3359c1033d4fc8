package blockfile

import (
	"context"
	"encoding/binary"
	"hash/crc32"
	"os"
	"runtime/debug"
	"sync/atomic"
)

// File is an open block file. It is safe for concurrent use, Close apart.
type File struct {
	file  *os.File
	stat  os.FileInfo
	pages pages
	root  uint64       // the id of the root bucket's top page
	unmap func() error // closes the file too

	id        ID
	stamp     [stampSize]byte // as it was at Open
	stampAt   uint64          // stampOffset, or where the stamp's stand-in is
	length    uint64          // of the stream
	blockRoot uint64
	// blocks holds the file offset of each block that has passed its checksum,
	// and 0 for the others.
	blocks []atomic.Uint64
}

// ID returns the id of the build that wrote the file.
func (f *File) ID() ID { return f.id }

// Len returns the length of the stream.
func (f *File) Len() uint64 { return f.length }

// Stat describes the file as it was when opened.
func (f *File) Stat() os.FileInfo { return f.stat }

// Close unmaps and closes the file.
func (f *File) Close() error {
	if f.unmap == nil {
		return f.file.Close()
	}
	return f.unmap()
}

// Guard runs read, and returns an error in place of a call to [Fail] or a
// memory fault, which is how a mapped file shows that it was cut short or that
// its disk has failed. Blocks are checked only once, so Guard also fails if
// another file has been copied over this one by the time that read returns.
func (f *File) Guard(read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if !f.stampHolds() {
			err = damaged("the file was overwritten while open; replace an index by renaming, not by copying")
			return
		}
		switch cause := cause.(type) {
		case nil:
		case damage:
			err = cause.error
		case interface{ Addr() uintptr }:
			err = damaged("part of the file is gone or unreadable")
		default:
			panic(cause)
		}
	}()
	return read()
}

// stampHolds needs faults to be panics.
func (f *File) stampHolds() (holds bool) {
	defer func() { _ = recover() }()
	return [stampSize]byte(f.pages.data[f.stampAt:]) == f.stamp
}

// Changed reports whether the open file has been written to since Open.
func (f *File) Changed() bool {
	now, err := f.file.Stat()
	return err != nil || now.Size() != f.stat.Size() || !now.ModTime().Equal(f.stat.ModTime()) ||
		f.Guard(func() error { return nil }) != nil
}

// At returns the stream from offset to the end of its block, and the [Overlap]
// bytes after that. It must be called under [File.Guard], and the result is
// not to be used outside it.
func (f *File) At(offset uint64) []byte {
	block := offset / Payload
	if block >= uint64(len(f.blocks)) {
		Fail("a column points outside the stream")
	}
	start := f.blocks[block].Load()
	if start == 0 {
		start = f.check(block)
	}
	return f.pages.data[start+offset-block*Payload : start+Payload+Overlap]
}

// Append appends the stream's bytes from start up to end, under [File.Guard].
func (f *File) Append(dst []byte, start, end uint64) []byte {
	for start < end {
		b := f.At(start)
		n := min(end-start, uint64(len(b)))
		dst = append(dst, b[:n]...)
		start += n
	}
	return dst
}

// check finds a block, checks it and returns its offset in the file.
func (f *File) check(block uint64) uint64 {
	key := blockKey(block)
	found := f.pages.get(f.blockRoot, key)
	if found.length != blockSize {
		Fail("block %d is missing", block)
	}
	value := f.pages.bytes(found)
	body, sum := value[:blockSize-crc32.Size], value[blockSize-crc32.Size:]
	if checksum(&f.id, key, body) != binary.LittleEndian.Uint32(sum) {
		Fail("block %d fails its checksum", block)
	}
	f.blocks[block].Store(found.start)
	return found.start
}

// CheckAll checks the file as a whole and every block afresh, under [File.Guard].
func (f *File) CheckAll(ctx context.Context) error {
	// This plain read comes first because the mapping has no read-ahead, and on
	// a cold disk would cost a seek for every page.
	stamp, err := stampOf(ctx, f.file, &f.id)
	if err != nil {
		return err
	}
	for block := range uint64(len(f.blocks)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.check(block)
	}
	if f.stampAt == stampOffset && [stampSize]byte(stamp) != f.stamp {
		Fail("its blocks are sound, but the file as a whole fails its checksum, as it does once another program has written to it")
	}
	return nil
}
