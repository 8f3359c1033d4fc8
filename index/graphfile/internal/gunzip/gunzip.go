// Package gunzip reads gzip (RFC 1952) and the DEFLATE inside it (RFC 1951).
//
// Only one thread can decompress, so this bounds how fast many cores read a graph. The
// libraries take their input a byte at a time. This takes it a word at a time, from a
// buffer that is padded so that no load needs a check.
package gunzip

import (
	"compress/gzip"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

const (
	inputSize = 64 << 10
	// history is how far back a match may reach, and outputSize how much is decoded at a time.
	history, outputSize = 32 << 10, 128 << 10
	// A step of decoding loads at most inputSlack bytes, and stores at most outputSlack.
	inputSlack, outputSlack = 32, 300
)

var errCorrupt = errors.New("the compressed data is corrupt")

// Reader decompresses the members of a gzip file, one after another. Its errors are
// those of package gzip, except for corrupt data.
type Reader struct {
	from io.Reader
	// ended is what stopped from, and err what has stopped the Reader.
	ended, err error
	// next is what the stream holds next.
	next func() error

	// input[at:end] has not been read, nor have the low count bits of bits, which were loaded from before at.
	input   [inputSize + 2*inputSlack]byte
	at, end int
	bits    uint64
	count   uint

	// output[given:made] has not been passed on. The member's first byte is at start, or before the buffer.
	output             [history + outputSize + outputSlack]byte
	start, given, made int
	checksum, size     uint32

	last   bool // the block is its member's last
	stored int  // the bytes that a stored block has left
	codes  codes
}

// NewReader returns a Reader of what from holds.
func NewReader(from io.Reader) *Reader {
	r := &Reader{from: from}
	r.next = r.header
	return r
}

func (r *Reader) Read(p []byte) (int, error) {
	for r.given == r.made {
		if r.err != nil {
			return 0, r.err
		}
		if shift := r.made - history; shift >= outputSize {
			copy(r.output[:], r.output[shift:r.made])
			r.start, r.given, r.made = max(0, r.start-shift), history, history
		}
		if r.err = r.next(); r.overrun() { // the padding has been taken for data
			r.made, r.err = r.given, r.ended
			if errors.Is(r.ended, io.EOF) {
				r.err = io.ErrUnexpectedEOF
			}
		}
		fresh := r.output[r.given:r.made]
		r.checksum, r.size = crc32.Update(r.checksum, crc32.IEEETable, fresh), r.size+uint32(len(fresh))
	}
	n := copy(p, r.output[r.given:r.made])
	r.given += n
	return n, nil
}

func (r *Reader) overrun() bool { return r.at-int(r.count/8) > r.end }

// fill buffers inputSlack bytes or, at the end of the input, pads it with zeros.
func (r *Reader) fill() {
	if r.end-r.at >= inputSlack || r.ended != nil {
		return
	}
	loaded := int(r.count / 8)
	r.end, r.at = copy(r.input[:], r.input[r.at-loaded:r.end]), loaded
	for n := 0; r.end-r.at < inputSlack && r.ended == nil; r.end += n {
		n, r.ended = r.from.Read(r.input[r.end:inputSize])
	}
	clear(r.input[r.end:][:2*inputSlack])
}

// peek makes at least 56 bits ready.
func (r *Reader) peek() uint64 {
	if r.fill(); !r.overrun() {
		r.bits |= binary.LittleEndian.Uint64(r.input[r.at:]) << r.count
		r.at, r.count = r.at+int(63-r.count)/8, r.count|56
	}
	return r.bits
}

// take reads a number of up to 32 bits. Past the end of the input it gives zeros.
func (r *Reader) take(n uint) uint32 {
	value := uint32(r.peek() & (1<<n - 1))
	if !r.overrun() {
		r.bits, r.count = r.bits>>n, r.count-n
	}
	return value
}

// align drops the rest of a byte, and puts back the whole ones that were loaded.
func (r *Reader) align() { r.at, r.bits, r.count = r.at-int(r.count/8), 0, 0 }

func (r *Reader) header() error {
	const magic, hasChecksum, hasExtra, hasName, hasComment = 0x088b1f, 2, 4, 8, 16
	var checksum uint32
	read := func(n int) (value int) {
		for i := range n {
			b := byte(r.take(8))
			checksum, value = crc32.Update(checksum, crc32.IEEETable, []byte{b}), value|int(b)<<(8*min(i, 3))
		}
		return value
	}
	if read(3) != magic {
		return gzip.ErrHeader
	}
	flags := read(1)
	if read(6); flags&hasExtra != 0 {
		read(read(2))
	}
	for _, text := range []int{hasName, hasComment} {
		for more := flags&text != 0; more; {
			more = read(1) != 0
		}
	}
	if flags&hasChecksum != 0 && uint16(checksum) != uint16(r.take(16)) {
		return gzip.ErrHeader
	}
	r.start, r.checksum, r.size, r.last, r.next = r.made, 0, 0, false, r.block
	return nil
}

func (r *Reader) trailer() error {
	if r.align(); r.take(32) != r.checksum || r.take(32) != r.size {
		return gzip.ErrChecksum
	}
	if r.overrun() {
		return io.ErrUnexpectedEOF
	}
	for r.align(); ; r.at++ { // tapes and block devices pad a file with zeros
		if r.fill(); r.at == r.end {
			return r.ended
		} else if r.input[r.at] != 0 {
			r.next = r.header
			return nil
		}
	}
}

// block starts the next block, if the member has one.
func (r *Reader) block() error {
	if r.last {
		return r.trailer()
	}
	r.last, r.next = r.take(1) == 1, r.symbols
	switch r.take(2) {
	case 0:
		r.align()
		lengths := r.take(32)
		if r.stored, r.next = int(uint16(lengths)), r.copyStored; uint16(lengths) == uint16(^lengths>>16) {
			return nil
		}
	case 1:
		return r.codes.setFixed()
	case 2:
		return r.readCodes()
	}
	return errCorrupt
}

func (r *Reader) copyStored() error {
	r.align()
	if r.fill(); r.at == r.end && r.stored > 0 {
		r.at++ // which is an overrun
		return nil
	}
	n := copy(r.output[r.made:history+outputSize], r.input[r.at:min(r.at+r.stored, r.end)])
	if r.at, r.made, r.stored = r.at+n, r.made+n, r.stored-n; r.stored == 0 {
		r.next = r.block
	}
	return nil
}
