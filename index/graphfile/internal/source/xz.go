package source

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
)

// xzDictionary is four times the dictionary of xz -9.
const xzDictionary = 256 << 20

// newXZ refuses a first block that the library cannot read, or whose dictionary it would allocate unasked.
func newXZ(raw *Buffer) (io.Reader, error) {
	if size, filtered := firstXZBlock(raw.Peek(HeadSize)); filtered {
		return nil, errors.New("its xz data has a filter, such as --delta or --x86, that is not read; unpack it first")
	} else if size > xzDictionary {
		return nil, fmt.Errorf("its xz dictionary of %d MiB is past the limit of %d MiB; unpack it first", size>>20, xzDictionary>>20)
	}
	tail := &tailReader{r: raw}
	z, err := xz.NewReader(bufio.NewReaderSize(tail, ReadSize))
	if err != nil {
		return nil, Damaged("xz", err)
	}
	return ended{z, func() bool { return bytes.HasSuffix(tail.last, []byte("YZ")) }}, nil
}

// firstXZBlock reports whether a sound header has several filters, or else returns the size of its dictionary.
func firstXZBlock(head []byte) (dictionary int64, filtered bool) {
	const streamHeader, lzma2 = 12, 0x21
	if len(head) < streamHeader+2 || head[streamHeader] == 0 {
		return 0, false
	}
	head = head[streamHeader:]
	flags, rest := head[1], head[2:]
	if size := 4 * int(head[0]); flags&3 != 0 {
		return 0, len(head) >= size+4 && crc32.ChecksumIEEE(head[:size]) == binary.LittleEndian.Uint32(head[size:])
	}
	for _, hasSize := range [...]byte{0x40, 0x80} {
		if _, n := binary.Uvarint(rest); flags&hasSize != 0 && n > 0 {
			rest = rest[n:]
		}
	}
	if len(rest) < 3 || rest[0] != lzma2 || rest[2] > 40 {
		return 0, false
	}
	return int64(2|rest[2]&1) << (rest[2]/2 + 11), false
}

// tailReader keeps the last bytes read, but for padding.
type tailReader struct {
	r    io.Reader
	last []byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	t.last = append(t.last[max(0, len(t.last)-2):], data[max(0, len(data)-2):]...)
	return n, err
}

// ended holds a decompressor to a proper end. The library takes a file that is
// cut between two blocks for a whole one.
type ended struct {
	r       io.Reader
	isWhole func() bool
}

func (e ended) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	if err == io.EOF && !e.isWhole() {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
