package blockfile

import (
	"bytes"
	"encoding/binary"
	"sort"
)

// bbolt's cursor trusts its pages. One changed bit in a branch page can send
// it round a cycle until the stack overflows, which no recover survives. So
// keys are looked up here, in bbolt's own mapping and page format, with every
// offset checked and the depth bounded.

const (
	pageHeaderSize   = 16 // id, flags, count, overflow
	elementSize      = 16 // of a branch: pos, ksize, page; of a leaf: flags, pos, ksize, vsize
	bucketHeaderSize = 16 // root page, sequence

	branchFlag = 1
	leafFlag   = 2

	maxDepth = 16 // a tree of 2^32 blocks has 6 levels
)

// pages is a mapped bbolt file.
type pages struct {
	data []byte
	size uint64 // of a page
}

// span is a range of the file. The zero span stands for a missing value.
type span struct{ start, length uint64 }

func (p pages) bytes(s span) []byte {
	if s.start > uint64(len(p.data)) || s.length > uint64(len(p.data))-s.start {
		Fail("a page points outside the file")
	}
	return p.data[s.start:][:s.length:s.length]
}

func (p pages) uint32(at uint64) uint64 {
	return uint64(binary.NativeEndian.Uint32(p.bytes(span{at, 4})))
}

func (p pages) uint64(at uint64) uint64 { return binary.NativeEndian.Uint64(p.bytes(span{at, 8})) }

// page returns the offset of the page with the given id.
func (p pages) page(id uint64) uint64 {
	if id >= uint64(len(p.data))/p.size || p.uint64(id*p.size) != id {
		Fail("page %d is missing", id)
	}
	return id * p.size
}

// bucket returns the offset of the top page of a bucket, or 0 if there is no
// such bucket under the page at root.
func (p pages) bucket(root uint64, name []byte) uint64 {
	value := p.get(root, name)
	if value.length < bucketHeaderSize {
		return 0
	}
	if id := p.uint64(value.start); id != 0 {
		return p.page(id)
	}
	return value.start + bucketHeaderSize // a small bucket holds its page inline
}

// get finds a key's value under the page at the given offset.
func (p pages) get(page uint64, key []byte) span {
	for range maxDepth {
		header := p.bytes(span{page, pageHeaderSize})
		flags, count := binary.NativeEndian.Uint16(header[8:]), binary.NativeEndian.Uint16(header[10:])
		if flags != branchFlag && flags != leafFlag {
			Fail("the page at byte %d is of no known kind", page)
		}
		element := func(i int) uint64 { return page + pageHeaderSize + uint64(i)*elementSize }
		keyOf := func(i int) span {
			if flags == leafFlag {
				return span{element(i) + p.uint32(element(i)+4), p.uint32(element(i) + 8)}
			}
			return span{element(i) + p.uint32(element(i)), p.uint32(element(i) + 4)}
		}
		last := sort.Search(int(count), func(i int) bool { return bytes.Compare(p.bytes(keyOf(i)), key) > 0 }) - 1
		if last < 0 {
			return span{}
		}
		if flags == branchFlag {
			page = p.page(p.uint64(element(last) + 8))
			continue
		}
		found := keyOf(last)
		if !bytes.Equal(p.bytes(found), key) {
			return span{}
		}
		return span{found.start + found.length, p.uint32(element(last) + 12)}
	}
	Fail("its pages form a cycle")
	return span{}
}
