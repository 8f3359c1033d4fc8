// Package column packs arrays of integers and of strings into the stream of a
// block file, and reads any element of them in constant time.
//
// Integers are cut into runs of 128. A run is stored as its values' distances
// from the least of them, in as few bits as the largest distance needs. The
// runs are followed by a directory that has, for each, its least value, its
// offset and its width. docs/internals/file-format.md has a worked example.
//
// All reading must be done under [blockfile.File.Guard].
package column

import (
	"encoding/binary"
	"slices"
	"sort"

	"github.com/cks-graph/cks/store/internal/blockfile"
)

const (
	runLength = 128
	entrySize = 16 // least value, then offset<<8 | width
	// One 8-byte load holds a value of maxPacked bits wherever in a byte it
	// starts. Wider runs take 64 bits a value, which then start on a byte.
	maxPacked = 56
)

// Extent places a column in the stream.
type Extent struct {
	// Start is the offset of a column's directory, or of the bytes of a text.
	Start uint64 `msgpack:"start"`
	// Len is the number of values, or of bytes.
	Len uint64 `msgpack:"len"`
}

// Ints reads a column of integers.
type Ints struct {
	File *blockfile.File
	Extent
}

// run returns the directory's entry for the run that holds value i.
func (c *Ints) run(i uint64) (least, offset, width uint64) {
	entry := c.File.At(c.Start + i/runLength*entrySize)[:entrySize]
	place := binary.LittleEndian.Uint64(entry[8:])
	return binary.LittleEndian.Uint64(entry), place >> 8, place & 0x7f
}

func (c *Ints) checkRange(lo, hi uint64) {
	if lo > hi || hi > c.Len {
		blockfile.Fail("a column of %d values has no range from %d to %d", c.Len, lo, hi)
	}
}

// Get returns value i.
func (c *Ints) Get(i uint32) uint64 {
	if uint64(i) >= c.Len {
		c.checkRange(uint64(i), uint64(i)+1)
	}
	least, offset, width := c.run(uint64(i))
	bit := uint64(i) % runLength * width
	return least + binary.LittleEndian.Uint64(c.File.At(offset+bit/8))>>(bit%8)&(1<<width-1)
}

// Pair returns values i and i+1, the bounds of a range in another column.
func (c *Ints) Pair(i uint32) (lo, hi uint64) {
	if uint64(i)+1 >= c.Len || i%runLength == runLength-1 {
		return c.Get(i), c.Get(i + 1)
	}
	least, offset, width := c.run(uint64(i))
	bit := uint64(i) % runLength * width
	b, next, mask := c.File.At(offset+bit/8), bit%8+width, uint64(1)<<width-1
	return least + binary.LittleEndian.Uint64(b)>>(bit%8)&mask,
		least + binary.LittleEndian.Uint64(b[next/8:])>>(next%8)&mask
}

// Search returns the first position from lo up to hi whose value is at least
// x, or hi. The values there must rise.
func (c *Ints) Search(lo, hi uint32, x uint64) uint32 {
	return lo + uint32(sort.Search(int(hi-lo), func(i int) bool { return c.Get(lo+uint32(i)) >= x }))
}

// Unsigned is a type that a column's values can be read as or written from.
type Unsigned interface{ uint16 | uint32 | uint64 }

// Append appends the values from lo up to hi.
func Append[T Unsigned](dst []T, c *Ints, lo, hi uint64) []T {
	c.checkRange(lo, hi)
	start := len(dst)
	dst = slices.Grow(dst, int(hi-lo))[:start+int(hi-lo)]
	for out := dst[start:]; len(out) > 0; {
		least, offset, width := c.run(lo)
		n := min(uint64(len(out)), runLength-lo%runLength)
		bit := lo % runLength * width
		b := c.File.At(offset + bit/8)
		bit %= 8
		// Stop at the last value whose 8-byte load ends within this block.
		if last := uint64(len(b)-8) * 8; bit+n*width > last {
			n = min(n, (last-bit)/width+1)
		}
		unpack(out[:n], b, bit, width, least)
		out, lo = out[n:], lo+n
	}
	return dst
}

func unpack[T Unsigned](out []T, b []byte, bit, width, least uint64) {
	mask := uint64(1)<<width - 1
	for i := range out {
		at := bit / 8
		out[i] = T(least + binary.LittleEndian.Uint64(b[at:at+8])>>(bit%8)&mask)
		bit += width
	}
}

// Texts reads a column of strings: string i is Bytes from Offsets[i] up to
// Offsets[i+1].
type Texts struct {
	Offsets Ints
	Bytes   Ints // only its extent is used
}

// Append appends string i.
func (t *Texts) Append(dst []byte, i uint32) []byte {
	lo, hi := t.Offsets.Pair(i)
	t.Bytes.checkRange(lo, hi)
	return t.Bytes.File.Append(dst, t.Bytes.Start+lo, t.Bytes.Start+hi)
}
